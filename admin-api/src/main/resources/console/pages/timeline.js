import { h, patch } from "../core/dom.js";
import { watchLive } from "../core/live.js";
import { card, empty, notice, select } from "../parts/basics.js";
import { timeline } from "../parts/timeline.js";

/** By the topics that they show. A failover is told with the loss and return of nodes around it. */
const FILTERS = [
  ["FAILOVER NODE SLOTS OPERATION", "All events"],
  ["FAILOVER NODE", "Failovers and nodes"],
  ["FAILOVER", "Failovers only"],
  ["SLOTS OPERATION", "Slots and operations"],
];

/** @type {import("../routes.js").Page} */
export function timelinePage(signal) {
  const list = h("div.feed");
  const filter = select({ "aria-label": "Show", onchange: draw }, FILTERS);
  let latest;

  function draw() {
    const events = latest.events.filter((event) => filter.value.includes(event.topic));
    patch(
      list,
      latest.streamLost && notice("warning", "New events are not arriving.", "The console keeps trying to connect."),
      events.length > 0
        ? timeline(events)
        : empty("clock", "No such events yet", "Failovers, restarts and slot moves appear here as they happen."),
    );
  }

  watchLive(signal, (live) => {
    latest = live;
    draw();
  });
  return card("Failovers and other events", filter, list);
}
