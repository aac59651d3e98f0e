// The frames that a player shows. A frame has one step of each of the films that are side by side.

import {isReroot} from "./state.js";
/** @import {Film} from "./state.js" */

/** Returns the steps of films of one program that belong together. One waits while another reroots.
 * @param {Film[]} films @returns {number[][]} */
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
