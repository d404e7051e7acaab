// Who follows whom, and who has which slots.

export const SLOT_COUNT = 16384;

const COLOURS = 8;
const BY_NAME = new Intl.Collator("en", { numeric: true }).compare;

/** @typedef {{node: any, replicas: Tree[]}} Tree */

/**
 * Every node, once. Trees with slots come first. They are ordered by their least member, so a failover changes neither
 * the place of a shard nor its colour.
 * @param {any[]} nodes as in the topology
 * @returns {Tree[]}
 */
export function treesOf(nodes) {
  const sorted = [...nodes].sort((a, b) => BY_NAME(a.id, b.id));
  const unplaced = new Set(sorted);
  const grow = (node) => {
    unplaced.delete(node);
    return { node, replicas: [...unplaced].filter((other) => other.primary === node.id).map(grow) };
  };
  const ids = new Set(nodes.map((node) => node.id));
  const trees = sorted.filter((node) => !ids.has(node.primary)).map(grow);
  // In the middle of a handover, two nodes may follow each other.
  for (const node of unplaced) trees.push(grow(node));
  const least = (tree) =>
    membersOf(tree)
      .map((node) => node.id)
      .sort(BY_NAME)[0];
  return trees.sort((a, b) => !a.node.slotCount - !b.node.slotCount || BY_NAME(least(a), least(b)));
}

/**
 * @param {Tree} tree
 * @returns {any[]} its nodes, the primary first
 */
export const membersOf = (tree) => [tree.node, ...tree.replicas.flatMap(membersOf)];

/**
 * @param {number} index of a shard
 * @returns {number} for the attribute `data-colour`
 */
export const colourOf = (index) => index % COLOURS;

/**
 * @param {string} text such as "0-99,200"
 * @returns {[number, number][]} the first and last slot of each range
 */
export function rangesOf(text) {
  return (text ? text.split(",") : []).map((range) => {
    const [first, last = first] = range.split("-").map(Number);
    return [first, last];
  });
}

/**
 * @param {{id: string, slots: string}[]} owners
 * @returns {(string | null)[]} the id of each slot's owner
 */
export function slotTable(owners) {
  const table = new Array(SLOT_COUNT).fill(null);
  for (const owner of owners) assignSlots(table, owner.slots, owner.id);
  return table;
}

/**
 * @param {(string | null)[]} table
 * @param {string} slots
 * @param {string} owner
 */
export function assignSlots(table, slots, owner) {
  for (const [first, last] of rangesOf(slots)) table.fill(owner, first, last + 1);
}
