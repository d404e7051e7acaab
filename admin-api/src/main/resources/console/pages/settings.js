// Directives and ACL users, compared across the nodes.
import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { plural } from "../core/format.js";
import { badge, card, empty, literal, muted, select } from "../parts/basics.js";
import { feed } from "../parts/feed.js";
import { table } from "../parts/table.js";

const EVERY_MS = 10_000;

/** @type {import("../routes.js").Page} */
export function configPage(signal) {
  const redraw = () => settings.redraw();
  const scope = select({ "aria-label": "Show", onchange: redraw }, [
    ["drift", "Drift only"],
    ["all", "All directives"],
  ]);
  const filter = h("input", {
    type: "search",
    placeholder: "Find any directive",
    "aria-label": "Find any directive",
    oninput: redraw,
  });

  function render({ items }) {
    const text = filter.value.trim().toLowerCase();
    const shown = items.filter((setting) =>
      text ? setting.name.includes(text) : scope.value === "all" || setting.drift,
    );
    if (shown.length > 0) return settingsTable("Directive", "Value", shown);
    return text || items.length === 0
      ? empty("search", "No directive was found", "No node that answers has one by such a name.")
      : empty(
          "check",
          "No drift",
          "The nodes agree on every directive, apart from each one's own addresses and files.",
        );
  }

  const settings = feed(signal, EVERY_MS, () => get("config"), render);
  return card("Directives across the nodes", [filter, scope], settings.element);
}

/** @type {import("../routes.js").Page} */
export function usersPage(signal) {
  const render = ({ items }) =>
    items.length > 0
      ? settingsTable("User", "Rules", items)
      : empty("user", "No users are known", "No node has answered.");
  return card(
    "ACL users across the nodes",
    "Passwords are never shown",
    feed(signal, EVERY_MS, () => get("users"), render).element,
  );
}

function settingsTable(nameTitle, valueTitle, settings) {
  const columns = [
    { title: nameTitle, cell: (setting) => literal(setting.name) },
    {
      title: valueTitle,
      kind: "wide",
      cell: ({ variants }) => variants.map((each) => variant(each, variants.length > 1)),
    },
    { title: "State", cell: stateOf },
  ];
  return table(`${nameTitle}s`, columns, settings, (setting) => setting.name);
}

function variant({ value, nodes }, namesNodes) {
  const text = value == null ? muted("absent") : value === "" ? muted("empty") : literal(value);
  return h("div.variant", {}, text, namesNodes && h("small", {}, `on ${nodes.join(", ")}`));
}

function stateOf({ drift, variants }) {
  if (drift) return badge("warning", "Drift");
  return muted(variants.length > 1 ? "Per node" : `On ${plural(variants[0].nodes.length, "node")}`);
}
