import { card } from "../parts/basics.js";
import { liveRegion } from "../parts/feed.js";
import { findingList } from "../parts/findings.js";

/** @type {import("../routes.js").Page} */
export const diagnosisPage = (signal) =>
  card(
    "What is wrong, and what to do",
    "Worst first",
    liveRegion(signal, ({ topology }) => findingList(topology.findings)),
  );
