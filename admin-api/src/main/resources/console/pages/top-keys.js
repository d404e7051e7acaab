import { call, get } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { bytes, clock, count, percent } from "../core/format.js";
import {
  badge,
  bar,
  button,
  card,
  empty,
  literal,
  loading,
  muted,
  nodeLink,
  partialNotice,
  select,
} from "../parts/basics.js";
import { failure, feed } from "../parts/feed.js";
import { table } from "../parts/table.js";

const LIMIT = 10;
const HOT_MS = 2000;
const WALK_PATIENCE_MS = 600_000;

const KEY = { title: "Key", kind: "wide", cell: keyLink };
const NODE = { title: "Node", cell: (row) => nodeLink(row.node) };
const idOf = ({ node, db, key }) => `${node} ${db} ${key}`;

/** @type {import("../routes.js").Page} */
export const topKeysPage = (signal) => [
  card(
    "Hot keys",
    "Named most by recent commands",
    feed(signal, HOT_MS, () => get("hot-keys", { limit: LIMIT }), hotKeys).element,
  ),
  bigKeysCard(),
];

/** Leads to the browser, with a pattern that matches only this key. A backslash is doubled once more for the pattern. */
function keyLink({ key, db }) {
  const match = key.replace(/\\\\|[*?[\]]/g, (special) => `\\\\${special}`);
  return [
    h("a", { href: `#/keys?${new URLSearchParams({ match, db })}` }, literal(key)),
    db > 0 && muted(` in database ${db}`),
  ];
}

function shareColumn(rows, field) {
  const most = Math.max(1, ...rows.map((row) => row[field]));
  return { title: "Relative", cell: (row) => bar(row[field] / most, "Relative to the first") };
}

function hotKeys({ items }) {
  if (items.length === 0) return empty("bars", "No key is hot", "Keys appear here while clients use them often.");
  const columns = [
    KEY,
    NODE,
    { title: "Share of node", kind: "number", cell: (row) => percent(row.percent / 100) },
    { title: "Per second", kind: "number", cell: (row) => count(row.perSecond) },
    shareColumn(items, "perSecond"),
  ];
  return table("Hot keys", columns, items, idOf);
}

function bigKeysCard() {
  const by = select({ "aria-label": "Measure" }, [
    ["bytes", "By memory"],
    ["elements", "By elements"],
  ]);
  const result = h(
    "div.feed",
    {},
    empty(
      "search",
      "Not searched yet",
      "Each primary walks all its keys between other requests, so this runs only when you ask.",
    ),
  );
  const start = button("Find big keys", search, { class: "primary" });

  async function search() {
    if (start.ariaDisabled === "true") return;
    const measure = by.value;
    start.ariaDisabled = "true";
    patch(result, loading("Walking all keys…"));
    try {
      const answer = await call("GET", "big-keys", {
        query: { by: measure, limit: LIMIT },
        patienceMs: WALK_PATIENCE_MS,
      });
      patch(result, partialNotice(answer), bigKeys(answer.items, measure), muted(`Searched at ${clock(Date.now())}`));
    } catch (problem) {
      patch(result, failure("The search failed.", problem, search));
    }
    start.ariaDisabled = "false";
  }

  return card("Big keys", [by, start], result);
}

function bigKeys(items, measure) {
  if (items.length === 0) return empty("key", "No keys were found", "The primaries that answered hold none.");
  const columns = [
    KEY,
    { title: "Type", cell: (row) => badge("plain", row.type) },
    NODE,
    { title: "Elements", kind: "number", cell: (row) => count(row.elements) },
    { title: "Memory", kind: "number", cell: (row) => bytes(row.bytes) },
    shareColumn(items, measure),
  ];
  return table("Big keys", columns, items, idOf);
}
