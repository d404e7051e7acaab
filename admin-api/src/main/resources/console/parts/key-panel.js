// One key of the browser, with its value if the user may see that.
import { get, isOperator, nodePath } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { bytes, count, span } from "../core/format.js";
import { button, empty, facts, literal, loading, muted, nodeLink, notice } from "./basics.js";
import { failure } from "./feed.js";
import { table } from "./table.js";

/** The headings of an element's label and value, by type. */
const HEADINGS = {
  list: ["Index", "Element"],
  set: [null, "Member"],
  zset: ["Score", "Member"],
  hash: ["Field", "Value"],
  stream: ["ID", "Fields"],
};

/** @type {(key: {ttlMs: ?number}) => import("../core/dom.js").Child} */
export const ttlOf = ({ ttlMs }) => (ttlMs == null ? muted("never") : `in ${span(ttlMs / 1000)}`);

/** @returns {{element: HTMLElement, show: (key: any, db: string) => void, clear: () => void}} */
export function keyPanel() {
  const element = h("section.card.key-panel", { tabindex: -1, "aria-label": "The chosen key" });
  let shown, opener;

  async function more() {
    const mine = shown;
    if (mine.busy || (mine.page && mine.page.cursor == null)) return;
    Object.assign(mine, { busy: true, problem: null });
    draw();
    try {
      mine.page = await get(`${nodePath(mine.key.node)}/value`, {
        key: mine.key.key,
        db: mine.db,
        cursor: mine.page?.cursor,
      });
      mine.items.push(...mine.page.items);
    } catch (problem) {
      mine.problem = problem;
    }
    mine.busy = false;
    draw();
  }

  function draw() {
    if (!shown) return patch(element, empty("key", "No key is chosen", "Choose one from the list to see it here."));
    const { key, page } = shown;
    patch(
      element,
      h("header", {}, h("h2", {}, literal(key.key)), button("Close", close, { title: "Escape" })),
      facts([
        ["Type", (page ?? key).type],
        ["Size", bytes(key.bytes)],
        page && ["Length", count(page.length)],
        ["Expires", ttlOf(page ?? key)],
        ["Node", nodeLink(key.node)],
      ]),
      valueOf(shown, more),
    );
  }

  function show(key, db) {
    shown = { key, db, items: [] };
    opener = document.activeElement;
    draw();
    element.focus();
    if (isOperator() && !key.cut) more();
  }

  function clear() {
    shown = null;
    draw();
  }

  function close() {
    clear();
    opener?.focus();
  }

  element.addEventListener("keydown", (event) => event.key === "Escape" && close());
  return { element, show, clear };
}

function valueOf({ key, page, items, busy, problem }, more) {
  if (!isOperator()) return empty("lock", "Values are hidden", "Seeing them takes the operator role.");
  if (key.cut) return notice("warning", "The value cannot be shown.", "The key's name is too long to ask for here.");
  return [
    page ? contents(page.type, items) : busy && loading(),
    problem && failure("The value could not be loaded.", problem, more),
    page?.cursor != null && button("Load more", more, { "aria-disabled": String(busy) }),
  ];
}

function contents(type, items) {
  if (type === "string") {
    const text = items.map((item) => item.value).join("");
    return text ? h("pre.value", { tabindex: 0 }, text) : muted("The value is the empty string.");
  }
  const [label, value] = HEADINGS[type];
  const columns = [
    label && { title: label, cell: (item) => literal(item.label) },
    { title: value, kind: "wide", cell: (item) => [literal(item.value), item.cut && muted(" (cut)")] },
  ];
  return table("Value", columns, items);
}
