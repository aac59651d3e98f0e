// Where the nodes of a tree go. Each hangs under the one that it extends, wherever the root is.

import {briefName, shorten, spell} from "./state.js";
/** @import {Env, State} from "./state.js" */

export const ROW = 68, RADIUS = 15;
const GAP = 14, LETTER = 8, SMALL_LETTER = 6.8;
/** If there are no more processes than this, the place of each is always shown. */
const FEW_PROCESSES = 3;
/** The room to the left of a node for the pointer that shows where a reroot has got to. */
const POINTER = 14;

/**
 * A box is an environment, or else stands for `folded` of them. x is at first relative to the box above.
 * The label is on the link above it. The title and the notes are beside it, and each note has a class.
 * @typedef {[text: string, kind: string]} Note
 * @typedef {{key: string, env: Env, folded: number, label: string, title: string, notes: Note[], below: Box[], x: number, y: number}} Box
 */

/**
 * How much is left out. Beside what matters, `across` idle branches and `down` links of a long run are left unfolded,
 * and either may be Infinity. A label or a title has at most `longest` letters.
 * @typedef {{across: number, down: number, longest: number}} Fit
 */

/** Returns the end that a link leaves, which holds its binding. The link is the one between env and the environment that it extends.
 * The answer is null if the first pass of a reroot has cut the link, and has yet to turn it. @param {Env} env */
export function linkOwner(env) {
  if (env.older && env.toward === env.older) return env;
  return env.older?.toward === env ? env.older : null;
}

/** @param {State} state @param {Env} env @param {number} longest */
function labelAbove(state, env, longest) {
  const owner = linkOwner(env);
  if (!owner) return "";
  const binding = shorten(spell(owner.binding), longest);
  if (state.turned.has(owner)) return binding || "no binding";
  return owner === env ? binding : `old ${binding}`;
}

/** Says what an environment is to the root, or to a reroot that is under way. @param {State} state @param {Env} env @returns {Note[]} */
function rootNotes({root, reroot}, env) {
  if (reroot?.pass) {
    return [
      [env === reroot.at ? `pass ${reroot.pass}` : "", "is-cursor"],
      [env === reroot.from ? "old root" : "", "is-root"],
      [env === reroot.to ? `holds ${shorten(spell(env.binding), 16)}` : "", "is-root"],
    ];
  }
  if (env === root) return [["root", "is-root"]];
  return reroot?.whole && env === reroot.from ? [["old root", "is-root"]] : [];
}

/** Returns the note for the current environment. It is shorter during a reroot, whose own notes need the room. @param {State} state */
function hereNote({processes, running, reroot}) {
  if (processes.size < 2) return "here";
  return reroot?.pass ? briefName(running) : `${briefName(running)} runs`;
}

/** Reports whether env and the one that it extends were made by one call, or by one PROG. @param {Env} env */
export const sharesMaker = ({older, call, binder}) => Boolean(older?.older) && older?.call === call && older.binder === binder;

/** @param {string[]} names */
const few = names => (names.length > 2 ? [names[0], `${names.length - 1} more`] : names).join(", ");

/** @param {State} state @param {Env} env @param {boolean} titled */
function notesOn(state, env, titled) {
  const others = [...state.processes].filter(([id, frame]) => frame.env === env && id !== state.running).map(([id]) => briefName(id));
  const over = !state.inProgress.has(env.call), closures = state.closuresOf(env), {step} = state;
  /** @type {Note[]} */
  const notes = [
    [titled ? "" : `part of ${shorten(state.maker(env).replace(/ \(.*/s, ""), 18)}`, ""],
    ...rootNotes(state, env),
    [env === state.here ? hereNote(state) : "", "is-here"],
    [titled && step.kind === "return" && step.call === env.call && !env.binder ? `returns ${shorten(step.value, 16)}` : "", "gives"],
    [few(others), "is-here"],
    [over && titled ? state.returned.has(env.call) ? "returned" : "ended" : "", ""],
    [closures.length ? `kept by ${few(closures)}` : over && state.keepers.has(env) ? "kept as an a-list" : "", "closure"],
  ];
  return notes.filter(([text]) => text);
}

/** Returns the boxes of the whole tree, the top level's first. The newest node of a call bears its title.
 * @param {State} state @param {number} longest */
function boxesOf(state, longest) {
  /** @type {Map<Env | null, Box>} */
  const boxes = new Map(), continued = new Set(state.envs.filter(sharesMaker).map(env => env.older));
  for (const env of state.envs) {
    const titled = !continued.has(env), label = labelAbove(state, env, longest);
    const title = titled ? shorten(state.maker(env), longest) : "";
    /** @type {Box} */
    const box = {key: String(env.id), env, folded: 0, label, title, notes: notesOn(state, env, titled), below: [], x: 0, y: 0};
    boxes.set(env, box);
    boxes.get(env.older)?.below.push(box);
  }
  return [...boxes.values()];
}

/** Counts some boxes and all below them. @param {Box[]} boxes */
function population(boxes) {
  const all = [...boxes];
  for (const box of all) all.push(...box.below);
  return all.length;
}

/** Puts one box in place of each long run of links, and of many branches, where nothing is happening.
 * @param {State} state @param {Box[]} boxes @param {Fit} fit */
function fold(state, boxes, {across, down}) {
  const {step, search, film, reroot, processes} = state, ends = reroot || step.kind === "leave" ? [step.env, step.parent] : [];
  const waiting = processes.size > FEW_PROCESSES ? [] : [...processes.values()].map(frame => frame.env.id);
  const named = [...ends, reroot?.from.id, reroot?.to.id, ...waiting, ...(step.holds ?? []).slice(0, 2).map(id => film.holders[id]?.env)];
  /** @param {Box} box @param {number} spared */
  const matters = (box, spared) => !box.env.toward || box.env === state.here || named.includes(box.env.id)
    || Boolean(search?.onLink) && linkOwner(box.env) === search?.onLink || spared > 2 && box.notes.some(([, kind]) => kind);
  const busy = new Set();
  for (const box of boxes.toReversed()) {
    if (matters(box, across) || box.below.some(lower => busy.has(lower))) busy.add(box);
  }
  /** @param {Box} first @param {number} folded @param {Box[]} below @returns {Box} */
  const standIn = (first, folded, below) => ({...first, key: `${first.key}+`, folded, below, label: "", title: `${folded} more`, notes: []});
  for (const box of boxes) {
    const idle = box.below.filter(lower => !busy.has(lower)).slice(0, -1 - across), [oldest] = idle;
    if (oldest && idle.length > 1) {
      box.below = [standIn(oldest, population(idle), []), ...box.below.filter(lower => !idle.includes(lower))];
    }
  }
  /** @param {Box} box */
  const abridge = box => {
    box.below = box.below.map(first => {
      const run = [];
      for (let next = first; next.below[0] && next.below.length === 1 && !matters(next, down); next = next.below[0]) run.push(next);
      const hidden = run.slice(down, run.length - down), [start] = hidden, above = run[down - 1];
      if (!start || hidden.length < 2) return first;
      const folded = standIn(start, hidden.length, hidden.at(-1)?.below ?? []);
      if (above) above.below = [folded];
      return above ? first : folded;
    });
    for (let lower of box.below) {
      while (lower.below[0] && lower.below.length === 1 && !matters(lower, down)) lower = lower.below[0];
      abridge(lower);
    }
  };
  if (boxes[0] && down < Infinity) abridge(boxes[0]);
}

/** Sets each x, as close as the outlines of the branches allow, with a box centred over those below.
 * @param {Box} box @returns {[number, number][]} how far the branch reaches to the left and right, in each row from the lowest */
function arrange(box) {
  /** @type {[number, number][]} */
  let outline = [];
  for (const lower of box.below) {
    const its = arrange(lower).reverse();
    lower.x = outline.length ? Math.max(...its.map(([left], row) => (outline[row]?.[1] ?? -Infinity) + GAP - left)) : 0;
    its.forEach(([left, right], row) => outline[row] = [outline[row]?.[0] ?? lower.x + left, lower.x + right]);
  }
  const middle = (box.below.at(-1)?.x ?? 0) / 2;
  for (const lower of box.below) lower.x -= middle;
  outline = outline.reverse().map(([left, right]) => [left - middle, right - middle]);
  const beside = Math.max(LETTER * box.title.length, SMALL_LETTER * box.notes.map(([text]) => text).join(", ").length);
  outline.push([-RADIUS - POINTER, Math.max(12 + LETTER * box.label.length, RADIUS + 10 + beside)]);
  return outline;
}

/** @typedef {{boxes: Box[], left: number, width: number, height: number}} Layout */

/** Lays out a tree. @param {State} state @param {Fit} fit @returns {Layout} */
export function layOut(state, fit) {
  const all = boxesOf(state, fit.longest), boxes = all.slice(0, 1);
  fold(state, all, fit);
  const outline = boxes.flatMap(arrange);
  for (const box of boxes) {
    for (const lower of box.below) {
      lower.x += box.x;
      lower.y = box.y + ROW;
      boxes.push(lower);
    }
  }
  const left = Math.min(...outline.map(row => row[0]));
  return {boxes, left, width: Math.max(...outline.map(row => row[1])) - left, height: (outline.length - 1) * ROW + 2 * RADIUS};
}
