// The tree and the calls at one step of a film. They are rebuilt from the start each time, so seeking cannot go wrong.

/**
 * What film.go writes. Environments, calls and holders are known by their numbers.
 * @typedef {"start" | "call" | "bind" | "adopt" | "enter" | "lookup" | "set" | "replace" | "close" | "return" | "leave"
 *   | "jump" | "error" | "switch" | "exit" | "shallow" | "home" | "carry" | "turn" | "exchange"} Kind
 * @typedef {{value: string, holds?: number[]}} Spelled a value as text, and the holders that it names
 * @typedef {{name: string, env: number}} Holder a closure; or, with no name, the a-list of an environment
 * @typedef {{name: string, arguments: string, holds?: number[], closure: number, caller: number, from: number}} Call
 *
 * @typedef {object} Facts
 * @property {Kind} kind
 * @property {number} process
 * @property {number} call the innermost call in progress, or 0; a reroot does not say
 * @property {number} here the current environment; a reroot does not say
 * @property {number} env the environment that is made or gone to; in a reroot, the end of the link that is nearer to the new root
 * @property {number} parent the environment that env extends, or the one that is left; in a reroot, the other end of the link
 * @property {string} [mode] the mode of binding from this step on, if the user has changed it
 * @property {number} [link] which link this is in its pass of a reroot, counting from 1
 * @property {number} [links] how many links the reroot has
 * @property {{read: string, writer: number, wrote: string}} [lost] another process's update, which this assignment overwrites unseen
 * @property {number} pair identifies a binding, and is 0 for a top-level value
 * @property {string} name of a variable or a closure, or the code of an error
 * @property {string} [binder] the form, such as PROG, that makes a binding with no call; or the form, such as LET, that a call stands for
 * @property {number} [abandoned] how many calls were left without returning
 * @property {boolean} [caught] an ERRORSET catches the error
 * @property {boolean} [late] the error came after the film was cut
 * @property {string} [detail] advice on an error, the function of a closure, or the value of a constant that hides a binding
 * @property {(Spelled & {name: string})[]} [constants] those that hold closures and have changed in this item; with no `holds`, one has ceased to
 *
 * @typedef {Facts & Spelled & {file: string, line: number, col: number}} Step
 * @typedef {{title: string, mode: string, cut: string, steps: Step[], calls: Call[], holders: Holder[],
 *   sources: Record<string, string[]>, output: {step: number, text: string}[]}} Film
 */

/**
 * An environment extends `older` by the binding `own`, for good. Its link leads `toward` the root, and carries `binding`.
 * @typedef {Spelled & {name: string, madeIn?: Env}} Binding
 * @typedef {{id: number, older: Env | null, own: Binding | null, call: number, binder: string,
 *   toward: Env | null, binding: Binding | null}} Env
 * @typedef {{binding: Binding | undefined, path: Env[], onLink: Env | null}} Search
 * @typedef {{call: number, env: Env}} Frame a call in progress, and the environment that it is in
 */

/**
 * The move of the root that is shown. Its `links` are known by their lower ends. If it is `whole`, just its result is shown.
 * `at` is where the algorithm has got to, and `pass` is 0 once it has finished.
 * @typedef {{from: Env, to: Env, links: Env[], whole: boolean, at: Env, pass: 0 | 1 | 2}} Reroot
 */

/** @param {number} id */
export const envName = id => `e${id}`;

/** @param {number} id */
export const processName = id => id ? `process ${id}` : "the main process";

/** Names a process where there is no room for "the main process". @param {number} id */
export const briefName = id => id ? processName(id) : "main";

/** @param {Binding | null | undefined} binding */
export const spell = binding => binding ? `${binding.name} = ${binding.value}` : "";

/** @param {Step | undefined} step */
export const isReroot = step => step?.links !== undefined;

/** Reports whether a step ends the first pass of a reroot. @param {Step} step */
export const isBetweenPasses = step => step.kind === "turn" && step.link === step.links;

/** @param {string} text @param {number} most */
export function shorten(text, most) {
  const letters = [...text];
  return letters.length > most ? letters.slice(0, most - 1).join("") + "…" : text;
}

/** Returns an environment and all that it extends, the newest first. @param {Env | null} env */
export function ancestry(env) {
  const all = [];
  for (; env; env = env.older) all.push(env);
  return all;
}

export class State {
  /** @type {Env} */
  top = {id: 0, older: null, own: null, call: 0, binder: "", toward: null, binding: null};
  /** The environment whose bindings are in the value cells. */
  root = this.top;
  /** The environments whose links the first pass has turned, and the second has yet to reach. @type {Set<Env>} */
  turned = new Set();
  /** @type {Map<string, Binding>} */
  cells = new Map();
  /** @type {Map<string, Binding>} */
  constants = new Map();
  /** The innermost frame of each process. @type {Map<number, Frame>} */
  processes = new Map();
  /** The calls that have returned a value. @type {Set<number>} */
  returned = new Set();
  /** What the last exchange moved. @type {{into: Binding, out: Binding} | null} */
  exchanged = null;
  /** The environments that the program still has a use for. @type {Set<Env>} */
  needed = new Set();
  /** What keeps each of them, apart from calls in progress. @type {Map<Env, Set<Holder>>} */
  keepers = new Map();
  #envs = new Map([[0, this.top]]);
  /** @type {Map<number, Binding>} */
  #pairs = new Map();
  /** @type {Map<string, Binding>} */
  #topLevel = new Map();
  /** The environment in which each call has all its variables bound. @type {Map<number, Env>} */
  #bound = new Map();
  /** Holders are numbered as they appear, so those up to this one exist. */
  #newestHolder = 0;
  /** The process that the last step ended, which is shown for that step still. */
  #ended = -1;

  /** @param {Film} film @param {number} index @param {boolean} whole the moves of the root since the program's last step are shown as one */
  constructor(film, index, whole) {
    this.film = film;
    const steps = film.steps.slice(0, index + 1), acted = steps.findLastIndex(step => !isReroot(step));
    for (const step of steps) if (!step.late) this.#apply(step);
    this.step = /** @type {Step} */ (steps.at(-1));
    /** The last step of the program's own. A reroot changes nothing that the program can see. */
    this.action = steps[acted] ?? this.step;
    this.before = steps.findLast((step, i) => i < acted && !isReroot(step));
    this.running = steps.findLast(step => !step.late && !isReroot(step))?.process ?? 0;
    /** The last step that has a place in the source. */
    this.placed = steps.findLast(step => step.line > 0 && !isReroot(step));
    this.mode = steps.findLast(step => step.mode)?.mode ?? film.mode;
    this.output = film.output.filter(part => part.step <= index).map(part => part.text).join("");
    this.stack = this.#stackOf(this.running);
    this.here = this.stack.at(-1)?.env ?? this.top;
    /** The environments whose bindings can be seen from here. */
    this.inSight = new Set(ancestry(this.here));
    const frames = [...this.processes.keys()].flatMap(id => this.#stackOf(id));
    this.inProgress = new Set(frames.map(frame => frame.call));
    this.search = this.step.kind === "lookup" || this.step.kind === "set" ? this.assoc(this.step.name, this.here) : null;
    this.reroot = isReroot(this.step) ? this.#rerootAt(index, steps.slice(acted + 1), whole) : null;
    this.#findNeeded(frames, film.steps.slice(acted));
    /** What is drawn, the oldest first: what is needed, and what the root is crossing or has yet to leave. */
    this.envs = this.#drawn(film.steps.slice(index));
  }

  /** What the step that is shown has exchanged, if it shows one exchange. */
  get justExchanged() {
    return this.reroot && !this.reroot.whole && this.step.kind !== "turn" ? this.exchanged : null;
  }

  /** @param {number} id */
  env(id) {
    return this.#envs.get(id) ?? this.top;
  }

  /** Returns a call as a doublet, such as FACT (3). @param {number} call */
  title(call) {
    const {name = "", arguments: list = ""} = this.film.calls[call] ?? {};
    return call ? `${name} ${list}` : "top level";
  }

  /** Returns what made an environment. @param {Env} env */
  maker({call, binder}) {
    if (!binder) return this.title(call);
    return call && binder === "PROG" ? `PROG in ${this.film.calls[call]?.name}` : binder;
  }

  /** Returns the names of the closures that keep an environment. @param {Env} env */
  closuresOf(env) {
    return [...this.keepers.get(env) ?? []].map(holder => holder.name).filter(Boolean).sort((a, b) => a.localeCompare(b, "en", {numeric: true}));
  }

  /** Baker's assoc, which also returns the environments whose links it searched.
   * @param {string} name @param {Env} env @returns {Search} */
  assoc(name, env) {
    const path = [];
    for (; env.toward; env = env.toward) {
      path.push(env);
      if (env.binding?.name === name) return {binding: env.binding, path, onLink: env};
    }
    return {binding: this.cells.get(name), path, onLink: null};
  }

  /** Returns the value that a variable has in an environment. It is what assoc finds, except in the middle of a reroot.
   * @param {string} name @param {Env} env */
  meaning(name, env) {
    const binding = ancestry(env).find(older => older.own?.name === name)?.own ?? this.#topLevel.get(name);
    return binding?.value ?? "UNBOUND";
  }

  /** Returns the value that assoc finds. @param {string} name @param {Env} env */
  answer(name, env) {
    return this.assoc(name, env).binding?.value ?? "UNBOUND";
  }

  /** Returns the lower end of the link that a step of a reroot changes. @param {Step} step */
  linkOf(step) {
    return this.env(Math.max(step.env, step.parent));
  }

  /** @param {number} index @param {Step[]} moves the steps since the program's last @param {boolean} whole @returns {Reroot} */
  #rerootAt(index, moves, whole) {
    const {kind, link = 1, links = 1, parent} = this.step;
    const crossings = moves.filter(step => step.kind !== "turn");
    if (whole && crossings.length > 1) {
      return {from: this.env(crossings[0]?.parent ?? 0), to: this.root, links: crossings.map(step => this.linkOf(step)), whole, at: this.root, pass: 0};
    }
    const start = index + 1 - link - (kind === "exchange" ? links : 0);
    const turns = this.film.steps.slice(start, start + links);
    const path = {from: this.env(turns.at(-1)?.parent ?? 0), to: this.env(turns[0]?.env ?? 0), links: turns.map(step => this.linkOf(step)), whole: false};
    if (kind === "turn") return {...path, at: this.env(parent), pass: 1};
    return {...path, at: this.root, pass: link < links ? 2 : 0};
  }

  /** Returns the frames of a process, the outermost first. @param {number} process */
  #stackOf(process) {
    const frames = [];
    for (let frame = this.processes.get(process); frame;) {
      frames.push(frame);
      const call = this.film.calls[frame.call];
      frame = frame.call && call ? {call: call.caller, env: this.env(call.from)} : undefined;
    }
    return frames.reverse();
  }

  /**
   * An environment is needed if a call is in it, or a value in the picture keeps it. A value may also be where the film
   * cannot see it, as on a property list or among the arguments so far, so whatever the rest of the film uses is needed too.
   * @param {Frame[]} frames @param {Step[]} rest
   */
  #findNeeded(frames, rest) {
    /** @type {(Env | null | undefined)[]} */
    const envs = [this.top, ...frames.flatMap(frame => [frame.env, this.#bound.get(frame.call)])];
    /** @param {number[]} holds */
    const keep = (holds = []) => {
      for (const id of holds) {
        const holder = this.film.holders[id], env = id && holder && this.#envs.get(holder.env);
        if (!holder || !env) continue;
        if (id <= this.#newestHolder) this.keepers.set(env, (this.keepers.get(env) ?? new Set()).add(holder));
        envs.push(env);
      }
    };
    for (const binding of [...this.#topLevel.values(), ...this.constants.values()]) keep(binding.holds);
    for (const id of this.inProgress) keep(this.#holdsOf(id));
    for (const step of rest.filter(step => !isReroot(step))) {
      keep(step.kind === "call" ? this.#holdsOf(step.call) : step.holds);
      for (const constant of step.constants ?? []) keep(constant.holds);
      envs.push(this.#envs.get(step.env), step.kind === "adopt" ? this.#envs.get(step.parent) : null);
    }
    for (const env of envs) {
      if (!env || this.needed.has(env)) continue;
      this.needed.add(env);
      envs.push(env.older);
      keep(env.own?.holds);
    }
  }

  /** @param {number} id */
  #holdsOf(id) {
    const {closure = 0, holds = []} = this.film.calls[id] ?? {};
    return [closure, ...holds];
  }

  /** @param {Step[]} rest starts with the step that is shown */
  #drawn(rest) {
    const end = rest.findIndex((step, i) => i > 0 && !isReroot(step)), crossed = rest.slice(0, end < 0 ? Infinity : end).filter(isReroot);
    const drawn = new Set(this.needed);
    for (const first of [this.root, ...this.reroot?.links ?? [], ...crossed.map(step => this.linkOf(step))]) {
      for (let env = /** @type {Env | null} */ (first); env && !drawn.has(env); env = env.older) drawn.add(env);
    }
    return [...drawn].sort((a, b) => a.id - b.id);
  }

  /** @param {string} name */
  #atTopLevel(name) {
    let binding = this.#topLevel.get(name);
    if (!binding) {
      binding = {name, value: "UNBOUND"};
      this.#topLevel.set(name, binding);
      this.cells.set(name, binding);
    }
    return binding;
  }

  /** @param {Step} step */
  #apply(step) {
    const {name, value, holds} = step, parent = this.env(step.parent), pair = this.#pairs.get(step.pair);
    switch (step.kind) {
      case "bind": case "adopt": {
        const own = pair ?? {name, value, holds}, binder = step.kind === "adopt" ? "an a-list" : step.binder ?? "";
        const env = {id: step.env, older: parent, own, call: step.call, binder, toward: parent, binding: own};
        this.#atTopLevel(name);
        this.#pairs.set(step.pair, own);
        this.#envs.set(env.id, env);
        own.madeIn ??= env;
        if (!binder && step.call) this.#bound.set(step.call, env);
        break;
      }
      case "lookup": case "set": case "replace":
        if (pair || step.kind !== "replace") Object.assign(pair ?? this.#atTopLevel(name), {value, holds});
        break;
      case "return":
        this.returned.add(step.call);
        break;
      case "home":
        for (const constant of step.constants ?? []) {
          if (constant.holds) this.constants.set(constant.name, constant);
          else this.constants.delete(constant.name);
        }
        break;
      case "turn":
        this.#turn(parent, this.env(step.env));
        return;
      case "exchange":
        this.#exchange(parent, this.env(step.env));
        return;
      case "carry":
        this.#turn(parent, this.env(step.env));
        this.#exchange(parent, this.env(step.env));
        return;
    }
    this.processes.delete(this.#ended);
    this.#ended = step.kind === "exit" ? step.process : -1;
    this.processes.set(step.process, {call: step.call, env: this.env(step.here)});
    this.#newestHolder = Math.max(this.#newestHolder, ...holds ?? [], ...this.#holdsOf(step.call));
  }

  /** One round of the first pass of Baker's Fig. 4. The pass has come to env from below. @param {Env} env @param {Env} below */
  #turn(env, below) {
    if (below.toward === env) below.toward = null; // Only the new root still points upward.
    env.toward = below;
    this.turned.add(env);
  }

  /** One round of the second pass. The value cells change from the bindings of env to those of below. @param {Env} env @param {Env} below */
  #exchange(env, below) {
    const into = /** @type {Binding} */ (below.binding), out = /** @type {Binding} */ (this.cells.get(into.name));
    env.binding = out;
    this.cells.set(into.name, into);
    if (!below.toward) below.binding = null;
    this.turned.delete(env);
    this.root = below;
    this.exchanged = {into, out};
  }
}

/** Returns where the atom or the bracketed form ends that starts at `from`. @param {string} text @param {number} from */
export function formEnd(text, from) {
  let end = from;
  for (let depth = 0; end < text.length; end++) {
    const char = text.charAt(end);
    if ("([".includes(char)) depth++;
    else if (depth === 0 && /[\s)\];,]/.test(char)) break;
    else if (")]".includes(char) && --depth === 0) return end + 1;
  }
  return end;
}
