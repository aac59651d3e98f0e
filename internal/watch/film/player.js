// Plays a film, or films of one program side by side.

import {add, addButton} from "./dom.js";
import {Side} from "./side.js";
import {State, formEnd, isReroot} from "./state.js";
import {frameOfStep, isUnderWay, timeline} from "./timeline.js";
/** @import {Stage} from "./stage.js" */
/** @import {Film, Step} from "./state.js" */

const STEP_MS = 1100, SPEEDS = [0.5, 1, 2, 4, 8];
/** How many lines of the source are shown on each side of a step's own. */
const CONTEXT = 100;

/** @param {Step | undefined} step */
const isError = step => step?.kind === "error";

export class Player {
  /** @type {Film[]} */
  #films = [];
  /** @type {Side[]} */
  #sides = [];
  /** @type {number[][]} */
  #frames = [];
  #at = 0;
  #timer = 0;
  #ending = "";
  /** Is told of each step that is shown. @type {(state: State) => void} */
  shown = () => undefined;

  /** @param {HTMLElement} element is filled, and takes the keys */
  constructor(element) {
    element.classList.add("film");
    const controls = add(element, "div", {class: "controls"});
    addButton(controls, "←", "Step back", () => this.#step(-1));
    this.playButton = addButton(controls, "Play", "Play or pause", () => this.#play());
    addButton(controls, "→", "Step forward", () => this.#step(1));
    this.speed = add(controls, "select", {title: "Speed of Play", "aria-label": "Speed of Play"});
    for (const speed of SPEEDS) add(this.speed, "option", {value: speed}, `${speed}×`);
    this.speed.value = "1";
    this.speed.addEventListener("change", () => this.#timer && this.#startTimer());
    this.toReroot = addButton(controls, "Reroot", "Go to the next reroot", () => this.#toNext(isReroot));
    this.passes = addButton(controls, "Passes", "Show both passes of a reroot, and not just its result", () => this.#togglePasses());
    this.showsPasses = true;
    this.toError = addButton(controls, "Error", "Go to the next error", () => this.#toNext(isError));
    this.toError.className = "to-error";
    this.slider = add(controls, "input", {type: "range", min: 0, max: 0, value: 0, "aria-label": "Step"});
    this.slider.addEventListener("input", () => this.#slide(this.slider.valueAsNumber));
    this.counter = add(controls, "span", {class: "counter"});
    const source = add(element, "div", {class: "source"});
    this.where = add(source, "h2");
    this.source = add(source, "pre", {tabindex: 0});
    new ResizeObserver(() => this.#scrollToMark()).observe(this.source);
    this.sides = add(element, "div", {class: "sides"});
    const printed = add(element, "div", {class: "printed"});
    add(printed, "h2", {}, "Output so far");
    this.output = add(printed, "pre", {tabindex: 0});
    element.addEventListener("keydown", event => this.#press(event));
  }

  /** @param {Film[]} films @param {boolean} goingOn they are longer films of the same run */
  load(films, goingOn = false) {
    this.sides.replaceChildren();
    this.sides.classList.toggle("several", films.length > 1);
    [this.#films, this.#frames] = [films, timeline(films)];
    this.#sides = films.map(film => new Side(this.sides, film.mode));
    this.slider.max = String(this.#frames.length - 1);
    this.toReroot.hidden = !films.some(film => film.steps.some(isReroot));
    this.passes.hidden = !this.#frames.some(frame => isUnderWay(films, frame));
    this.toError.hidden = !films[0]?.steps.some(isError);
    this.#ending = this.#frames.length > 1 ? "The end." : "Nothing has been evaluated yet.";
    this.#pause();
    this.#show(goingOn ? this.#at : 0, false);
  }

  /** The number of the step that is shown, as `seek` takes it. */
  get at() {
    return this.#at;
  }

  /** Says at the last step why there are no more yet. @param {string} text */
  set ending(text) {
    this.#ending = text;
    this.#show(this.#at, false);
  }

  /** If this is false, the frames in which the root is still on its way are passed over. */
  get showsPasses() {
    return this.passes.ariaPressed === "true";
  }

  set showsPasses(shows) {
    this.passes.ariaPressed = String(shows);
  }

  #togglePasses() {
    this.showsPasses = !this.showsPasses;
    this.#show(this.#at, false);
  }

  /** Returns the first frame from the given one that is not passed over. @param {number} frame @param {number} direction */
  #shownFrom(frame, direction) {
    while (!this.showsPasses && isUnderWay(this.#films, this.#frames[frame] ?? [])) frame += direction;
    return frame;
  }

  /** @param {number} direction */
  #step(direction) {
    this.#pause();
    this.#show(this.#shownFrom(this.#at + direction, direction), direction > 0);
  }

  /** Follows the slider. It goes on past the frames that are passed over, in the direction that the slider moved. @param {number} frame */
  #slide(frame) {
    const direction = frame < this.#at ? -1 : 1;
    this.seek(this.#shownFrom(frame, direction));
  }

  /** @param {number} frame */
  seek(frame) {
    this.#pause();
    this.#show(frame, false);
  }

  /** Goes to just this frame, even if the passes must be shown for that. @param {number} frame */
  open(frame) {
    if (this.#shownFrom(frame, 1) !== frame) this.showsPasses = true;
    this.seek(frame);
  }

  /** Opens the frame that the `step` of an older link stands for. @param {number} step */
  openStep(step) {
    this.open(frameOfStep(this.#films, step));
  }

  /** Goes to the first step that passes a test, if any does. @param {(step: Step, index: number) => boolean} wanted */
  find(wanted) {
    const step = this.#films[0]?.steps.findIndex(wanted);
    this.open(this.#frames.findIndex(([first]) => first === step));
  }

  /** @param {number} frame @param {boolean} advanced */
  #show(frame, advanced) {
    const last = this.#frames.length - 1, before = this.#frames[this.#at];
    this.#at = this.#shownFrom(Math.max(0, Math.min(frame, last)), 1);
    const steps = this.#frames[this.#at] ?? [], states = this.#films.map((film, i) => new State(film, steps[i] ?? 0, !this.showsPasses));
    const ending = this.#at < last ? "" : this.#films.find(film => film.cut)?.cut ?? this.#ending;
    states.forEach((state, i) => this.#sides[i]?.show(state, advanced && steps[i] !== before?.[i], ending));
    this.counter.textContent = `${this.#at} of ${last}`;
    this.slider.valueAsNumber = this.#at;
    if (this.#at === last) this.#pause();
    if (!states[0]) return;
    this.output.textContent = states[0].output;
    this.output.scrollTop = this.output.scrollHeight;
    this.#showSource(states[0]);
    this.shown(states[0]);
  }

  /** @param {State} state */
  #showSource({film, placed, step}) {
    const lines = placed && film.sources[placed.file];
    const {scrollTop} = this.source;
    this.where.textContent = lines ? `${placed.file}, line ${placed.line}` : "Source";
    if (!lines) return this.source.replaceChildren(Object.values(film.sources)[0]?.slice(0, CONTEXT).join("\n") ?? "");
    const first = Math.max(placed.line - 1 - CONTEXT, 0), text = lines.slice(first, placed.line + CONTEXT).join("\n");
    const earlier = [...lines.slice(first, placed.line - 1), [...lines[placed.line - 1] ?? ""].slice(0, placed.col - 1).join("")];
    const from = earlier.join("\n").length, to = formEnd(text, from);
    this.source.replaceChildren(text.slice(0, from));
    add(this.source, "mark", {class: isError(step) ? "failed" : ""}, text.slice(from, to));
    this.source.append(text.slice(to));
    this.source.scrollTop = scrollTop;
    this.#scrollToMark();
  }

  #scrollToMark() {
    const [start] = this.source.querySelector("mark")?.getClientRects() ?? [], pane = this.source.getBoundingClientRect();
    if (!start) return;
    const top = start.top - pane.top, room = this.source.clientHeight - start.height;
    if (top < start.height || top > room - start.height) this.source.scrollTop += top - room / 2;
    this.source.scrollLeft += Math.min(start.left - pane.left - 24, start.right - pane.right + 60);
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.playButton.textContent = "Play";
  }

  #play() {
    if (this.#timer) return this.#pause();
    if (this.#at === this.#frames.length - 1) this.#show(0, false);
    this.playButton.textContent = "Pause";
    this.#startTimer();
  }

  #startTimer() {
    const speed = Number(this.speed.value), animated = speed <= 2; // At higher speeds one movement would run into the next.
    clearInterval(this.#timer);
    this.#timer = setInterval(() => this.#show(this.#at + 1, animated), STEP_MS / speed);
  }

  /** @param {number} by */
  #changeSpeed(by) {
    this.speed.selectedIndex = Math.max(0, Math.min(this.speed.selectedIndex + by, SPEEDS.length - 1));
    if (this.#timer) this.#startTimer();
  }

  /** Goes to where some steps next start, or else to where they first do. @param {(step: Step | undefined) => boolean} wanted */
  #toNext(wanted) {
    /** @param {number} frame */
    const has = frame => this.#films.some((film, i) => wanted(film.steps[this.#frames[frame]?.[i] ?? 0]));
    const starts = [...this.#frames.keys()].filter(frame => has(frame) && (wanted === isError || !has(frame - 1)));
    this.seek(starts.find(frame => frame > this.#at) ?? starts[0] ?? this.#at);
  }

  /** @param {KeyboardEvent} event */
  #press(event) {
    /** @param {(stage: Stage) => void} action */
    const onStages = action => () => this.#sides.forEach(side => action(side.stage));
    const action = new Map(Object.entries({
      "arrowleft": () => this.#step(-1), "arrowright": () => this.#step(1), "home": () => this.seek(0), "end": () => this.seek(Infinity),
      " ": () => this.#play(), "r": () => this.#toNext(isReroot), "e": () => this.#toNext(isError),
      "p": () => this.#togglePasses(), "<": () => this.#changeSpeed(-1), ">": () => this.#changeSpeed(1),
      "+": onStages(stage => stage.zoom(1.25)), "-": onStages(stage => stage.zoom(0.8)), "0": onStages(stage => stage.fit()),
    })).get(event.key.toLowerCase());
    const pressesControl = event.key === " " && (event.target instanceof HTMLButtonElement || event.target instanceof HTMLSelectElement);
    if (!action || event.ctrlKey || event.metaKey || event.altKey || pressesControl) return;
    event.preventDefault();
    action();
  }
}
