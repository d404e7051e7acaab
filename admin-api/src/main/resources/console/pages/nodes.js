import { bytes, count, span, words } from "../core/format.js";
import { membersOf, treesOf } from "../core/shards.js";
import { saveAction } from "../parts/actions.js";
import { card, muted, nodeLink } from "../parts/basics.js";
import { liveRegion } from "../parts/feed.js";
import { table } from "../parts/table.js";
import { lagOf, statusBadge, topologyPicture } from "../parts/topology.js";

const columns = (mode) => [
  { title: "Node", cell: (node) => nodeLink(node.id) },
  { title: "Status", cell: statusBadge },
  { title: "Role", cell: (node) => words(node.role) },
  { title: "Follows", kind: "wide", cell: (node) => node.primary && [node.primary, " ", muted(lagOf(node))] },
  mode === "CLUSTER" && {
    title: "Slots",
    kind: "number",
    cell: (node) => node.role === "PRIMARY" && count(node.slotCount),
  },
  { title: "Keys", kind: "number", cell: (node) => count(node.keys) },
  { title: "Memory", kind: "number", cell: (node) => bytes(node.usedBytes) },
  { title: "Clients", kind: "number", cell: (node) => count(node.clients) },
  { title: "Uptime", kind: "number", cell: (node) => node.up && span(node.uptimeSeconds) },
  { title: "Version", cell: (node) => node.version },
];

/** @type {import("../routes.js").Page} */
export const nodesPage = (signal) =>
  liveRegion(signal, ({ topology }) => {
    const nodes = treesOf(topology.nodes).flatMap(membersOf);
    return nodes.length === 0
      ? topologyPicture(topology)
      : card(
          "Data nodes",
          saveAction(),
          table("Data nodes", columns(topology.mode), nodes, (node) => node.id),
        );
  });
