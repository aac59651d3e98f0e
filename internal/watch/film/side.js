// One film's part of the screen: its caption, its tree, and the lists beside the tree.

import {caption, footnote} from "./caption.js";
import {add, mayAnimate, write} from "./dom.js";
import {Stage} from "./stage.js";
import {spell} from "./state.js";
import {listCalls, listCells, tabulate} from "./tables.js";
/** @import {State} from "./state.js" */

const FLIGHT_MS = 650;

export class Side {
  /** @type {State | null} */
  #state = null;

  /** @param {Element} parent @param {string} mode */
  constructor(parent, mode) {
    this.element = add(parent, "div", {class: "side", role: "group", "aria-label": `The ${mode} mode`});
    this.heading = add(this.element, "p", {class: "caption", tabindex: 0});
    this.mode = add(this.heading, "b", {title: "The mode of binding"}, mode);
    this.caption = add(this.heading, "span", {role: "status"});
    this.aside = add(this.heading, "small");
    this.rule = add(this.aside, "span");
    this.example = add(this.aside, "span", {class: "example"});
    this.aside.append(".");
    this.stage = new Stage(this.element);
    const calls = add(this.element, "div", {class: "calls"}), tables = add(this.element, "div", {class: "tables", tabindex: 0});
    add(calls, "h2", {}, "Calls in progress");
    this.stack = add(calls, "ol", {class: "stack", tabindex: 0});
    add(tables, "h2", {}, "Value cells").title = "They hold the bindings of the root.";
    this.cells = add(tables, "div", {class: "cells", tabindex: 0});
    add(tables, "h2", {}, "What each sees").title = "The value of each variable in each environment, which is assoc[v; a]. No reroot changes it.";
    this.table = add(add(tables, "div"), "table", {class: "assoc"});
    new ResizeObserver(() => this.#state && this.#list(this.#state)).observe(this.element);
  }

  /** @param {State} state @param {boolean} advanced by just this step @param {string} ending */
  show(state, advanced, ending) {
    const exchanged = state.justExchanged, note = footnote(state);
    this.#state = state;
    this.mode.textContent = state.mode;
    this.heading.classList.toggle("failed", state.step.kind === "error" || state.step.lost !== undefined);
    this.caption.replaceChildren();
    write(this.caption, state.step.kind === "start" && ending ? ending : `${caption(state).replaceAll("….", "…")} ${ending}`);
    this.aside.hidden = !note;
    this.rule.textContent = note?.rule ?? "";
    this.example.textContent = note?.example ?? "";
    this.stage.show(state, advanced);
    this.#list(state);
    const cell = this.cells.querySelector(".moving"), node = this.stage.svg.querySelector(".root"), label = this.stage.svg.querySelector(".moving text") ?? node;
    if (advanced && exchanged && cell && node && label && mayAnimate()) {
      this.#fly(spell(exchanged.into), node, cell);
      this.#fly(spell(exchanged.out), cell, label);
    }
  }

  /** @param {State} state */
  #list(state) {
    listCalls(this.stack, state);
    listCells(this.cells, state);
    tabulate(this.table, state);
  }

  /** @param {string} text @param {Element} from @param {Element} to */
  #fly(text, from, to) {
    const flyer = add(this.element, "span", {class: "cell flying", "aria-hidden": "true"}, text), origin = flyer.getBoundingClientRect();
    const stops = [from, to].map(end => end.getBoundingClientRect()).map(end => ({translate: `${end.x - origin.x}px ${end.y - origin.y}px`}));
    flyer.animate(stops, {duration: FLIGHT_MS, easing: "ease-in-out"}).addEventListener("finish", () => flyer.remove());
  }
}
