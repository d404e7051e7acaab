import { get, isOperator } from "../core/api.js";
import { h } from "../core/dom.js";
import { micros, moment } from "../core/format.js";
import { card, empty, literal, nodeLink } from "../parts/basics.js";
import { feed } from "../parts/feed.js";
import { table } from "../parts/table.js";

const LIMIT = 100;
const EVERY_MS = 5000;

const COLUMNS = [
  { title: "Time", cell: (entry) => moment(entry.time) },
  { title: "Took", kind: "number", cell: (entry) => micros(entry.micros) },
  {
    title: "Command",
    kind: "wide",
    cell: (entry) => [h("strong", {}, literal(entry.command)), " ", literal(entry.arguments?.join(" "))],
  },
  {
    title: "Client",
    cell: (entry) => [h("div.address", {}, entry.client), entry.clientName && literal(entry.clientName)],
  },
  { title: "Node", cell: (entry) => nodeLink(entry.node) },
];

/** @type {import("../routes.js").Page} */
export function slowLogPage(signal) {
  const render = ({ items }) =>
    items.length > 0
      ? table("Slow commands", COLUMNS, items, (entry) => `${entry.node} ${entry.id}`)
      : empty(
          "hourglass",
          "No slow commands",
          "A command appears here if it runs longer than slowlog-log-slower-than.",
        );
  const entries = feed(signal, EVERY_MS, () => get("slowlog", { limit: LIMIT }), render);
  return card(
    "Slow commands",
    isOperator() ? `The latest ${LIMIT}` : "Arguments are hidden from viewers",
    entries.element,
  );
}
