import { svg } from "../core/dom.js";

const RING = "M10 2.5a7.5 7.5 0 1 0 0 15 7.5 7.5 0 0 0 0-15z";

/** Strokes on a square of 20. */
const PATHS = {
  overview: "M3 3h6v7H3zM12 3h5v4h-5zM12 10h5v7h-5zM3 13h6v4H3z",
  nodes: "M3 3.5h14v5H3zM3 11.5h14v5H3zM6 6h.1M6 14h.1",
  pulse: "M2 10h3.5l2.5-6 4 12 2.5-6H18",
  clock: `${RING}M10 6v4l2.5 2`,
  key: "M6.5 10a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7zM9 11l8-8M14 6l2.5 2.5",
  bars: "M3 4.5h14M3 10h9M3 15.5h5",
  plug: "M7 2.5V6M13 2.5V6M5 6h10v3a5 5 0 0 1-10 0zM10 14v4",
  hourglass: "M5 3h10M5 17h10M6 3c0 6 8 8 8 14M14 3c0 6-8 8-8 14",
  swap: "M3 6.5h13l-3-3M17 13.5H4l3 3",
  tasks: "M3 5.5 4.5 7l3-3M3 13.5 4.5 15l3-3M11 6h6M11 14h6",
  sliders: "M3 6h14M3 14h14M7 3.5v5M13 11.5v5",
  user: "M10 3a3.2 3.2 0 1 0 0 6.4A3.2 3.2 0 0 0 10 3zM3.5 17c1-6 12-6 13 0",
  page: "M5 2.5h7l3 3v12H5zM8 9h4M8 13h4",
  code: "m7 6-4 4 4 4M13 6l4 4-4 4",
  moon: "M16.5 12A7 7 0 0 1 8 3.5a7 7 0 1 0 8.5 8.5z",
  check: `${RING}M6.8 10.2l2.2 2.2 4.2-4.6`,
  warning: "M10 3 2.5 16.5h15zM10 8.5v3M10 14v.1",
  search: "M9 3a6 6 0 1 0 0 12A6 6 0 0 0 9 3zM13.5 13.5 17 17",
  lock: "M4.5 9h11v8h-11zM7 9V6a3 3 0 0 1 6 0v3",
  eye: "M2 10c4-7 12-7 16 0-4 7-12 7-16 0zM10 8a2 2 0 1 0 0 4 2 2 0 0 0 0-4z",
};

/**
 * @param {keyof PATHS} name
 * @returns {SVGElement} a decoration, which screen readers pass over
 */
export const icon = (name) =>
  svg("svg.icon", { viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: PATHS[name] }));
