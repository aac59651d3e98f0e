// The fixed parts of the page, and what it says to the user.

import {add, addButton} from "../../internal/watch/film/dom.js";

export function byId<E extends HTMLElement>(id: string, kind: new () => E): E {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${id}`);
  return element;
}

export function notice(text: string): void {
  byId("notice", HTMLElement).textContent = text;
}

/** Asks a question, perhaps about some text. The answer is undefined if the user cancels. */
export function choose<Choice extends string>(question: string, choices: Choice[], about: string | Node = ""): Promise<Choice | undefined> {
  const dialog = add(document.body, "dialog", {"aria-label": question});
  add(dialog, "p", {}, question);
  if (typeof about !== "string") dialog.append(about);
  else if (about) add(dialog, "pre", {tabindex: 0}, about);
  const buttons = add(dialog, "div");
  for (const choice of choices) addButton(buttons, choice, choice, () => dialog.close(choice));
  const dismissal = choices.length ? "Cancel" : "Close";
  addButton(buttons, dismissal, dismissal, () => dialog.close()).autofocus = true;
  dialog.showModal();
  return new Promise(resolve => dialog.addEventListener("close", () => {
    dialog.remove();
    resolve(choices.find(choice => choice === dialog.returnValue));
  }));
}

/** Puts text on the clipboard, and reports whether it could. */
export async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch { // a page that came over plain http has only the older way
    const field = add(document.body, "textarea", {}, text);
    field.select();
    const copied = document.execCommand("copy");
    field.remove();
    return copied;
  }
}

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], {type: "application/octet-stream"}));
  Object.assign(document.createElement("a"), {href, download: name}).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
