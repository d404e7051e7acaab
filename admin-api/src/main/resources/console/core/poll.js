/**
 * Loads now and then at an interval, until the signal aborts. Nothing is loaded while the tab is hidden, and an answer
 * that a later request has overtaken is dropped.
 * @template T
 * @param {AbortSignal} signal
 * @param {number} everyMs from the end of one request to the next; 0 to load only on demand
 * @param {() => Promise<T>} load
 * @param {(value: T | undefined, problem: Error | undefined) => void} show after a failure, with the last good value
 * @returns {() => Promise<void>} loads at once
 */
export function poll(signal, everyMs, load, show) {
  let timer, value;
  let latest = 0;

  async function refresh() {
    clearTimeout(timer);
    if (signal.aborted) return;
    const turn = ++latest;
    const [outcome] = await Promise.allSettled([load()]);
    if (signal.aborted || turn !== latest) return;
    if (everyMs) timer = setTimeout(refreshIfSeen, everyMs);
    if (outcome.status === "fulfilled") value = outcome.value;
    show(value, outcome.reason);
  }

  function refreshIfSeen() {
    if (!document.hidden) refresh();
  }

  if (everyMs) document.addEventListener("visibilitychange", refreshIfSeen, { signal });
  refresh();
  return refresh;
}
