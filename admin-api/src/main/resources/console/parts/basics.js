// The small pieces that every page is made of.
import { h } from "../core/dom.js";
import { icon } from "./icons.js";

/** @typedef {import("../core/dom.js").Child} Child */
/** @typedef {"good" | "warning" | "bad" | "info" | "plain"} Tone */

/** @type {(title: Child, aside: Child, ...body: Child[]) => HTMLElement} */
export const card = (title, aside, ...body) =>
  h("section.card", {}, h("header", {}, h("h2", {}, title), h("div.aside", {}, aside)), body);

/** @type {(tone: Tone, text: Child) => HTMLElement} */
export const badge = (tone, text) => h("span.badge", { "data-tone": tone }, text);

/** @type {(text: Child) => HTMLElement} for keys, values and names: spaces are kept, and its direction stays inside */
export const literal = (text) => h("bdi.literal", {}, text);

/** @type {(text: Child) => HTMLElement} */
export const muted = (text) => h("span.muted", {}, text);

/** @type {(id: string) => string} */
export const nodeHref = (id) => `#/node?id=${encodeURIComponent(id)}`;

/** @type {(id: string) => HTMLElement} */
export const nodeLink = (id) => h("a.address", { href: nodeHref(id) }, id);

/** @type {(label: Child, onclick: (event: Event) => any, attributes?: Object) => HTMLElement} */
export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, label);

/** @type {(label: string, control: HTMLElement) => HTMLElement} */
export const field = (label, control) => h("label.field", {}, h("span", {}, label), control);

/** @type {(attributes: Object, options: [string, string][]) => HTMLElement} each option is a value and its label */
export const select = (attributes, options) =>
  h(
    "select",
    attributes,
    options.map(([value, label]) => h("option", { value }, label)),
  );

/** @type {(tag: string, submit: () => any, ...children: Child[]) => HTMLElement} */
export function form(tag, submit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return h(tag, { onsubmit }, children);
}

/** @type {(pairs: ([string, Child] | false)[]) => HTMLElement} */
export const facts = (pairs) =>
  h(
    "dl.facts",
    {},
    pairs.filter(Boolean).map(([name, value]) => h("div", {}, h("dt", {}, name), h("dd", {}, value))),
  );

/** @type {(fraction: number, label: string, tone?: Tone) => HTMLElement} */
export const bar = (fraction, label, tone) =>
  h("progress", { max: 1, value: fraction, "aria-label": label, "data-tone": tone });

/** @type {(tone: Tone, title: string, ...detail: Child[]) => HTMLElement} */
export const notice = (tone, title, ...detail) =>
  h(
    "div.notice",
    { "data-tone": tone, role: tone === "bad" ? "alert" : "status" },
    icon(tone === "good" ? "check" : "warning"),
    h("div", {}, h("strong", {}, title), " ", detail),
  );

/** @type {(symbol: string, title: string, hint: Child) => HTMLElement} */
export const empty = (symbol, title, hint) =>
  h("div.empty", {}, icon(symbol), h("strong", {}, title), h("p", {}, hint));

/** @type {(text?: string) => HTMLElement} */
export const loading = (text = "Loading…") => h("p.loading", { role: "status" }, text);

/** @type {(answer: {missing?: {name: string, reason: string}[]}) => Child} marks an answer that lacks some nodes */
export const partialNotice = ({ missing }) =>
  missing?.length > 0 &&
  notice(
    "warning",
    "Partial answer.",
    "Missing:",
    h(
      "ul",
      {},
      missing.map((each) => h("li", {}, `${each.name}: ${each.reason}`)),
    ),
  );
