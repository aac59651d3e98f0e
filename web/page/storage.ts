// The texts that the browser keeps. A tab writes only in an entry of its own, so that it cannot spoil another's.

import {parse, stringify, type Program} from "./program";

/** Each entry's key in local storage is this, or starts with it. */
const KEY = "lisp15.program";
/** In session storage, which a tab has to itself: the key of the entry that it shows, and of the one that it has made. */
const SHOWN = "lisp15.shown", OWN = "lisp15.own";
/** How many entries stay that have nothing of the user's in them, for tabs that may be reloaded. */
const MOST_IDLE = 20;

export interface Entry {
  key: string;
  json: string;
  /** Missing if the entry is damaged, or from a later version. */
  program?: Program;
}

function read(key: string): Entry {
  const json = localStorage.getItem(key) ?? "";
  try {
    return {key, json, program: parse(json)};
  } catch {
    return {key, json};
  }
}

/** Returns the entries of all tabs, open or closed, the last edited first. */
export function entries(): Entry[] {
  const edited = ({program}: Entry) => program?.edited ?? (program ? 0 : -1);
  return Object.keys(localStorage).filter(key => key.startsWith(KEY)).map(read).sort((a, b) => edited(b) - edited(a));
}

export function forget({key}: Entry): void {
  localStorage.removeItem(key);
}

export function forgetIdle(isWork: (program: Program) => boolean): void {
  entries().filter(({program}) => program && !isWork(program)).slice(MOST_IDLE).forEach(forget);
}

/** This tab's text in storage. Its methods throw if the browser refuses. */
export class Keeper {
  /** The entry as this tab last read or wrote it. */
  #entry: Entry | undefined;

  get key(): string | undefined {
    return this.#entry?.key;
  }

  /** Returns the entry that the tab showed before it was reloaded, or else the last edited. */
  restore(): Entry | undefined {
    const all = entries(), shown = sessionStorage.getItem(SHOWN), entry = all.find(({key}) => key === shown) ?? all[0];
    if (entry?.program) this.#show(entry);
    return entry;
  }

  #show(entry: Entry): void {
    this.#entry = entry;
    sessionStorage.setItem(SHOWN, entry.key);
  }

  /** Another tab may have deleted the entry, or changed it: its owner, or a duplicate of this tab. */
  #intact(): boolean {
    return this.#entry?.json === localStorage.getItem(this.#entry?.key ?? "");
  }

  /** An entry that the tab did not make is left as it is, unless only the settings differ or there is no room for a second. */
  keep(program: Program, edited = Date.now()): void {
    const json = stringify({...program, edited}), shown = this.#intact() ? this.key : undefined;
    const write = (key: string) => {
      localStorage.setItem(key, json);
      this.#show({key, json, program: {...program, edited}});
    };
    if (shown && (shown === sessionStorage.getItem(OWN) || JSON.stringify(program.files) === JSON.stringify(this.#entry?.program?.files))) return write(shown);
    try {
      write(KEY in localStorage ? `${KEY}.${crypto.getRandomValues(new Uint32Array(2)).join("")}` : KEY);
    } catch (full) {
      if (!shown) throw full;
      write(shown);
    }
    sessionStorage.setItem(OWN, this.key ?? "");
  }

  /** Stores the text again if its entry no longer holds it. */
  mend(): void {
    const program = this.#entry?.program;
    if (program && !this.#intact()) this.keep(program, program.edited ?? 0);
  }
}
