// The list of the texts that other tabs have, or had when they were closed.

import {add, addButton} from "../../internal/watch/film/dom.js";
import {choose, download} from "./elements";
import type {Program} from "./program";
import {forget, type Entry} from "./storage";

function describe(cell: HTMLElement, {json, program}: Entry): void {
  const when = program?.edited ? `, ${new Date(program.edited).toLocaleString(undefined, {dateStyle: "medium", timeStyle: "short"})}` : "";
  add(cell, "b", {}, program?.files.map(({name}) => name).join(", ") ?? "Damaged, or from a later version");
  cell.append(`${when}, ${Math.ceil(json.length / 1000)} kB`);
  add(cell, "code", {}, (program?.files.map(({text}) => text).join(" ") ?? json).trim().slice(0, 200));
}

/** Returns the program that the user chooses to open, if any. */
export async function chooseKept(entries: Entry[]): Promise<Program | undefined> {
  const list = document.createElement("ul");
  let chosen: Program | undefined;
  for (const entry of entries) {
    const row = add(list, "li");
    describe(add(row, "span"), entry);
    if (entry.program) {
      addButton(row, "Open", "Open", () => {
        chosen = entry.program;
        list.closest("dialog")?.close();
      });
    } else {
      addButton(row, "Save", "Save", () => download(`${entry.key}.json`, entry.json));
    }
    addButton(row, "Delete", "Delete", () => void choose("Delete this text for good?", ["Delete"], row.firstChild?.cloneNode(true)).then(sure => {
      if (!sure) return;
      forget(entry);
      row.remove();
    }));
  }
  await choose(entries.length ? "This browser keeps these texts from other tabs and earlier visits." : "This browser keeps no text from another tab or an earlier visit.", [], list);
  return chosen;
}
