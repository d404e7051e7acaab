import { get, nodePath } from "../core/api.js";
import { h } from "../core/dom.js";
import { bytes, count, span, words } from "../core/format.js";
import { backupAction, failoverAction, saveAction } from "../parts/actions.js";
import { button, card, empty, facts, literal, muted, nodeLink, notice, select } from "../parts/basics.js";
import { charts } from "../parts/charts.js";
import { feed, liveRegion } from "../parts/feed.js";
import { lagOf, statusBadge } from "../parts/topology.js";

/** @type {import("../routes.js").Page} */
export function nodePage(signal, query) {
  const id = query.get("id");
  const unknown = () => empty("nodes", "There is no such node", h("a", { href: "#/nodes" }, "See all nodes"));
  if (!id) return unknown();
  const summary = liveRegion(signal, ({ topology }) => {
    const node = topology.nodes.find((each) => each.id === id);
    return node ? summaryOf(node) : unknown();
  });
  return [summary, charts(signal, id), infoCard(signal, id)];
}

function summaryOf(node) {
  return card(
    h("span.row", {}, literal(node.id), statusBadge(node)),
    node.up && [saveAction(node), backupAction(node), failoverAction(node)],
    !node.up && notice("bad", "Its figures are the last that it gave.", node.error),
    facts([
      ["Role", words(node.role)],
      node.primary && ["Follows", [nodeLink(node.primary), " ", muted(lagOf(node))]],
      node.group && ["Group", literal(node.group)],
      node.slotCount > 0 && ["Slots", count(node.slotCount)],
      ["Keys", count(node.keys)],
      ["Memory", [bytes(node.usedBytes), node.limitBytes > 0 && muted(` of ${bytes(node.limitBytes)}`)]],
      ["Clients", count(node.clients)],
      ["Uptime", span(node.uptimeSeconds)],
      ["Version", node.version || "Unknown"],
    ]),
  );
}

function infoCard(signal, id) {
  const sections = [
    "server",
    "clients",
    "memory",
    "persistence",
    "stats",
    "replication",
    "cpu",
    "commandstats",
    "keyspace",
  ];
  const section = select(
    { "aria-label": "Section", onchange: () => info.redraw() },
    sections.map((name) => [name, name]),
  );
  const info = feed(
    signal,
    0,
    () => get(`${nodePath(id)}/info`),
    (all) => {
      const fields = Object.entries(all[section.value] ?? {});
      return fields.length === 0
        ? empty("page", "This section is empty", "The node reports nothing in it.")
        : h(
            "dl.info",
            {},
            fields.map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, literal(value)))),
          );
    },
  );
  return card("INFO", [section, button("Refresh", info.refresh)], info.element);
}
