// The cluster's shape: stated, previewed as a dry run, confirmed, and followed.
import { call, get, isOperator } from "../core/api.js";
import { h, patch } from "../core/dom.js";
import { count, moment, plural, words } from "../core/format.js";
import { watchLive } from "../core/live.js";
import { cancelAction } from "../parts/actions.js";
import { button, card, empty, facts, loading, notice } from "../parts/basics.js";
import { confirmAction } from "../parts/dialog.js";
import { feed, liveRegion } from "../parts/feed.js";
import { isActive, operationProgress } from "../parts/operation.js";
import { planDetail, planSummary } from "../parts/plan.js";
import { shapeForm } from "../parts/shape-form.js";
import { currentSlotMap } from "../parts/slot-map.js";

const EVERY_MS = 1000;

/** @type {import("../routes.js").Page} */
export function rebalancePage(signal) {
  const page = h("div.stack", {}, loading());
  let showsCluster = false;
  watchLive(signal, ({ topology }) => {
    if (!topology || showsCluster) return;
    showsCluster = topology.mode === "CLUSTER";
    page.replaceChildren(
      showsCluster
        ? workbench(signal, topology.coordinated)
        : empty("swap", "This is not a cluster", "Only a cluster has slots to rebalance."),
    );
  });
  return page;
}

function workbench(signal, coordinated) {
  const preview = h("div.feed", { tabindex: -1 });
  const editor = coordinated && isOperator() && shapeForm(showPlan, discard);
  let topology;
  let turn = 0;
  watchLive(signal, (live) => (topology = live.topology));

  const status = feed(signal, EVERY_MS, loadStatus, (answer) => {
    if (editor) editor.fillOnce(answer);
    return statusOf(answer);
  });

  /** A plan is only ever shown beside the shape that it is for. */
  function discard() {
    turn++;
    patch(preview);
  }

  async function showPlan(shape) {
    const mine = ++turn;
    patch(preview, loading("Planning…"));
    try {
      const [plan, cluster] = await Promise.all([
        call("PUT", "cluster", { query: { dryRun: true }, body: shape }),
        get("cluster"),
      ]);
      if (mine !== turn) return;
      const apply = button("Apply this plan", () => confirm(shape, plan), { class: "primary" });
      patch(preview, card("Preview", ["Nothing has changed yet", apply], planDetail(plan, cluster, topology)));
      preview.focus();
    } catch (problem) {
      if (mine === turn) patch(preview, notice("bad", "There is no plan for this shape.", problem.message));
    }
  }

  async function confirm(shape, plan) {
    let begun = false;
    await confirmAction({
      title: `Rebalance to ${shapeText(shape)}`,
      preview: () => [
        h(
          "p",
          {},
          "The cluster keeps serving. The coordinator plans again as it starts, and you can stop it at any time.",
        ),
        planSummary(plan),
      ],
      verb: "Start rebalance",
      async perform() {
        await call("PUT", "cluster", { body: shape });
        begun = true;
        await status.refresh();
      },
    });
    if (!begun) return;
    discard();
    status.element.focus();
  }

  status.element.tabIndex = -1;
  const slots = liveRegion(signal, (live) => currentSlotMap(live.topology));
  const locked = coordinated
    ? empty("lock", "You can watch, but not change", "Rebalancing takes the operator role.")
    : empty(
        "swap",
        "There is no coordinator",
        "Start one, and list it in russet.coordinators, to change the shape from here.",
      );
  return h(
    "div.stack",
    {},
    status.element,
    h("div.halves", {}, card("Desired shape", "", editor ? editor.element : locked), card("Slot map", "Now", slots)),
    preview,
  );
}

async function loadStatus() {
  const [cluster, operations] = await Promise.all([get("cluster"), get("operations")]);
  return { ...cluster, latest: operations.items.find((operation) => operation.source === "coordinator") };
}

function shapeText({ shards, replicasPerShard }) {
  return `${plural(shards, "shard")}, ${plural(replicasPerShard, "replica")} each`;
}

function statusOf({ actual, desired, pursuit, obstacle, latest }) {
  return card(
    "Shape",
    latest && isActive(latest) && !latest.cancelling && cancelAction(latest),
    facts([
      ["Actual", shapeText(actual)],
      desired && ["Desired", shapeText(desired)],
      actual.nodes && ["Spare nodes", count(actual.nodes.filter((node) => node.standing === "SPARE").length)],
      desired && ["Coordinator", pursuit === "SUSPENDED" ? "Suspended" : `${words(pursuit)} the shape`],
      latest && [`Latest ${latest.kind.toLowerCase()}`, moment(latest.startedAt)],
    ]),
    obstacle && notice("warning", "The coordinator is waiting.", obstacle),
    latest && operationProgress(latest),
  );
}
