// Every page, in the order of the navigation.
import { isOperator } from "./core/api.js";
import { auditPage } from "./pages/audit.js";
import { clientsPage } from "./pages/clients.js";
import { diagnosisPage } from "./pages/diagnosis.js";
import { keysPage } from "./pages/keys.js";
import { nodePage } from "./pages/node.js";
import { nodesPage } from "./pages/nodes.js";
import { operationsPage } from "./pages/operations.js";
import { overviewPage } from "./pages/overview.js";
import { rebalancePage } from "./pages/rebalance.js";
import { configPage, usersPage } from "./pages/settings.js";
import { slowLogPage } from "./pages/slow-log.js";
import { timelinePage } from "./pages/timeline.js";
import { topKeysPage } from "./pages/top-keys.js";

/** @typedef {(signal: AbortSignal, query: URLSearchParams) => import("./core/dom.js").Child} Page the signal aborts when it is left */

/**
 * @typedef {Object} Route
 * @property {string} path after "#/"
 * @property {string} title
 * @property {Page} page
 * @property {string} [section] of the navigation
 * @property {string} [icon]
 * @property {string} [under] the path that the navigation marks in its place
 * @property {(topology: any) => boolean} [listed]
 */

const isCluster = (topology) => topology?.mode === "CLUSTER";

/** @type {Route[]} */
export const ROUTES = [
  { section: "Monitor", path: "", title: "Overview", icon: "overview", page: overviewPage },
  { section: "Monitor", path: "nodes", title: "Nodes", icon: "nodes", page: nodesPage },
  { under: "nodes", path: "node", title: "Node", page: nodePage },
  { section: "Monitor", path: "diagnosis", title: "Diagnosis", icon: "pulse", page: diagnosisPage },
  { section: "Monitor", path: "timeline", title: "Timeline", icon: "clock", page: timelinePage },
  { section: "Inspect", path: "keys", title: "Keys", icon: "key", page: keysPage },
  { section: "Inspect", path: "top-keys", title: "Hot and big keys", icon: "bars", page: topKeysPage },
  { section: "Inspect", path: "clients", title: "Clients", icon: "plug", page: clientsPage },
  { section: "Inspect", path: "slow-log", title: "Slow log", icon: "hourglass", page: slowLogPage },
  { section: "Manage", path: "rebalance", title: "Rebalance", icon: "swap", page: rebalancePage, listed: isCluster },
  { section: "Manage", path: "operations", title: "Operations", icon: "tasks", page: operationsPage },
  { section: "Manage", path: "config", title: "Configuration", icon: "sliders", page: configPage },
  { section: "Manage", path: "users", title: "Users", icon: "user", page: usersPage },
  { section: "Manage", path: "audit", title: "Audit log", icon: "page", page: auditPage, listed: isOperator },
];
