// Making elements. All that comes from a program goes in as text.

/** @typedef {Record<string, string | number>} Attributes */

/** @template {Element} E @param {Element} parent @param {E} element @param {Attributes} attributes @param {string} text */
function fill(parent, element, attributes, text) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return parent.appendChild(element);
}

/** Appends an HTML element.
 * @template {keyof HTMLElementTagNameMap} Tag @param {Element} parent @param {Tag} tag @param {Attributes} attributes */
export const add = (parent, tag, attributes = {}, text = "") => fill(parent, document.createElement(tag), attributes, text);

/** Appends an SVG element.
 * @template {keyof SVGElementTagNameMap} Tag @param {Element} parent @param {Tag} tag @param {Attributes} attributes */
export const draw = (parent, tag, attributes = {}, text = "") =>
  fill(parent, document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, text);

/** Appends text in which closures stand out, in the colour that marks their environments.
 * @template {Element} E @param {E} parent @param {string} text */
export function write(parent, text) {
  text.split(/(λ\d+(?:→e\d+)?|a-list→e\d+)/).forEach((part, i) => {
    if (i % 2 === 0) parent.append(part);
    else if (parent instanceof SVGElement) draw(parent, "tspan", {class: "closure"}, part);
    else add(parent, "span", {class: "closure"}, part);
  });
  return parent;
}

/** @param {Element} parent @param {string} text @param {string} purpose @param {() => void} action */
export function addButton(parent, text, purpose, action) {
  const button = add(parent, "button", {type: "button", title: purpose, "aria-label": purpose}, text);
  button.addEventListener("click", action);
  return button;
}

/** Returns the names that are set. @param {Record<string, boolean | undefined>} names */
export const classes = names => Object.keys(names).filter(name => names[name]).join(" ");

export const mayAnimate = () => !matchMedia("(prefers-reduced-motion: reduce)").matches;
