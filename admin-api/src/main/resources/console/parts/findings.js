import { h } from "../core/dom.js";
import { words } from "../core/format.js";
import { badge, empty, nodeLink } from "./basics.js";

/** @type {(findings: any[]) => HTMLElement} */
export function findingList(findings) {
  if (findings.length === 0)
    return empty("check", "Nothing is wrong", "No check of the nodes, replication, memory or saving has a finding.");
  return h("ul.findings", {}, findings.map(entry));
}

function entry({ severity, code, nodes, problem, advice }) {
  return h(
    "li",
    { "data-key": `${code} ${nodes}` },
    badge(severity === "CRITICAL" ? "bad" : "warning", words(severity)),
    h("div", {}, h("strong", {}, problem), h("p", {}, advice), h("div.links", {}, nodes.map(nodeLink))),
  );
}
