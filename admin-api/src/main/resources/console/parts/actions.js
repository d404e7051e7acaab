// What an operator can do. Each gives a button, or nothing for a viewer.
import { call, get, isOperator, nodePath, urlOf } from "../core/api.js";
import { h } from "../core/dom.js";
import { bytes } from "../core/format.js";
import { button, facts, literal } from "./basics.js";
import { confirmAction } from "./dialog.js";

/** @typedef {import("../core/dom.js").Child} Child */

function offer(label, action) {
  return isOperator() && button(label, () => confirmAction(action), { "data-key": label });
}

/** @type {(node?: any) => Child} without a node, for all */
export const saveAction = (node) =>
  offer(node ? "Save" : "Save all", {
    title: node ? `Save ${node.id}` : "Save all nodes",
    preview: () =>
      h("p", {}, `${node ? "The node" : "Each node in turn"} writes its RDB file, and keeps serving meanwhile.`),
    verb: "Save",
    perform: () => call("POST", node ? `${nodePath(node.id)}/save` : "save"),
  });

/** @type {(node: any) => Child} */
export const backupAction = (node) =>
  offer("Download backup", {
    title: `Back up ${node.id}`,
    preview: () =>
      h("p", {}, `A fresh RDB file with all keys and values of this node, which uses ${bytes(node.usedBytes)}.`),
    verb: "Download",
    async perform() {
      // A link streams to disk but cannot show why it failed, so the session and the node are tried first.
      await get(`${nodePath(node.id)}/info`);
      h("a", { href: urlOf(`${nodePath(node.id)}/backup`), download: true }).click();
    },
  });

/** @type {(node: any) => Child} a node under Sentinels offers its group's failover, and any other replica its own */
export function failoverAction(node) {
  if (node.group) return node.role === "PRIMARY" && groupFailoverAction(node.group);
  return node.role === "REPLICA" && handover("Make primary", `Fail over to ${node.id}`, nodePath(node.id));
}

/** @type {(name: string) => Child} */
export const groupFailoverAction = (name) =>
  handover("Fail over", `Fail over ${name}`, `groups/${encodeURIComponent(name)}`);

function handover(label, title, path) {
  return offer(label, {
    title,
    async preview() {
      const plan = await call("POST", `${path}/failover`, { query: { dryRun: true } });
      return [
        h("p", {}, "Writes pause while the replica catches up, so none is lost. A dry run gives this plan:"),
        facts([["From", literal(plan.from)], ["To", literal(plan.to)], plan.choice && ["Why", plan.choice]]),
      ];
    },
    verb: "Fail over",
    perform: () => call("POST", `${path}/failover`),
  });
}

/** @type {(operation: any) => Child} */
export const cancelAction = (operation) =>
  offer("Stop", {
    title: "Stop this operation",
    preview: () =>
      h("p", {}, "What has moved stays moved. The coordinator does nothing more until a shape is stated again."),
    verb: "Stop operation",
    perform: () => call("POST", `operations/${encodeURIComponent(operation.id)}/cancel`),
  });

/** @type {(client: any) => Child} */
export const disconnectAction = (client) =>
  offer("Disconnect", {
    title: "Disconnect this client",
    preview: () =>
      facts([
        ["Client", literal(client.address)],
        client.name && ["Name", literal(client.name)],
        ["Node", literal(client.node)],
      ]),
    verb: "Disconnect",
    perform: () => call("DELETE", `${nodePath(client.node)}/clients/${client.id}`),
  });
