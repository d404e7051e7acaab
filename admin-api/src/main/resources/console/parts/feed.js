// Regions that keep themselves current, each with its loading, partial and error states.
import { h, patch } from "../core/dom.js";
import { watchLive } from "../core/live.js";
import { poll } from "../core/poll.js";
import { button, loading, notice, partialNotice } from "./basics.js";

/** @typedef {import("../core/dom.js").Child} Child */

/**
 * After a failure the last good answer stays, marked as old.
 * @template T
 * @param {AbortSignal} signal
 * @param {number} everyMs
 * @param {() => Promise<T>} load
 * @param {(answer: T) => Child} render
 * @returns {{element: HTMLElement, refresh: () => Promise<void>, redraw: () => void}}
 */
export function feed(signal, everyMs, load, render) {
  const element = h("div.feed", {}, loading());
  let redraw = () => {};
  const refresh = poll(signal, everyMs, load, (answer, problem) => {
    redraw = () =>
      patch(
        element,
        problem && failure(answer ? "This is out of date." : "This could not be loaded.", problem, refresh),
        answer && [partialNotice(answer), render(answer)],
      );
    redraw();
  });
  return { element, refresh, redraw: () => redraw() };
}

/**
 * A region drawn from the topology and the events. The shell says if those are partial or old.
 * @param {AbortSignal} signal
 * @param {(live: import("../core/live.js").Live) => Child} render called only with a topology
 * @param {string} [tag]
 * @returns {HTMLElement}
 */
export function liveRegion(signal, render, tag = "div.feed") {
  const element = h(tag);
  watchLive(signal, (live) => patch(element, live.topology ? render(live) : !live.problem && loading()));
  return element;
}

/**
 * @param {string} title
 * @param {Error} problem
 * @param {() => any} retry
 * @returns {HTMLElement}
 */
export const failure = (title, problem, retry) =>
  notice("bad", title, problem.message, " ", button("Try again", retry, { class: "link" }));
