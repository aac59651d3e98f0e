// The lists beside the tree: the calls in progress, the value cells, and what each environment sees.

import {add, classes, write} from "./dom.js";
import {briefName, envName, processName, spell} from "./state.js";
/** @import {Env, Frame, State} from "./state.js" */

/** In pixels. */
const FRAME_HEIGHT = 25, FIRST_COLUMN = 40, NARROWEST_COLUMN = 30, COLUMN_WIDTH = 56, LETTER_WIDTH = 7.3, PADDING = 10;
const TABLE_ROWS = 40, OTHER_PROCESSES = 3;

/** @param {Element} list @param {State} state @param {Frame} frame */
function addFrame(list, state, frame) {
  const {step} = state, innermost = frame === state.stack.at(-1), hidden = !state.inSight.has(frame.env);
  const failed = innermost && step.kind === "error" && !step.late, title = frame.call || !state.running ? state.title(frame.call) : processName(state.running);
  const row = add(list, "li", {class: classes({here: innermost, hidden, failed}), title});
  write(add(row, "code"), title);
  add(row, "span", {class: "in"}, `in ${envName(frame.env.id)}`);
  if (hidden) add(row, "small", {}, "bindings out of sight");
  if (failed) add(row, "small", {}, "fails");
  if (innermost && step.kind === "return") write(add(row, "small", {class: "gives", title: step.value}, "returns "), step.value);
}

/** Lists the calls of the running process. They grow downward, as the tree does. @param {HTMLElement} list @param {State} state */
export function listCalls(list, state) {
  const {stack} = state, rows = Math.max(Math.floor(list.clientHeight / FRAME_HEIGHT) - 1, 4);
  const others = rows > 5 ? [...state.processes].filter(([id]) => id !== state.running) : [], listed = others.slice(0, OTHER_PROCESSES);
  const room = Math.max(rows - listed.length, 4);
  const outer = room > 5 ? 2 : 1, folded = stack.length > room ? stack.length - room + 1 : 0;
  list.replaceChildren();
  for (const [id, {call, env}] of listed) {
    add(list, "li", {class: "aside"}, `${briefName(id)} waits in ${envName(env.id)}${call ? `, in ${state.title(call)}` : ""}`);
  }
  if (others.length > listed.length) add(list, "li", {class: "aside"}, `${others.length - listed.length} more wait`);
  stack.forEach((frame, i) => {
    if (folded && i === outer) add(list, "li", {class: "aside"}, `⋮ ${folded} more calls`);
    if (i < outer || i >= outer + folded) addFrame(list, state, frame);
  });
  list.scrollTop = list.scrollHeight;
}

/** Lists the value cells that have values or are in use, and the constants that hold closures. @param {HTMLElement} list @param {State} state */
export function listCells(list, state) {
  const into = state.justExchanged?.into;
  list.replaceChildren();
  for (const binding of state.cells.values()) {
    const moving = binding === into, found = binding === state.search?.binding, none = binding.value === "UNBOUND";
    if (moving || found || !none) write(add(list, "span", {class: classes({cell: true, moving, found, none}), title: spell(binding)}), spell(binding));
  }
  for (const constant of state.constants.values()) write(add(list, "span", {class: "cell constant", title: spell(constant)}, "constant "), spell(constant));
  if (!list.firstChild) add(list, "span", {class: "aside"}, "All are empty.");
  const used = list.querySelector(".moving, .found");
  if (used instanceof HTMLElement) list.scrollTop = used.offsetTop + used.offsetHeight - list.clientHeight;
}

/** Returns the variables that have values somewhere, but no more than there is room for.
 * @param {State} state @param {Env[]} envs @param {number} width */
function columnsOf(state, envs, width) {
  const bound = [...state.inSight, ...envs].flatMap(env => env.own?.name ?? []), all = [...state.cells.keys()];
  const used = state.action.kind === "lookup" || state.action.kind === "set" ? [state.action.name] : [];
  const wanted = [...new Set([...used, ...bound, ...all.filter(name => state.meaning(name, state.top) !== "UNBOUND")])];
  const values = [...envs.map(env => env.own?.value ?? ""), ...all.map(name => state.meaning(name, state.top))];
  const texts = [...wanted, ...values.filter(value => value !== "UNBOUND")];
  const needs = Math.max(NARROWEST_COLUMN, ...texts.map(text => text.length * LETTER_WIDTH + PADDING));
  const chosen = wanted.slice(0, Math.max(Math.floor((width - FIRST_COLUMN) / Math.min(needs, COLUMN_WIDTH)), 1));
  return {names: all.filter(name => chosen.includes(name)), omitted: wanted.length - chosen.length};
}

/** @param {string} value */
const dotted = value => value === "UNBOUND" ? "·" : value;

/** Fills in the value of each variable in each environment. The table is as wide as its pane, however long the values are.
 * @param {HTMLElement} table @param {State} state */
export function tabulate(table, state) {
  const all = [...state.needed].sort((a, b) => b.id - a.id), envs = all.filter((env, i) => i < TABLE_ROWS || env === state.here);
  const {names, omitted} = columnsOf(state, envs, table.parentElement?.clientWidth ?? 0);
  table.replaceChildren();
  const left = [omitted && `${omitted} more variable${omitted > 1 ? "s" : ""}`, all.length > envs.length && `${all.length - envs.length} older environments`].filter(Boolean);
  if (left.length > 0) add(table, "caption", {}, `and ${left.join(", and ")}`);
  if (names.length === 0) return void add(table, "caption", {}, "No variable has a value.");
  const head = add(table, "tr");
  for (const name of ["in", ...names]) add(head, "th", {scope: "col", title: name}, name);
  for (const env of envs) {
    const row = add(table, "tr", {class: classes({here: env === state.here})});
    add(row, "th", {scope: "row", title: state.maker(env)}, envName(env.id));
    for (const name of names) {
      const value = state.answer(name, env), right = state.reroot?.pass ? state.meaning(name, env) : value, wrong = value !== right;
      const found = state.search !== null && env === state.here && name === state.step.name;
      const cell = add(row, "td", {class: classes({found, wrong, none: value === "UNBOUND"}), title: wrong ? `${value}, which should be ${right}` : value});
      write(cell, dotted(value));
      if (wrong) write(add(cell, "small"), ` ≠ ${dotted(right)}`);
    }
  }
}
