// The state and progress of long work.
import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { bytes, capitalized, count, span, words } from "../core/format.js";
import { badge, bar, muted } from "./basics.js";
import { feed } from "./feed.js";

const FOLLOW_MS = 500;
const TONES = { PENDING: "plain", RUNNING: "info", SUCCEEDED: "good", FAILED: "bad", CANCELLED: "warning" };

/** @type {(operation: any) => boolean} */
export const isActive = ({ state }) => state === "PENDING" || state === "RUNNING";

/** @type {(operation: any) => HTMLElement} */
export const stateBadge = ({ state, cancelling }) => badge(TONES[state], cancelling ? "Cancelling" : words(state));

/** @type {(operation: any) => HTMLElement} */
export const progressBar = ({ kind, progress, state }) => bar(progress, `Progress of ${words(kind)}`, TONES[state]);

/** @type {(operation: any) => string} empty until it has ended */
export const durationOf = ({ startedAt, endedAt }) =>
  endedAt ? span((Date.parse(endedAt) - Date.parse(startedAt)) / 1000) : "";

/** @type {(operation: any) => HTMLElement} */
export function operationProgress(operation) {
  const { plan, movedSlots, movedBytes, progress, step } = operation;
  return h(
    "div.operation",
    {},
    h(
      "div.row",
      {},
      h("span", { role: "status" }, stateBadge(operation)),
      h("span.grow", {}, capitalized(step)),
      h("strong", {}, `${Math.floor(progress * 100)}%`),
    ),
    progressBar(operation),
    plan?.slotsToMove > 0 &&
      muted(`${count(movedSlots)} of ${count(plan.slotsToMove)} slots moved, ${bytes(movedBytes)}`),
  );
}

/**
 * @param {AbortSignal} signal
 * @param {string} id
 * @returns {HTMLElement} current until the operation ends
 */
export function followOperation(signal, id) {
  const ended = new AbortController();
  const load = () => get(`operations/${encodeURIComponent(id)}`);
  return feed(AbortSignal.any([signal, ended.signal]), FOLLOW_MS, load, (operation) => {
    if (!isActive(operation)) ended.abort();
    return operationProgress(operation);
  }).element;
}
