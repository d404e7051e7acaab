import { h } from "../core/dom.js";
import { field, form, muted, select } from "./basics.js";

const MIB = 1024 * 1024;
const MEASURES = [
  ["SLOTS", "Slots"],
  ["BYTES", "Memory"],
  ["REQUESTS", "Requests"],
];

/**
 * The desired shape. Weights, which it does not edit, stay as they are.
 * @param {(shape: any) => void} onSubmit
 * @param {() => void} onEdit
 * @returns {{element: HTMLElement, fillOnce: (cluster: any) => void}} it is disabled until it is filled
 */
export function shapeForm(onSubmit, onEdit) {
  const shards = h("input", { name: "shards", type: "number", min: 1, max: 1024, required: true });
  const replicas = h("input", { name: "replicas", type: "number", min: 0, max: 16, required: true });
  const balanceBy = select({ name: "balanceBy" }, MEASURES);
  const rate = h("input", { name: "rate", type: "number", min: 0, step: "any", placeholder: "No limit" });
  const exclude = h("input", { name: "exclude", placeholder: "host:port, host:port", spellcheck: "false" });
  const fields = h(
    "fieldset.shape",
    { disabled: true, oninput: onEdit },
    field("Shards", shards),
    field("Replicas per shard", replicas),
    field("Balance by", balanceBy),
    field("Speed limit, MiB/s", rate),
    field("Nodes to take out", exclude),
    h("div.row", {}, h("button.primary", {}, "Preview"), muted("A preview changes nothing.")),
  );
  let weights;

  const submit = () =>
    onSubmit({
      shards: shards.valueAsNumber,
      replicasPerShard: replicas.valueAsNumber,
      balanceBy: balanceBy.value,
      maxBytesPerSecond: Math.ceil(Number(rate.value) * MIB),
      exclude: exclude.value.split(/[\s,]+/).filter(Boolean),
      weights,
    });

  function fillOnce({ actual, desired, pursuit }) {
    // Only the coordinator's own answer has a pursuit. Any other lacks the weights and exclusions that are in force.
    if (!fields.disabled || !pursuit) return;
    const shape = desired ?? actual;
    shards.value = Math.max(1, shape.shards);
    replicas.value = shape.replicasPerShard;
    balanceBy.value = shape.balanceBy ?? "SLOTS";
    rate.value = shape.maxBytesPerSecond ? shape.maxBytesPerSecond / MIB : "";
    exclude.value = shape.exclude?.join(", ") ?? "";
    weights = shape.weights;
    fields.disabled = false;
  }

  return { element: form("form", submit, fields), fillOnce };
}
