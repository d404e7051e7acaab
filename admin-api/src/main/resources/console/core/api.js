// Calls the admin API, and keeps the session.

/** A refusal, or with the status 0 no answer. Its message is meant for the user. */
export class Problem extends Error {
  /**
   * @param {number} status
   * @param {string} message
   */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @typedef {Object<string, string | number | boolean | null | undefined>} Query */

const PATIENCE_MS = 20_000;

let session = null;
let sessionEnded = () => {};

/** @returns {{user: string, role: string, csrfToken: ?string}} */
export const currentSession = () => session;

/** @returns {boolean} whether the user may see values and make changes */
export const isOperator = () => session?.role === "OPERATOR";

/** @param {(reason: string) => void} listener */
export function onSessionEnd(listener) {
  sessionEnded = listener;
}

/** @returns {Promise<void>} rejected unless the browser has a session's cookie */
export async function resumeSession() {
  session = await get("session");
}

/**
 * @param {{user: string, password: string} | {token: string}} proof
 * @returns {Promise<void>}
 */
export async function signIn(proof) {
  const base64 = (text) => btoa(String.fromCharCode(...new TextEncoder().encode(text)));
  const Authorization =
    "token" in proof ? `Bearer ${proof.token}` : `Basic ${base64(`${proof.user}:${proof.password}`)}`;
  session = await call("POST", "session", { headers: { Authorization } });
}

/** @returns {Promise<void>} */
export async function signOut() {
  await call("DELETE", "session");
  endSession("");
}

/**
 * @param {string} path under /api/v1
 * @param {Query} [query] what is null or empty is left out
 * @returns {string} relative, so that a proxy may serve the console under any prefix
 */
export function urlOf(path, query = {}) {
  const pairs = Object.entries(query)
    .filter(([, value]) => value != null && value !== "")
    .map(([name, value]) => `${name}=${encodeURIComponent(value)}`);
  return `api/v1/${path}${pairs.length ? "?" : ""}${pairs.join("&")}`;
}

/**
 * @param {string} id
 * @returns {string} the path of a node's routes, with its colons kept for readers of the audit log
 */
export const nodePath = (id) => `nodes/${encodeURIComponent(id).replaceAll("%3A", ":")}`;

/**
 * @param {string} path
 * @param {Query} [query]
 * @returns {Promise<any>}
 */
export const get = (path, query) => call("GET", path, { query });

/**
 * @param {string} method
 * @param {string} path
 * @param {{query?: Query, body?: any, headers?: Object<string, string>, patienceMs?: number}} [options]
 * @returns {Promise<any>} the answer's JSON, or rejected with a {@link Problem}
 */
export async function call(method, path, { query, body, headers, patienceMs = PATIENCE_MS } = {}) {
  const askedIn = session;
  let response, text;
  try {
    response = await fetch(urlOf(path, query), {
      method,
      body: body && JSON.stringify(body),
      signal: AbortSignal.timeout(patienceMs),
      headers: {
        // With this header, a refusal does not make the browser ask for a password.
        "X-Requested-With": "console",
        ...(body && { "Content-Type": "application/json" }),
        ...(method !== "GET" && session?.csrfToken && { "X-CSRF-TOKEN": session.csrfToken }),
        ...headers,
      },
    });
    text = await response.text();
  } catch {
    throw new Problem(0, "The admin service does not answer.");
  }
  const json = text && response.headers.get("Content-Type")?.includes("json") ? JSON.parse(text) : null;
  if (response.ok) return json;
  // A sign-in in another tab replaces the session, and with it the token that this one holds.
  const isOver = response.status === 401 || (response.status === 403 && json?.field === "X-CSRF-TOKEN");
  if (isOver && session && session === askedIn) endSession("Your session has ended. Sign in again.");
  throw new Problem(response.status, json?.detail ?? `The admin service answered ${response.status}.`);
}

function endSession(reason) {
  session = null;
  sessionEnded(reason);
}
