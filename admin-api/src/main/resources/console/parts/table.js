import { h } from "../core/dom.js";

/**
 * @template T
 * @typedef {{title: string, cell: (row: T) => import("../core/dom.js").Child, kind?: "number" | "wide"}} Column
 */

/**
 * It scrolls sideways if it must, also by keyboard.
 * @template T
 * @param {string} label
 * @param {(Column<T> | false)[]} columns
 * @param {T[]} rows
 * @param {(row: T) => string} [keyOf] keeps a row's element when the rows change their order
 * @returns {HTMLElement}
 */
export function table(label, columns, rows, keyOf) {
  const shown = columns.filter(Boolean);
  const head = shown.map(({ title, kind }) => h("th", { scope: "col", class: kind }, title));
  const cells = (row) => shown.map(({ cell, kind }) => h("td", { class: kind }, cell(row)));
  return h(
    "div.table",
    { role: "region", "aria-label": label, tabindex: 0 },
    h(
      "table",
      {},
      h("thead", {}, h("tr", {}, head)),
      h(
        "tbody",
        {},
        rows.map((row) => h("tr", { "data-key": keyOf?.(row) }, cells(row))),
      ),
    ),
  );
}
