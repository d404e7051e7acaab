// One figure over time. The pointer, or the arrow keys, pick a sample to read.
import { h, patch, svg } from "../core/dom.js";
import { clock } from "../core/format.js";

/**
 * @typedef {Object} Measure
 * @property {string} title
 * @property {string} field of a sample
 * @property {(value: number) => string} format
 * @property {string} absent why it may have no value
 * @property {number} [top] of its axis, if that is fixed
 * @property {number} [base] of its units
 */

const SIZE = 100;
const ROUND_TOPS = [1, 1.5, 2, 3, 4, 5, 6, 8, 10];
/** The line breaks where samples are this many times further apart than is usual. */
const GAP_FACTOR = 5;

/**
 * @param {Measure} measure
 * @returns {{element: HTMLElement, show: (samples: any[]) => void}} samples are oldest first
 */
export function chart(measure) {
  let points = [];
  let pickedTime = null;
  const element = h("figure.chart", {
    tabindex: 0,
    "aria-label": `${measure.title}. The arrow keys go through the samples.`,
    onpointermove(event) {
      const { left, width } = element.querySelector(".plot").getBoundingClientRect();
      pick(nearest(points, (point) => point.x - ((event.clientX - left) / width) * SIZE));
    },
    onpointerleave: () => pick(null),
    onblur: () => pick(null),
    onkeydown(event) {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      event.preventDefault();
      pick(points[points.indexOf(picked() ?? points.at(-1)) + step] ?? picked());
    },
  });
  const picked = () => points.find((point) => point.time === pickedTime);

  function pick(point) {
    pickedTime = point?.time ?? null;
    patch(element, drawing(measure, points, picked()));
  }

  function show(samples) {
    const times = samples.map((sample) => Date.parse(sample.time));
    const spanMs = times.at(-1) - times[0] || 1;
    points = times.map((time, i) => ({
      time,
      value: samples[i][measure.field],
      x: ((time - times[0]) / spanMs) * SIZE,
    }));
    pick(picked());
  }

  show([]);
  return { element, show };
}

function nearest(points, distance) {
  return points.reduce(
    (best, point) => (Math.abs(distance(point)) < Math.abs(distance(best)) ? point : best),
    points[0],
  );
}

function drawing(measure, points, picked) {
  const values = points.map((point) => point.value).filter((value) => value != null);
  const top = measure.top ?? roundUp(Math.max(0, ...values), measure.base ?? 1000);
  const read = picked ?? points.at(-1);
  const place = (point) => `${point.x.toFixed(2)} ${(SIZE - (point.value / top) * SIZE).toFixed(2)}`;
  const runs = runsOf(points);
  const line = (run) => `M${run.map(place).join("L")}h0`;
  return [
    h(
      "figcaption",
      {},
      h("span", {}, measure.title),
      h(
        "span.reading",
        { "aria-live": picked ? "polite" : "off" },
        h("strong", {}, read?.value == null ? "–" : measure.format(read.value)),
        picked && h("small", {}, `at ${clock(picked.time)}`),
      ),
    ),
    h(
      "div.scale",
      { "aria-hidden": "true" },
      values.length > 0 && [top, top / 2, 0].map((tick) => h("span", {}, measure.format(tick))),
    ),
    svg(
      "svg.plot",
      { viewBox: `0 0 ${SIZE} ${SIZE}`, preserveAspectRatio: "none", "aria-hidden": "true" },
      svg("path.grid", { d: [0, SIZE / 2, SIZE].map((y) => `M0 ${y}H${SIZE}`).join("") }),
      svg("path.area", { d: runs.map((run) => `${line(run)}V${SIZE}H${run[0].x.toFixed(2)}z`).join("") }),
      svg("path.line", { d: runs.map(line).join("") }),
      svg("path.lone", {
        d: runs
          .filter((run) => run.length === 1)
          .map(line)
          .join(""),
      }),
      picked && svg("path.cursor", { d: `M${picked.x} 0V${SIZE}` }),
      read?.value != null && svg("path.dot", { d: `M${place(read)}h0` }),
    ),
    values.length === 0 && h("p.absent", {}, points.length ? measure.absent : "No samples yet"),
    h(
      "div.times",
      { "aria-hidden": "true" },
      points.length > 1 && [points[0], points.at(-1)].map(({ time }) => h("span", {}, clock(time))),
    ),
  ];
}

function roundUp(value, base) {
  if (value <= 1) return 1;
  const unit = base ** Math.floor(Math.log(value) / Math.log(base));
  const decade = unit * 10 ** Math.floor(Math.log10(value / unit));
  return decade * (ROUND_TOPS.find((top) => top * decade >= value) ?? 10);
}

/** The stretches that have values, so that no line is drawn across a time of which nothing is known. */
function runsOf(points) {
  const steps = points.slice(1).map((point, i) => point.time - points[i].time);
  const usualMs = [...steps].sort((a, b) => a - b)[steps.length >> 1];
  const runs = [[]];
  points.forEach((point, i) => {
    if (point.value == null || steps[i - 1] > usualMs * GAP_FACTOR) runs.push([]);
    if (point.value != null) runs.at(-1).push(point);
  });
  return runs.filter((run) => run.length > 0);
}
