// The topology and the events. All parts share one poll and one stream.
import { get, urlOf } from "./api.js";
import { poll } from "./poll.js";

/**
 * @typedef {Object} Live
 * @property {any} [topology] the last that was loaded
 * @property {Error} [problem] why it is not fresh
 * @property {any[]} events newest first
 * @property {boolean} streamLost
 */

const TOPOLOGY_MS = 2000;
const RECONNECT_MS = 5000;
const BURST_MS = 100;
const MAX_EVENTS = 500;

const changes = new EventTarget();
/** @type {Live} */
let live = { events: [], streamLost: false };

/** @param {AbortSignal} signal ends it, and forgets what was loaded */
export function startLive(signal) {
  const refresh = poll(
    signal,
    TOPOLOGY_MS,
    () => get("topology"),
    (topology, problem) => publish({ topology, problem }),
  );
  followEvents(signal, refresh);
  signal.addEventListener("abort", () => (live = { events: [], streamLost: false }));
}

/**
 * Calls the listener now, and after each change.
 * @param {AbortSignal} signal
 * @param {(live: Live) => void} listener
 */
export function watchLive(signal, listener) {
  changes.addEventListener("change", () => listener(live), { signal });
  listener(live);
}

function publish(change) {
  live = { ...live, ...change };
  changes.dispatchEvent(new Event("change"));
}

function followEvents(signal, onNews) {
  let source, reconnection, flush;
  let lastId = "0";
  const burst = [];

  function deliver() {
    flush = undefined;
    const events = [...burst.splice(0).reverse(), ...live.events].sort(
      (a, b) => Date.parse(b.time) - Date.parse(a.time),
    );
    publish({ events: events.slice(0, MAX_EVENTS) });
    onNews();
  }

  function connect() {
    source = new EventSource(urlOf("events", { after: lastId }));
    source.onopen = () => publish({ streamLost: false });
    source.onmessage = (message) => {
      lastId = message.lastEventId;
      burst.push({ ...JSON.parse(message.data), id: lastId });
      flush ??= setTimeout(deliver, BURST_MS);
    };
    // The browser connects again after a stream's end, but not after a refusal.
    source.onerror = () => {
      if (source.readyState !== EventSource.CLOSED) return;
      publish({ streamLost: true });
      reconnection = setTimeout(connect, RECONNECT_MS);
    };
  }

  function disconnect() {
    source?.close();
    clearTimeout(reconnection);
  }

  // A browser's tabs share a few connections to a host, so a hidden one gives up its stream and catches up later.
  function followVisibility() {
    disconnect();
    if (!document.hidden) connect();
  }

  followVisibility();
  document.addEventListener("visibilitychange", followVisibility, { signal });
  signal.addEventListener("abort", () => {
    disconnect();
    clearTimeout(flush);
  });
}
