import { h, patch } from "../core/dom.js";
import { button, loading, notice } from "./basics.js";
import { followOperation } from "./operation.js";

/**
 * @typedef {Object} Action
 * @property {string} title
 * @property {() => import("../core/dom.js").Child | Promise<any>} preview what will happen; if it fails, nothing can be confirmed
 * @property {string} verb the label of the button that confirms
 * @property {() => Promise<any>} perform if its answer is an operation, that is followed in the dialog
 */

/**
 * Asks before a change. Focus starts on the harmless button, and returns to where it was.
 * @param {Action} action
 * @returns {Promise<void>} settled when the dialog has closed
 */
export async function confirmAction({ title, preview, verb, perform }) {
  const open = new AbortController();
  const body = h("div.stack", {}, loading("Checking…"));
  const outcome = h("div.stack");
  const dismiss = button("Cancel", () => dialog.close(), { autofocus: true });
  const confirm = button(verb, run, { class: "primary", disabled: true });
  const dialog = h(
    "dialog",
    { "aria-label": title },
    h("h2", {}, title),
    body,
    outcome,
    h("footer", {}, dismiss, confirm),
  );

  async function run() {
    dismiss.textContent = "Close";
    dismiss.focus();
    confirm.remove();
    patch(outcome, loading("Starting…"));
    try {
      const operation = await perform();
      if (operation) outcome.replaceChildren(followOperation(open.signal, operation.id));
      else dialog.close();
    } catch (problem) {
      patch(outcome, notice("bad", "The request failed.", problem.message));
    }
  }

  const closed = new Promise((resolve) => dialog.addEventListener("close", resolve));
  window.addEventListener("hashchange", () => dialog.close(), { signal: open.signal });
  document.body.append(dialog);
  dialog.showModal();
  try {
    patch(body, await preview());
    confirm.disabled = false;
  } catch (problem) {
    patch(body, notice("bad", "This cannot be done now.", problem.message));
  }
  await closed;
  open.abort();
  dialog.remove();
}
