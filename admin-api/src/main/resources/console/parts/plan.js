// What a dry run of the coordinator's would do.
import { h } from "../core/dom.js";
import { bytes, capitalized, count, words } from "../core/format.js";
import { assignSlots, slotTable } from "../core/shards.js";
import { badge, empty, facts, notice } from "./basics.js";
import { ownersOf, slotMap } from "./slot-map.js";
import { table } from "./table.js";

/** @typedef {import("../core/dom.js").Child} Child */

/** @type {(plan: any) => Child} */
export const planSummary = (plan) => [
  facts([
    ["Steps", count(plan.steps.length)],
    ["Slots to move", count(plan.slotsToMove)],
    ["Data to move", bytes(plan.bytesToMove)],
  ]),
  plan.warnings.length > 0 &&
    notice(
      "warning",
      "Even after this plan:",
      h(
        "ul",
        {},
        plan.warnings.map((warning) => h("li", {}, warning)),
      ),
    ),
];

/** @type {(plan: any, cluster: any, topology: any) => Child} */
export function planDetail(plan, cluster, topology) {
  if (plan.steps.length === 0)
    return [
      planSummary(plan),
      empty("check", "Nothing would move", "Applying it only has the coordinator keep this shape."),
    ];
  const columns = [
    { title: "Step", kind: "number", cell: (step) => plan.steps.indexOf(step) + 1 },
    { title: "Kind", cell: (step) => badge(step.kind === "MOVE" ? "info" : "plain", words(step.kind)) },
    { title: "What", kind: "wide", cell: (step) => capitalized(step.description) },
    { title: "Data", kind: "number", cell: (step) => step.kind === "MOVE" && bytes(step.bytes) },
  ];
  return h(
    "div.halves",
    {},
    h("div.stack", {}, planSummary(plan), table("Steps", columns, plan.steps)),
    h("div.stack", {}, h("h3", {}, "Slot map afterwards"), slotsAfter(plan, cluster.actual.nodes ?? [], topology)),
  );
}

/** A shard that stays keeps its colour. Steps name nodes by their ids in the cluster. */
function slotsAfter(plan, members, topology) {
  const member = (id) => members.find((each) => each.id === id);
  const nameOf = (id) => topology.nodes.find((node) => node.clusterId === id)?.id ?? member(id)?.address ?? id;
  let slots = slotTable(members.map((each) => ({ id: nameOf(each.id), slots: each.slots })));
  let owners = ownersOf(topology).map((owner) => owner.id);
  for (const step of plan.steps) {
    if (step.kind === "MOVE") assignSlots(slots, step.slots, nameOf(step.peer));
    if (step.kind === "ASSIGN") assignSlots(slots, step.slots, nameOf(step.node));
    if (step.kind === "HAND_OVER") {
      const [from, to] = [nameOf(member(step.node)?.primary), nameOf(step.node)];
      [slots, owners] = [slots, owners].map((names) => names.map((name) => (name === from ? to : name)));
    }
  }
  return slotMap(slots, [...new Set([...owners, ...slots])].filter(Boolean));
}
