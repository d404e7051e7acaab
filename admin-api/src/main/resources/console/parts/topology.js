// The picture: each primary above its replicas, with their lag on the links, and a group's Sentinels above it.
import { h } from "../core/dom.js";
import { bytes, compact, count, plural, words } from "../core/format.js";
import { colourOf, treesOf } from "../core/shards.js";
import { groupFailoverAction } from "./actions.js";
import { badge, empty, muted, nodeHref } from "./basics.js";
import { icon } from "./icons.js";

/** @type {(topology: any) => HTMLElement} */
export function topologyPicture({ mode, nodes, groups }) {
  if (nodes.length === 0)
    return empty("nodes", "No nodes are known", "List some in russet.nodes, or their Sentinels in russet.sentinels.");
  const shards = treesOf(nodes).map((tree, index, trees) => {
    const group = groups.find((each) => treeOf(each, trees) === tree);
    const idle = mode === "CLUSTER" && tree.node.slotCount === 0;
    return h(
      "div.shard",
      { "data-colour": idle ? null : colourOf(index) },
      group && sentinelsOf(group),
      h("ul.tree", {}, branch(tree, mode, true)),
    );
  });
  return h("div.topology", {}, shards);
}

/** @type {(node: any) => HTMLElement} */
export function statusBadge(node) {
  if (!node.up) return badge("bad", "Down");
  return node.loading ? badge("warning", "Loading") : badge("good", "Up");
}

/** @type {(node: any) => string} how a replica stands to its primary */
export function lagOf(node) {
  if (!node.linked) return "link down";
  return node.lagBytes == null ? "lag unknown" : `lag ${bytes(node.lagBytes)}`;
}

function branch({ node, replicas }, mode, isRoot) {
  return h(
    "li",
    { "data-key": node.id, "data-broken": node.primary != null && !node.linked },
    node.primary != null && h("span.lag", {}, isRoot ? `follows ${node.primary}, ${lagOf(node)}` : lagOf(node)),
    box(node, mode),
    replicas.length > 0 &&
      h(
        "ul",
        {},
        replicas.map((replica) => branch(replica, mode, false)),
      ),
  );
}

function box(node, mode) {
  const figures = [`${compact(node.keys)} ${node.keys === 1 ? "key" : "keys"}`, bytes(node.usedBytes)];
  if (mode === "CLUSTER" && node.role === "PRIMARY") figures.push(plural(node.slotCount, "slot"));
  return h(
    "a.node",
    { href: nodeHref(node.id), "data-role": node.role, "data-down": !node.up },
    h("span.row", {}, h("span.role.grow", {}, words(node.role)), statusBadge(node)),
    h("span.address", {}, node.id),
    h("small", {}, node.up ? figures.join(" · ") : node.error),
  );
}

/** A group has several trees while an old primary has yet to follow the new one. */
function treeOf(group, trees) {
  const own = trees.filter((tree) => tree.node.group === group.name);
  return own.find((tree) => tree.node.id === addressOf(group.primary)) ?? own[0];
}

function addressOf({ host, port }) {
  return `${host}:${port}`;
}

function sentinelsOf(group) {
  // Whichever Sentinel has answered lists itself first.
  const sentinels = group.sentinels
    .map((each) => ({ address: addressOf(each), up: each.up }))
    .sort((a, b) => a.address.localeCompare(b.address));
  const state = group.healthy ? "Healthy" : group.hasQuorum ? words(group.state) : "No quorum";
  return h(
    "div.sentinels",
    {},
    h(
      "div.row",
      {},
      h("strong", {}, group.name),
      badge(group.healthy ? "good" : "bad", state),
      h(
        "span.grow",
        {},
        muted(`quorum ${group.quorum} of ${group.sentinels.length} Sentinels · epoch ${count(group.epoch)}`),
      ),
      groupFailoverAction(group.name),
    ),
    h(
      "ul",
      { "aria-label": "Sentinels" },
      sentinels.map(({ address, up }) =>
        h("li", {}, icon("eye"), h("span.address", {}, address), up ? badge("good", "Up") : badge("bad", "Down")),
      ),
    ),
  );
}
