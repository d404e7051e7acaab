// The key browser. It walks the keys page by page, and only when asked, so the list never shifts under the user.
import { get } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { bytes, plural } from "../core/format.js";
import { watchLive } from "../core/live.js";
import {
  badge,
  button,
  card,
  empty,
  field,
  form,
  literal,
  loading,
  muted,
  partialNotice,
  select,
} from "../parts/basics.js";
import { failure } from "../parts/feed.js";
import { keyPanel, ttlOf } from "../parts/key-panel.js";
import { table } from "../parts/table.js";

const PAGE_KEYS = 50;
/** A search that finds little stops after so many requests, until the user asks for more. */
const MAX_REQUESTS = 20;
const TYPES = ["string", "list", "set", "zset", "hash", "stream"];

/** @type {import("../routes.js").Page} */
export function keysPage(signal, query) {
  const match = h("input", {
    name: "match",
    type: "search",
    placeholder: "user:*",
    spellcheck: "false",
    value: query.get("match"),
  });
  const type = select({ name: "type" }, [["", "Any"], ...TYPES.map((name) => [name, name])]);
  const db = h("input", { name: "db", type: "number", min: 0, required: true, value: query.get("db") ?? 0 });
  const dbField = field("Database", db);
  const list = h("div.feed", { tabindex: -1 });
  const panel = keyPanel();
  let walk;

  function search() {
    const terms = { match: match.value, type: type.value, db: db.value };
    walk = { terms, keys: new Map(), missing: new Map(), cursor: null, chosen: null };
    panel.clear();
    more();
  }

  async function more() {
    const mine = walk;
    if (mine.busy) return;
    Object.assign(mine, { busy: true, problem: null });
    draw();
    await advance(mine, () => signal.aborted || mine !== walk).catch((problem) => (mine.problem = problem));
    mine.busy = false;
    draw();
  }

  function choose(key) {
    walk.chosen = key;
    panel.show(key, walk.terms.db);
    draw();
  }

  const draw = () => patch(list, results(walk, choose, more));
  watchLive(signal, ({ topology }) => (dbField.hidden = topology?.mode === "CLUSTER"));
  search();
  const controls = form(
    "form.toolbar",
    search,
    field("Pattern", match),
    field("Type", type),
    dbField,
    h("button.primary", {}, "Search"),
  );
  return h(
    "div.browser",
    {},
    card("Browse", "Bytes that are not text are written \\xNN", controls, list),
    panel.element,
  );
}

async function advance(walk, isAbandoned) {
  const goal = walk.keys.size + PAGE_KEYS;
  for (let request = 0; request < MAX_REQUESTS && walk.keys.size < goal && !walk.done && !isAbandoned(); request++) {
    const page = await get("keys", { ...walk.terms, cursor: walk.cursor, limit: goal - walk.keys.size });
    // A walk may give a key twice.
    page.items.forEach((key) => walk.keys.set(idOf(key), key));
    page.missing.forEach((each) => walk.missing.set(each.name, each));
    walk.cursor = page.cursor;
    walk.done = page.cursor == null;
  }
}

function idOf({ node, key }) {
  return `${node} ${key}`;
}

function results(walk, choose, more) {
  const keys = [...walk.keys.values()];
  const name = (key) => [literal(key.key), key.cut && muted(" (cut)")];
  const columns = [
    {
      title: "Key",
      kind: "wide",
      cell: (key) =>
        button(name(key), () => choose(key), { class: "link", "aria-current": key === walk.chosen && "true" }),
    },
    { title: "Type", cell: (key) => badge("plain", key.type) },
    { title: "Expires", kind: "number", cell: ttlOf },
    { title: "Size", kind: "number", cell: (key) => bytes(key.bytes) },
  ];
  return [
    partialNotice({ missing: [...walk.missing.values()] }),
    keys.length > 0 && table("Keys", columns, keys, idOf),
    keys.length === 0 && walk.done && noKeys(walk.terms),
    walk.problem && failure("The keys could not be loaded.", walk.problem, more),
    keys.length === 0 && walk.busy && loading("Searching…"),
    (keys.length > 0 || (walk.cursor != null && !walk.busy)) &&
      h(
        "div.row",
        {},
        h("span.grow.muted", { role: "status" }, `${plural(keys.length, "key")}${walk.done ? "" : " so far"}`),
        button(walk.done ? "No more keys" : "Load more", more, {
          "aria-disabled": String(Boolean(walk.busy || walk.done)),
        }),
      ),
  ];
}

function noKeys({ match, type }) {
  return match || type
    ? empty("search", "No keys match", "Patterns are as for SCAN: * for any text, ? for one character.")
    : empty("key", "No keys yet", "Keys appear here once a client has written some.");
}
