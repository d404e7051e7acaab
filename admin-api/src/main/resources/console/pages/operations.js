import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { capitalized, moment, words } from "../core/format.js";
import { cancelAction } from "../parts/actions.js";
import { card, empty } from "../parts/basics.js";
import { feed } from "../parts/feed.js";
import { durationOf, isActive, progressBar, stateBadge } from "../parts/operation.js";
import { table } from "../parts/table.js";

const EVERY_MS = 2000;

const canStop = (operation) => operation.source === "coordinator" && isActive(operation) && !operation.cancelling;

const COLUMNS = [
  { title: "Started", cell: (operation) => moment(operation.startedAt) },
  { title: "Kind", cell: (operation) => words(operation.kind) },
  { title: "Service", cell: (operation) => words(operation.source) },
  { title: "State", cell: stateBadge },
  { title: "Progress", cell: progressBar },
  { title: "Step", kind: "wide", cell: stepOf },
  {
    title: "Took",
    kind: "number",
    cell: (operation) => (canStop(operation) ? cancelAction(operation) : durationOf(operation)),
  },
];

/** @type {import("../routes.js").Page} */
export function operationsPage(signal) {
  const render = ({ items }) =>
    items.length > 0
      ? table("Operations", COLUMNS, items, (operation) => operation.id)
      : empty("tasks", "No operations yet", "Saves, failovers and rebalances appear here with their progress.");
  return card("Latest operations", "Newest first", feed(signal, EVERY_MS, () => get("operations"), render).element);
}

function stepOf({ step, from, to, reason, choice }) {
  const story = [to && `${from} to ${to}`, reason, choice].filter(Boolean).join(" · ");
  return [capitalized(step), story && h("div.muted", {}, story)];
}
