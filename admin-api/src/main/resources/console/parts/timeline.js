import { h } from "../core/dom.js";
import { capitalized, moment, words } from "../core/format.js";
import { badge } from "./basics.js";

const BAD = /^(node-down|link-down|\+sdown|\+odown|-failover-abort)|failed/i;
const GOOD = /^(node-up|link-up|promoted|-sdown|\+switch-master|\+failover-end)|succeeded/i;

/** @type {(events: any[]) => HTMLElement} */
export const timeline = (events) => h("ol.timeline", {}, events.map(entry));

function entry({ id, time, topic, type, message }) {
  return h(
    "li",
    { "data-key": id, "data-tone": BAD.test(type) ? "bad" : GOOD.test(type) ? "good" : "info" },
    h("time", { datetime: time }, moment(time)),
    h("span.grow", {}, topic === "OPERATION" ? capitalized(message) : message),
    badge("plain", words(topic)),
  );
}
