import { get } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { bytes, compact, micros, percent } from "../core/format.js";
import { poll } from "../core/poll.js";
import { select } from "./basics.js";
import { chart } from "./chart.js";
import { failure } from "./feed.js";

const EVERY_MS = 2000;
/** In seconds. */
const RANGES = [
  ["120", "Last 2 minutes"],
  ["300", "Last 5 minutes"],
  ["Infinity", "All samples"],
];

/** @type {import("./chart.js").Measure[]} */
const MEASURES = [
  { title: "Requests per second", field: "requestsPerSecond", format: compact, absent: "No requests" },
  { title: "Mean command latency", field: "latencyMicros", format: micros, absent: "No requests" },
  { title: "Memory used", field: "usedBytes", format: bytes, absent: "Not known", base: 1024 },
  { title: "Hit rate", field: "hitRate", format: percent, absent: "No reads", top: 1 },
];

/**
 * @param {AbortSignal} signal
 * @param {string} [node] without one, all primaries together
 * @returns {HTMLElement}
 */
export function charts(signal, node) {
  const all = MEASURES.map(chart);
  const trouble = h("div.feed");
  const range = select({ "aria-label": "Time range", class: "quiet", onchange: draw }, RANGES);
  let samples = [];

  function draw() {
    // From the last sample, as the browser's clock may differ from the service's.
    const from = Date.parse(samples.at(-1)?.time) - range.value * 1000;
    const shown = samples.filter((sample) => Date.parse(sample.time) >= from);
    all.forEach((each) => each.show(shown));
  }

  const refresh = poll(
    signal,
    EVERY_MS,
    () => get("samples", { node }),
    (loaded, problem) => {
      patch(trouble, problem && failure("The charts are out of date.", problem, refresh));
      samples = loaded ?? [];
      draw();
    },
  );
  const heading = h("div.row", {}, h("span.grow.muted", {}, node ? "This node" : "All primaries together"), range);
  return h(
    "section.traffic",
    { "aria-label": "Charts" },
    trouble,
    heading,
    h(
      "div.charts",
      {},
      all.map((each) => each.element),
    ),
  );
}
