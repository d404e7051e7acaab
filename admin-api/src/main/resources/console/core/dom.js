// Builds and updates elements. A string only ever becomes a text node, so no key, value or name can be markup.

/** @typedef {Node | string | number | false | null | undefined | Child[]} Child */

/**
 * An HTML element. An attribute that is false or missing is left out, and a function is an event handler.
 * @param {string} tag with its classes, such as "p.muted"
 * @param {Object<string, any>} [attributes]
 * @param {...Child} children
 * @returns {HTMLElement}
 */
export function h(tag, attributes = {}, ...children) {
  return build((name) => document.createElement(name), tag, attributes, children);
}

/**
 * As {@link h}, for SVG.
 * @param {string} tag
 * @param {Object<string, any>} [attributes]
 * @param {...Child} children
 * @returns {SVGElement}
 */
export function svg(tag, attributes = {}, ...children) {
  return build((name) => document.createElementNS("http://www.w3.org/2000/svg", name), tag, attributes, children);
}

/**
 * Makes a parent's content equal to the given one, and touches only what differs, so focus, selection and scroll
 * position last. Siblings are matched by `data-key`, or else by order. Of the handlers only `onclick` is carried over,
 * so fields, and parts that update themselves, belong outside a patched parent.
 * @param {Element} parent
 * @param {...Child} children
 */
export function patch(parent, ...children) {
  const old = byIdentity([...parent.childNodes]);
  const wanted = [...byIdentity(nodesOf(children))].map(([id, node]) =>
    old.has(id) ? update(old.get(id), node) : node,
  );
  const kept = new Set(wanted);
  old.forEach((node) => kept.has(node) || node.remove());
  wanted.forEach((node, index) => {
    // A node that is moved loses focus and selection, so the others give way to it.
    while (node.parentNode === parent && parent.childNodes[index] !== node && isInUse(node)) {
      parent.childNodes[index].remove();
    }
    if (parent.childNodes[index] !== node) parent.insertBefore(node, parent.childNodes[index] ?? null);
  });
}

function build(create, tag, attributes, children) {
  const [name, ...classes] = tag.split(".");
  const element = create(name);
  if (classes.length) element.classList.add(...classes);
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element[key] = value;
    else if (value !== false && value != null) element.setAttribute(key, value === true ? "" : value);
  }
  element.append(...nodesOf(children));
  return element;
}

function nodesOf(children) {
  return children
    .flat(Infinity)
    .filter((child) => child !== false && child != null && child !== "")
    .map((child) => (child instanceof Node ? child : document.createTextNode(child)));
}

function byIdentity(nodes) {
  const counts = new Map();
  return new Map(
    nodes.map((node) => {
      const kind = `${node.nodeName} ${node.classList?.[0]} ${node.dataset?.key}`;
      counts.set(kind, (counts.get(kind) ?? 0) + 1);
      return [`${counts.get(kind)} ${kind}`, node];
    }),
  );
}

function update(node, model) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (node.data !== model.data) node.data = model.data;
    return node;
  }
  for (const name of node.getAttributeNames()) {
    if (!model.hasAttribute(name)) node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) !== value) node.setAttribute(name, value);
  }
  node.onclick = model.onclick;
  patch(node, [...model.childNodes]);
  return node;
}

function isInUse(node) {
  return node.contains(document.activeElement) || node.contains(getSelection().anchorNode);
}
