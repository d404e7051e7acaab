import { get, isOperator } from "../core/api.js";
import { h } from "../core/dom.js";
import { bytes, span } from "../core/format.js";
import { disconnectAction } from "../parts/actions.js";
import { card, empty, literal, nodeLink } from "../parts/basics.js";
import { feed } from "../parts/feed.js";
import { table } from "../parts/table.js";

const LIMIT = 100;
const EVERY_MS = 5000;

const columns = () => [
  { title: "Address", cell: (client) => h("span.address", {}, client.address) },
  {
    title: "Name",
    kind: "wide",
    cell: (client) => [literal(client.name), client.library && h("div.muted", {}, literal(client.library))],
  },
  { title: "Node", cell: (client) => nodeLink(client.node) },
  { title: "User", cell: (client) => literal(client.user) },
  { title: "Flags", cell: (client) => client.flags },
  { title: "Last command", cell: (client) => literal(client.lastCommand) },
  { title: "Age", kind: "number", cell: (client) => span(client.ageSeconds) },
  { title: "Idle", kind: "number", cell: (client) => span(client.idleSeconds) },
  { title: "Memory", kind: "number", cell: (client) => bytes(client.memoryBytes) },
  isOperator() && { title: "Action", cell: disconnectAction },
];

/** @type {import("../routes.js").Page} */
export function clientsPage(signal) {
  const render = ({ items }) =>
    items.length > 0
      ? table("Clients", columns(), items, (client) => `${client.node} ${client.id}`)
      : empty("plug", "No clients", "No node that answers has a connection.");
  const clients = feed(signal, EVERY_MS, () => get("clients", { limit: LIMIT }), render);
  return card("Connections", `Up to ${LIMIT}, those with the most memory first`, clients.element);
}
