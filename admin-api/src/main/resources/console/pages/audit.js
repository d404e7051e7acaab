import { get, isOperator } from "../core/api.js";
import { h } from "../core/dom.js";
import { moment } from "../core/format.js";
import { badge, card, empty, literal, muted } from "../parts/basics.js";
import { feed } from "../parts/feed.js";
import { table } from "../parts/table.js";

const LIMIT = 200;
const EVERY_MS = 5000;

const COLUMNS = [
  { title: "Time", cell: (entry) => moment(entry.time) },
  { title: "User", cell: (entry) => (entry.user == null ? muted("not signed in") : literal(entry.user)) },
  { title: "From", cell: (entry) => entry.address },
  {
    title: "Request",
    kind: "wide",
    cell: (entry) => [literal(`${entry.method} ${entry.path}`), h("div.muted", {}, literal(entry.detail))],
  },
  {
    title: "Status",
    cell: ({ status }) =>
      status === 0 ? badge("warning", "Caller hung up") : badge(status < 400 ? "good" : "bad", status),
  },
];

/** @type {import("../routes.js").Page} */
export function auditPage(signal) {
  if (!isOperator()) return empty("lock", "The audit log is hidden", "Seeing it takes the operator role.");
  const render = (entries) =>
    entries.length > 0
      ? table("Audit log", COLUMNS, entries, (entry) => entry.time)
      : empty("page", "Nothing is recorded yet", "Changes, downloads and failed sign-ins appear here.");
  const entries = feed(signal, EVERY_MS, () => get("audit", { limit: LIMIT }), render);
  return card(
    "Changes, downloads and sign-ins",
    `The latest ${LIMIT}; the service's log has them all`,
    entries.element,
  );
}
