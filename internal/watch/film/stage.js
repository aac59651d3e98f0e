// The picture of the tree, which fits itself to its pane until it is zoomed or dragged.

import {add, addButton, classes, draw, mayAnimate, write} from "./dom.js";
import {RADIUS, ROW, layOut, linkOwner, sharesMaker} from "./layout.js";
import {envName, spell} from "./state.js";
/** @import {Box, Fit, Layout} from "./layout.js" */
/** @import {State} from "./state.js" */

const MARGIN = 10, LEGIBLE = 0.76, LARGEST = 1.15, GLIDE_MS = 260, MOST_TO_GLIDE = 150;

/** @typedef {{x: number, y: number}} Point */
/** @typedef {Point & {scale: number}} View */

/** @param {number} from @param {number} to @param {number} part */
const between = (from, to, part) => from + (to - from) * part;

export class Stage {
  /** @type {State | null} */
  #state = null;
  /** As they are on the screen now. @type {Map<string, Point>} */
  #places = new Map();
  /** @type {View} */
  #view = {x: 0, y: 0, scale: 1};
  #fitting = true;
  #frame = 0;

  /** @param {Element} parent */
  constructor(parent) {
    const whole = add(parent, "div", {class: "tree"}), tools = add(whole, "div", {class: "zoom"});
    add(tools, "h2", {}, "Environments");
    this.pane = add(whole, "div", {class: "stage"});
    this.svg = draw(this.pane, "svg", {role: "img", "aria-label": "The environment tree"});
    this.picture = draw(this.svg, "g");
    addButton(tools, "+", "Zoom in", () => this.zoom(1.25));
    addButton(tools, "−", "Zoom out", () => this.zoom(0.8));
    addButton(tools, "Fit", "Fit the tree to the pane", () => this.fit());
    this.unfolded = addButton(tools, "All", "Show all the nodes, with nothing folded", () => {
      this.unfolded.ariaPressed = String(this.unfolded.ariaPressed !== "true");
      this.fit();
    });
    this.unfolded.ariaPressed = "false";
    new ResizeObserver(() => this.#state && this.show(this.#state, false)).observe(this.pane);
    this.svg.addEventListener("wheel", event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const pane = this.svg.getBoundingClientRect();
      this.zoom(event.deltaY < 0 ? 1.1 : 1 / 1.1, {x: event.clientX - pane.left, y: event.clientY - pane.top});
    }, {passive: false});
    this.svg.addEventListener("pointerdown", event => this.svg.setPointerCapture(event.pointerId));
    this.svg.addEventListener("pointermove", event => {
      if (this.svg.hasPointerCapture(event.pointerId)) this.#look({...this.#view, x: this.#view.x + event.movementX, y: this.#view.y + event.movementY}, false);
    });
  }

  /** @param {number} factor @param {Point} about */
  zoom(factor, about = {x: this.pane.clientWidth / 2, y: this.pane.clientHeight / 2}) {
    const {x, y, scale} = this.#view;
    this.#look({x: between(about.x, x, factor), y: between(about.y, y, factor), scale: scale * factor}, false);
  }

  fit() {
    this.#fitting = true;
    if (this.#state) this.show(this.#state, false);
  }

  /** @param {View} view @param {boolean} fitting */
  #look(view, fitting) {
    [this.#view, this.#fitting] = [view, fitting];
    this.picture.setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
  }

  /** @param {Layout} layout */
  #scaleFor(layout) {
    const {clientWidth, clientHeight} = this.pane;
    return Math.max(Math.min((clientWidth - 2 * MARGIN) / layout.width, (clientHeight - 2 * MARGIN) / layout.height, LARGEST), 0.01);
  }

  /** Folds as little as leaves the tree legible. If it is still too large, the view follows the action. @param {State} state */
  #compose(state) {
    const all = this.unfolded.ariaPressed === "true";
    const width = this.pane.clientWidth - 2 * MARGIN, height = this.pane.clientHeight - 2 * MARGIN, fit = {across: Infinity, down: Infinity, longest: 40};
    let layout = layOut(state, fit);
    /** @param {keyof Fit} limit @param {number[]} values @param {() => boolean} tooLarge */
    const tighten = (limit, values, tooLarge) => {
      for (const value of values) if (tooLarge()) layout = layOut(state, Object.assign(fit, {[limit]: value}));
    };
    tighten("longest", [24], () => layout.width > width);
    if (!all) {
      tighten("longest", [18], () => layout.width * LEGIBLE > width);
      tighten("across", [4, 2, 1, 0], () => layout.width * LEGIBLE > width);
      tighten("down", [4, 2, 1, 0], () => layout.height * LEGIBLE > height);
    }
    const scale = Math.max(this.#scaleFor(layout), all ? 0 : LEGIBLE);
    const focus = state.reroot?.at ?? state.here, box = layout.boxes.find(box => box.env === focus);
    /** @param {number} pane @param {number} from @param {number} size @param {number} at */
    const offset = (pane, from, size, at) => size * scale <= pane - MARGIN ? (pane - size * scale) / 2 - from * scale
      : Math.max(Math.min(pane / 2 - at * scale, MARGIN - from * scale), pane - MARGIN - (from + size) * scale);
    const x = offset(this.pane.clientWidth, layout.left, layout.width, box?.x ?? 0);
    // The top level stays at the top, so that the tree does not shift as it grows.
    return {layout, view: {x, y: Math.min(offset(this.pane.clientHeight, -RADIUS, layout.height, box?.y ?? 0), 2 * MARGIN + RADIUS * scale), scale}};
  }

  /** @param {State} state @param {boolean} gliding */
  show(state, gliding) {
    const {layout, view} = this.#compose(state), before = this.#places, from = this.#view, start = performance.now();
    const glides = gliding && mayAnimate() && layout.boxes.length <= MOST_TO_GLIDE;
    const frame = () => {
      const part = glides ? Math.sin(Math.min((performance.now() - start) / GLIDE_MS, 1) * Math.PI / 2) : 1;
      this.#places = new Map(layout.boxes.map(box => {
        const old = before.get(box.key) ?? box;
        return [box.key, {x: between(old.x, box.x, part), y: between(old.y, box.y, part)}];
      }));
      if (this.#fitting) this.#look({x: between(from.x, view.x, part), y: between(from.y, view.y, part), scale: between(from.scale, view.scale, part)}, true);
      this.#paint(state, layout.boxes);
      if (part < 1) this.#frame = requestAnimationFrame(frame);
    };
    this.#state = state;
    cancelAnimationFrame(this.#frame);
    frame();
  }

  /** @param {Box} box @returns {Point} */
  #placeOf(box) {
    return this.#places.get(box.key) ?? box;
  }

  /** @param {State} state @param {Box[]} boxes */
  #paint(state, boxes) {
    this.picture.replaceChildren();
    const bands = draw(this.picture, "g");
    for (const box of boxes) {
      for (const lower of box.below) {
        const from = this.#placeOf(box), to = this.#placeOf(lower);
        if (sharesMaker(lower.env) && !box.folded && !lower.folded) draw(bands, "path", {class: "band", d: `M${from.x} ${from.y} L${to.x} ${to.y}`});
        this.#paintLink(state, from, lower);
      }
    }
    for (const box of boxes) this.#paintNode(state, box);
  }

  /** @param {State} state @param {Box} box */
  #paintNode(state, box) {
    const {env, folded, title, notes} = box, {x, y} = this.#placeOf(box), here = env === state.here, kept = state.closuresOf(env).length > 0;
    const failed = here && state.step.kind === "error" && !state.step.late;
    const kind = folded ? "folded" : classes({node: true, root: env === state.root, here, failed, dead: !state.needed.has(env), kept});
    const g = draw(this.picture, "g", {class: kind, transform: `translate(${x} ${y})`}), left = RADIUS + 9, apart = title && notes.length ? 8 : 0;
    draw(g, "circle", {r: RADIUS});
    if (state.reroot?.pass && state.reroot.at === env && !folded) draw(g, "path", {class: "cursor", d: `M${-RADIUS - 2} 0 l-13 -8 v16 z`});
    if (kept && !folded) draw(g, "circle", {class: "ring", r: RADIUS + 4});
    draw(g, "text", {class: classes({id: true, long: env.id > 99 && !folded})}, folded ? "⋮" : envName(env.id));
    if (!folded) draw(g, "title", {}, state.maker(env));
    write(draw(g, "text", {class: "name", x: left, y: -apart}), title);
    const line = draw(g, "text", {class: "note", x: left, y: apart});
    notes.forEach(([text, kind], i) => {
      if (i > 0) line.append(", ");
      draw(line, "tspan", {class: kind}, text);
    });
  }

  /** A link curves out to its column, and then runs straight down beside its label. @param {State} state @param {Point} above @param {Box} box */
  #paintLink(state, above, box) {
    const {step, search, inSight, reroot} = state, {env} = box, {x, y} = this.#placeOf(box), owner = linkOwner(env);
    const crossed = reroot?.links.includes(env), moving = crossed && (reroot?.whole || !box.folded && state.linkOf(step) === env);
    const use = owner ? {turned: state.turned.has(owner), searched: search?.path.includes(owner), found: search?.onLink === owner} : {cut: true};
    const g = draw(this.picture, "g", {class: classes({link: true, seen: inSight.has(env), crossed, moving, ...use})});
    const top = above.y + RADIUS, middle = y - ROW / 2 + 4, bend = Math.max(middle - 8, top);
    draw(g, "path", {class: "line", d: `M${above.x} ${top} C${above.x} ${bend} ${x} ${top} ${x} ${bend} V${y - RADIUS}`});
    if (!owner?.toward) return;
    draw(g, "path", {class: "head", d: owner === env ? `M${x} ${middle - 7} l-6 12 h12 z` : `M${x} ${middle + 7} l-6 -12 h12 z`});
    if (!box.label) return;
    write(draw(g, "text", {x: x + 12, y: middle}), box.label);
    draw(g, "title", {}, `${envName(owner.id)} → ${envName(owner.toward.id)}: ${spell(owner.binding) || box.label}`);
  }
}
