// The frames that a player shows. A frame has one step of each of the films that are side by side.

import {isReroot} from "./state.js";
/** @import {Film, Step} from "./state.js" */

/** Returns the steps of films of one program that belong together. One waits while another reroots.
 * @param {{steps: Step[]}[]} films @returns {number[][]} */
export function timeline(films) {
  const frames = [];
  for (let at = films.map(() => 0); ;) {
    frames.push(at);
    const next = films.map((film, i) => film.steps[(at[i] ?? 0) + 1]), rerooting = next.some(isReroot);
    if (!rerooting && !(next[0] && next.every(step => step && !step.late))) break;
    at = at.map((index, i) => !rerooting || isReroot(next[i]) ? index + 1 : index);
  }
  if (films[0]?.steps.at(-1)?.late) frames.push(films.map(film => film.steps.length - 1));
  return frames;
}

/** Reports whether the root is still on its way in some film. @param {Film[]} films @param {number[]} frame */
export const isUnderWay = (films, frame) => films.some(({steps}, i) => isReroot(steps[frame[i] ?? 0]) && isReroot(steps[(frame[i] ?? 0) + 1]));

/** Returns the frame that a link's `step` stands for. That number counts two steps for each link that the root crosses, and none for a first pass.
 * @param {Film[]} films @param {number} step */
export function frameOfStep(films, step) {
  const counted = films.map(({steps}) => steps.flatMap(one => one.kind === "turn" ? [] : isReroot(one) ? [one, one] : [one]));
  const frames = timeline(counted.map(steps => ({steps})));
  const wanted = (frames[step] ?? frames.at(-1) ?? []).map((index, i) => films[i]?.steps.findIndex(one => one === counted[i]?.[index]) ?? 0);
  return timeline(films).findIndex(frame => frame.every((index, i) => index >= (wanted[i] ?? 0)));
}
