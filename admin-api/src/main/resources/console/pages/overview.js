import { h } from "../core/dom.js";
import { clock, count } from "../core/format.js";
import { SLOT_COUNT } from "../core/shards.js";
import { card, empty, notice } from "../parts/basics.js";
import { charts } from "../parts/charts.js";
import { liveRegion } from "../parts/feed.js";
import { findingList } from "../parts/findings.js";
import { currentSlotMap } from "../parts/slot-map.js";
import { timeline } from "../parts/timeline.js";
import { topologyPicture } from "../parts/topology.js";

const MAX_EVENTS = 6;
const MAX_FINDINGS = 3;

/** @type {import("../routes.js").Page} */
export const overviewPage = (signal) => [
  liveRegion(signal, alarms, "div.feed.alarms"),
  charts(signal),
  liveRegion(
    signal,
    ({ topology, events }) => [
      card("Topology", `Updated ${clock(topology.time)}`, topologyPicture(topology)),
      h(
        "div.halves",
        {},
        topology.mode === "CLUSTER" ? slotsCard(topology) : findingsCard(topology),
        eventsCard(events),
      ),
      topology.mode === "CLUSTER" && topology.findings.length > 0 && findingsCard(topology),
    ],
    "div.stack",
  ),
];

function alarms({ topology }) {
  const critical = topology.findings.filter((finding) => finding.severity === "CRITICAL");
  return critical.slice(0, MAX_FINDINGS).map(({ problem, advice }) => notice("bad", problem, h("p", {}, advice)));
}

function slotsCard(topology) {
  return card("Slot map", `${count(SLOT_COUNT)} slots`, currentSlotMap(topology));
}

function findingsCard({ findings }) {
  return card(
    "Diagnosis",
    h("a", { href: "#/diagnosis" }, "All findings"),
    findingList(findings.slice(0, MAX_FINDINGS)),
  );
}

function eventsCard(events) {
  return card(
    "Latest events",
    h("a", { href: "#/timeline" }, "Timeline"),
    events.length > 0
      ? timeline(events.slice(0, MAX_EVENTS))
      : empty("clock", "No events yet", "Failovers, restarts and slot moves appear here."),
  );
}
