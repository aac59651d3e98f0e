// The output, and the line under it.

import {add} from "../../internal/watch/film/dom.js";
import {byId} from "./elements";
import {History} from "./history";

/** The output keeps this many letters, and this many stretches. */
const MOST_LETTERS = 150_000, MOST_PARTS = 2000;

export type Voice = "plain" | "error" | "echo";

export interface Listener {
  enter(text: string): void;
  complete(word: string): Promise<string[]>;
}

export class Repl {
  readonly #output = byId("output", HTMLPreElement);
  readonly #line = byId("line", HTMLTextAreaElement);
  readonly history = new History();
  /** How many items back the line is, and what has been typed at each such distance and not entered. */
  #back = 0;
  readonly #drafts = new Map<number, string>();
  #letters = 0;

  constructor(private readonly listener: Listener) {
    this.#line.addEventListener("keydown", event => {
      if (!event.isComposing && !event.shiftKey && !event.ctrlKey && !event.metaKey && this.#press(event.key)) event.preventDefault();
    });
    this.#line.addEventListener("input", () => this.#set(this.#line.value));
  }

  /** Reports whether the key meant something here. */
  #press(key: string): boolean {
    const {value, selectionStart: at} = this.#line, word = /[^\s()[\];']*$/.exec(value.slice(0, at))?.[0];
    if (key === "Enter") {
      this.#drafts.delete(this.#back);
      for (const typed of [...this.#drafts.values(), value]) this.history.add(typed); // at once, since Stop drops lines that are waiting
      this.#drafts.clear();
      this.#back = 0;
      this.#set("");
      this.listener.enter(value);
    } else if (key === "Tab" && word) { // with nothing to complete, Tab moves on as usual
      void this.#complete(word, at);
    } else if (key === "ArrowUp" && !value.slice(0, at).includes("\n")) {
      this.#recall(1);
    } else if (key === "ArrowDown" && !value.slice(at).includes("\n")) {
      this.#recall(-1);
    } else {
      return false;
    }
    return true;
  }

  #set(text: string): void {
    if (this.#line.value !== text) this.#line.value = text;
    this.#line.rows = Math.min(text.split("\n").length, 8);
  }

  #item(): string {
    return this.history.items[this.history.items.length - this.#back] ?? "";
  }

  #noteDraft(): void {
    if (this.#line.value.trim() && this.#line.value !== this.#item()) this.#drafts.set(this.#back, this.#line.value);
    else this.#drafts.delete(this.#back);
  }

  #recall(further: number): void {
    this.#noteDraft();
    this.#back = Math.max(0, Math.min(this.#back + further, this.history.items.length));
    this.#set(this.#drafts.get(this.#back) ?? this.#item());
  }

  /** Reports whether leaving the page would lose something that was typed here. */
  holdsWork(): boolean {
    this.#noteDraft();
    return this.#drafts.size > 0 || !this.history.store();
  }

  async #complete(word: string, at: number): Promise<void> {
    const before = this.#line.value, names = await this.listener.complete(word);
    let common = names[0] ?? "";
    while (!names.every(name => name.startsWith(common))) common = common.slice(0, -1);
    if (common.length > word.length && this.#line.value === before) this.#line.setRangeText(common, at - word.length, at, "end");
    else if (names.length > 1) this.print(names.join("  ") + "\n", "echo");
  }

  set prompt(text: string) {
    byId("prompt", HTMLElement).textContent = text;
    this.#line.placeholder = "Type an item, or :help";
  }

  /** Asks for a line that the program wants to read. */
  ask(prompt: string): void {
    this.prompt = prompt;
    this.#line.placeholder = "The program waits for input. Type it, and press Enter.";
    if (!document.querySelector("dialog")) this.#line.focus();
  }

  clear(): void {
    this.#output.replaceChildren();
    this.#letters = 0;
  }

  /** Returns the stretch of output that it has added. */
  print(text: string, voice: Voice): HTMLElement {
    const output = this.#output, part = add(output, "span", {class: voice}, text);
    this.#letters += text.length;
    for (let first; (this.#letters > MOST_LETTERS || output.childElementCount > MOST_PARTS) && (first = output.firstChild) && first !== part;) {
      this.#letters -= first.textContent?.length ?? 0;
      first.remove();
    }
    requestAnimationFrame(() => output.scrollTop = output.scrollHeight);
    return part;
  }
}
