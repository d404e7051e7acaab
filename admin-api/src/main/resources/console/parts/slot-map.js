// All slots in rows, coloured by owner. It is exact to the slot; the lines between cells only guide the eye.
import { h, svg } from "../core/dom.js";
import { count, percent, plural } from "../core/format.js";
import { SLOT_COUNT, colourOf, rangesOf, slotTable, treesOf } from "../core/shards.js";
import { badge, muted } from "./basics.js";

const ROWS = 8;
const ROW_SLOTS = SLOT_COUNT / ROWS;
const CELL_SLOTS = 64;
const MAX_RANGES_NAMED = 3;

/** @type {(topology: any) => any[]} the primaries that have slots, in the order of their colours */
export const ownersOf = ({ nodes }) =>
  treesOf(nodes)
    .map((tree) => tree.node)
    .filter((node) => node.slotCount > 0);

/** @type {(topology: any) => HTMLElement} */
export function currentSlotMap(topology) {
  const owners = ownersOf(topology);
  const open = topology.nodes.flatMap((node) => rangesOf(node.openSlots));
  const down = owners.filter((owner) => !owner.up).map((owner) => owner.id);
  return slotMap(
    slotTable(owners),
    owners.map((owner) => owner.id),
    { open, down },
  );
}

/**
 * @param {(string | null)[]} table the owner of each slot
 * @param {string[]} owners in the order of their colours
 * @param {{open?: [number, number][], down?: string[]}} [marks] ranges that are being moved, and owners that do not answer
 * @returns {HTMLElement}
 */
export function slotMap(table, owners, { open = [], down = [] } = {}) {
  const runs = runsOf(table);
  const colour = (owner) => (owner === null ? null : colourOf(owners.indexOf(owner)));
  const columns = Array.from({ length: ROW_SLOTS / CELL_SLOTS - 1 }, (_, i) => `M${(i + 1) * CELL_SLOTS} 0V${ROWS}`);
  const rows = Array.from({ length: ROWS - 1 }, (_, i) => `M0 ${i + 1}H${ROW_SLOTS}`);
  return h(
    "div.slot-map",
    {},
    svg(
      "svg",
      {
        viewBox: `0 0 ${ROW_SLOTS} ${ROWS}`,
        preserveAspectRatio: "none",
        role: "img",
        "aria-label": "The slots by owner, as listed below",
      },
      runs.map(({ first, last, owner }) =>
        svg(
          "path.slots",
          { d: outline(first, last), "data-colour": colour(owner), "data-down": down.includes(owner) },
          svg("title", {}, `${rangeText({ first, last })}: ${owner ?? "no owner"}`),
        ),
      ),
      svg("path.cells", { d: [...columns, ...rows].join("") }),
      open.map(([first, last]) => svg("path.open", { d: outline(first, last) })),
    ),
    h(
      "ul.legend",
      {},
      [...owners, null].map((owner) =>
        legendRow(
          owner,
          colour(owner),
          runs.filter((run) => run.owner === owner),
          down.includes(owner),
        ),
      ),
      open.length > 0 && h("li", {}, h("span.swatch.open"), "Outlined slots are being moved"),
    ),
  );
}

function legendRow(owner, colour, runs, isDown) {
  const slots = runs.reduce((sum, run) => sum + run.last - run.first + 1, 0);
  const ranges = runs.length > MAX_RANGES_NAMED ? `${count(runs.length)} ranges` : runs.map(rangeText).join(", ");
  return (
    slots > 0 &&
    h(
      "li",
      { "data-key": owner },
      h("span.swatch", { "data-colour": colour }),
      owner === null ? h("strong", {}, "No owner") : h("span.address", {}, owner),
      isDown && badge("bad", "Down"),
      h("span.ranges", {}, ranges),
      h("span", {}, plural(slots, "slot")),
      muted(percent(slots / SLOT_COUNT)),
    )
  );
}

function rangeText({ first, last }) {
  return first === last ? `${first}` : `${first}–${last}`;
}

function runsOf(table) {
  const runs = [];
  table.forEach((owner, slot) => {
    if (runs.at(-1)?.owner === owner) runs.at(-1).last = slot;
    else runs.push({ first: slot, last: slot, owner });
  });
  return runs;
}

function outline(first, last) {
  let path = "";
  for (let row = Math.floor(first / ROW_SLOTS); row * ROW_SLOTS <= last; row++) {
    const left = Math.max(0, first - row * ROW_SLOTS);
    const right = Math.min(ROW_SLOTS, last + 1 - row * ROW_SLOTS);
    path += `M${left} ${row}H${right}v1H${left}z`;
  }
  return path;
}
