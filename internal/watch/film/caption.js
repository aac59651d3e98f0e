// What the film says about each step. It has no legend, so the captions explain what the picture shows.

import {ancestry, envName, processName, shorten, spell} from "./state.js";
/** @import {Binding, Reroot, State} from "./state.js" */

/** @param {string} text */
const brief = text => shorten(text, 48);

/** @param {number} n @param {string} thing */
const count = (n, thing) => `${n} ${thing}${n === 1 ? "" : "s"}`;

/** @param {string} text */
const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {State} state @param {Binding | undefined} binding */
const whose = (state, binding) => binding?.madeIn ? `bound by ${brief(state.maker(binding.madeIn))}` : "set at top level";

/** @param {State} state */
function searching({search}) {
  const links = search?.path.length ?? 0;
  if (search?.onLink) return `The search follows ${count(links, "link")}.`;
  return links ? `The search follows ${count(links, "link")} to the root, and reads the value cell.` : "It is in the value cell, so there is no search.";
}

/** @param {State} state */
function calling(state) {
  const {step, film} = state, {name, closure = 0} = film.calls[step.call] ?? {}, holder = film.holders[closure];
  if (step.binder) return `${step.binder} binds variables as a function does, so it is shown as a call: ${brief(state.title(step.call))}.`;
  const call = `Call ${brief(state.title(step.call))}.`;
  if (closure && holder) return `${call} It is ${name === holder.name ? "a closure" : `the closure ${holder.name}`}, which keeps ${envName(holder.env)}.`;
  return name === "λ" ? `${call} It is a LAMBDA expression and no closure, so it runs in its caller's environment.` : call;
}

/** @param {State} state */
function entering({step, inSight, film}) {
  const env = envName(step.env), left = envName(step.parent);
  if (!step.name) return `What follows is evaluated in ${env}, because that is the a-list that it was given.`;
  if (step.parent !== film.calls[step.call]?.from) return `That is ${step.name}, so the call runs in ${env}, which ${step.name} kept.`;
  const hidden = [...inSight].some(seen => seen.id === step.parent) ? "" : " The caller is still on the stack, but its bindings are out of sight.";
  return `${step.name} runs in ${env}, which it kept, and not in its caller's ${left}.${hidden}`;
}

/** Says what becomes of the environment that has been left. @param {State} state */
function fate(state) {
  const left = ancestry(state.env(state.step.parent)).filter(env => !state.inSight.has(env));
  const kept = left.find(env => state.needed.has(env) && !(env.call && state.inProgress.has(env.call))), [closure] = kept ? state.closuresOf(kept) : [];
  const gone = left.filter(env => !state.needed.has(env)), names = gone.map(env => envName(env.id)).reverse();
  const sentences = [];
  if (gone.length > 0) {
    const which = names.length > 2 ? `the ${names.length} environments that were left` : names.join(" and ");
    sentences.push(`Nothing needs ${which} any more${gone.some(env => state.envs.includes(env)) ? ", once the root has moved away" : ""}.`);
  }
  if (kept) sentences.push(`${envName(kept.id)} outlives ${kept.binder === "PROG" ? "its PROG" : "its call"}, because ${closure ? `${closure} keeps it` : "it is needed later"}.`);
  return sentences.join(" ");
}

/** @param {State} state */
function leaving(state) {
  const {step, before} = state, calls = step.abandoned ? count(step.abandoned, "call") : "";
  const left = state.env(step.parent), prog = left.binder === "PROG" && !state.inSight.has(left) && left.call === step.call ? "The PROG ends. " : "";
  const cause = !calls ? prog : before?.kind === "error" ? `The error ends ${calls}. ` : `The program jumps out of ${calls}. `;
  const where = step.call ? `in ${brief(state.title(step.call))}` : step.process ? `in ${processName(step.process)}` : "at top level";
  return `${cause}Back ${where}, in ${envName(step.env)}. ${fate(state)}`;
}

/** @param {State} state */
function failing({step}) {
  const error = `Error${step.name && " " + step.name}: ${shorten(step.value, 160)}.`, advice = step.detail ? ` ${capital(step.detail).replace(/[^.?]$/, "$&.")}` : "";
  return `${step.late ? "Later in the run: " : ""}${error}${advice}${step.caught ? " ERRORSET catches it." : ""}`;
}

/** @param {State} state */
function setting(state) {
  const {step: {lost, process}, search} = state;
  if (lost) {
    const race = `${processName(process)} read ${brief(lost.read)} before ${processName(lost.writer)} wrote ${brief(lost.wrote)}`;
    return `But ${race}, so it overwrites an update that it never saw.`;
  }
  return search?.binding?.madeIn ? `This is the ${state.step.name} that was ${whose(state, search.binding)}.` : "This is its top-level value.";
}

/** Gives an example of a wrong answer that a waiting process would get, or else "". @param {State} state */
function peril(state) {
  for (const [id, {env}] of state.processes) {
    const bound = id === state.running ? [] : [...state.cells.keys()].filter(name => state.meaning(name, env) !== "UNBOUND");
    const name = bound.find(name => state.answer(name, env) !== state.meaning(name, env));
    if (name) return ` If ${processName(id)} ran now, its ${name} would be ${brief(state.answer(name, env))}, and not ${brief(state.meaning(name, env))}.`;
  }
  return "";
}

/** @param {State} state @param {Reroot} reroot */
function rerooting(state, {from, to, links, whole}) {
  const {step, exchanged} = state, env = envName(step.env), parent = envName(step.parent), last = step.link === step.links;
  if (whole) return `Reroot: the root moves from ${envName(from.id)} to ${envName(to.id)}, across ${count(links.length, "link")}. Every variable keeps its value everywhere.`;
  const exchange = `${brief(spell(exchanged?.into))} goes into the value cell, and ${brief(spell(exchanged?.out))} comes out onto the link`;
  if (step.kind === "carry") return `Reroot: the root is carried along one link, to ${env}. ${exchange}.`;
  const heading = `Reroot to ${envName(to.id)}, pass ${step.kind === "turn" ? 1 : 2}, link ${step.link} of ${step.links}:`;
  if (step.kind === "exchange") return `${heading} come back to ${env}. Its ${exchange}.${last ? " Every answer is right again." : peril(state)}`;
  if (last) return `${heading} climb to ${parent}, the old root, and turn its link back to ${env}. That ends pass 1.${peril(state) || " No binding has been exchanged, so answers can still be wrong."}`;
  const remark = step.link === 1 ? " The links remember the way back, but answers can be wrong until pass 2 ends."
    : ` ${brief(spell(state.env(step.parent).binding))} is stored in ${parent}, so it is now on the turned link.`;
  return `${heading} climb to ${parent}, and turn its link back to ${env}.${peril(state) || remark}`;
}

/** Says what the step does. @param {State} state */
export function caption(state) {
  const {step, search} = state, {name} = step, env = envName(step.env), parent = envName(step.parent), value = brief(step.value);
  const described = /^λ\d+→e\d+$/.test(value) ? `the closure ${value}` : value;
  switch (step.kind) {
    case "start": return "The program starts at top level, in e0. Step with the arrow keys or buttons, or press Play.";
    case "call": return calling(state);
    case "bind":
      return `${step.binder ? `${step.binder} binds` : "Bind"} ${name} to ${described}. ` + (step.detail
        ? `But ${name} is a constant, so it still evaluates to ${brief(step.detail)}. The binding counts only where ${name} is called.`
        : `The new environment ${env} is ${parent} with this one binding added.`);
    case "adopt": return `The program has made an a-list of its own. Its pair ${name} = ${value} becomes ${env}.`;
    case "enter": return entering(state);
    case "lookup":
      if (step.value === "UNBOUND") return `Look up ${name}: nothing that can be seen from ${env} binds it.`;
      return `Look up ${name}: it is ${described}, ${whose(state, search?.binding)}. ${searching(state)}`;
    case "set": return `Set ${name} to ${described}. ${setting(state)}`;
    case "replace": return `RPLACD changes a binding of ${name} to ${value}.`;
    case "close": return `Make the closure ${value}. It is ${step.detail} together with ${env}, the bindings that are in force now.`;
    case "return": return `${brief(state.title(step.call))} returns ${described}.`;
    case "leave": return leaving(state);
    case "jump": return `Jump with the value ${value} to where a CATCH or a continuation waits for it.`;
    case "error": return failing(state);
    case "switch": return `It is the turn of ${processName(step.process)}, which goes on in ${env}.`;
    case "exit": return `${capital(processName(step.process))} ends${value ? ` with the value ${value}` : ", because of the error"}.`;
    case "shallow": return `SHALLOW asks for the root to come to ${env}.`;
    case "home": return value && step.line ? `This top-level item is done, and its value is ${described}.` : "The top-level item has ended, with no value.";
    case "carry": case "turn": case "exchange": return state.reroot ? rerooting(state, state.reroot) : "";
  }
}

/** Explains the links that point down, if there are any. The example may be left out where room is short. @param {State} state */
export function footnote({root, top, reroot}) {
  if (reroot?.pass) return {rule: "A red link has the wrong binding until pass 2", example: ", because each binding is stored in the node that its link leaves"};
  if (root === top) return null;
  const [old, current] = [root.older?.binding, root.own].map(binding => shorten(spell(binding), 24));
  return {rule: "A reversed link holds the old value", example: `: the one above ${envName(root.id)} has ${old}, and the new ${current} is in the value cell`};
}
