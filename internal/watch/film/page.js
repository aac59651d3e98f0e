// The page of --film. The fragment of its address is the step to show.

import {Player} from "./player.js";
/** @import {Film} from "./state.js" */

/** @type {(text: string) => Film} */
const parseFilm = JSON.parse;
const recorded = parseFilm(document.getElementById("film")?.textContent ?? ""), main = document.querySelector("main") ?? document.body;
const player = new Player(main);
const seekToFragment = () => player.seek(Number(location.hash.slice(1)) || 0);

document.title = `${recorded.title} (${recorded.mode})`;
player.load([recorded]);
addEventListener("hashchange", seekToFragment);
seekToFragment();
main.tabIndex = -1;
main.focus();
