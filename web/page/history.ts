// What has been entered at the REPL, which all tabs store in one list.

const KEY = "lisp15.history";
/** The stored list keeps the newest items, up to this many letters. */
const MOST_LETTERS = 200_000;

function stored(): string[] {
  try {
    const items: unknown = JSON.parse(localStorage.getItem(KEY) ?? "[]");
    return Array.isArray(items) ? items.filter(item => typeof item === "string") : [];
  } catch {
    return [];
  }
}

/** Returns items with item last, in place of any earlier copy, and of its own lines if they were entered one by one. */
function appended(items: string[], item: string): string[] {
  const lines = item.split("\n");
  return [...items.slice(0, items.findLastIndex(old => !lines.includes(old)) + 1).filter(old => old !== item), item];
}

export class History {
  items = stored();
  #unstored: string[] = [];

  add(item: string): void {
    if (!item.trim()) return;
    this.items = appended(this.items, item);
    this.#unstored.push(item);
    this.store();
  }

  /** Puts an item in place of its lines, if they have just been added one by one. */
  join(item: string): void {
    if (item.split("\n").includes(this.items.at(-1) ?? "")) this.add(item);
  }

  /** Reports whether all that was added is stored. */
  store(): boolean {
    if (this.#unstored.length === 0) return true;
    const all = this.#unstored.reduce(appended, stored());
    let letters = 0;
    const tooOld = all.findLastIndex(item => (letters += item.length) > MOST_LETTERS);
    try {
      localStorage.setItem(KEY, JSON.stringify(all.slice(Math.min(tooOld + 1, all.length - 1))));
    } catch {
      return false;
    }
    this.#unstored = [];
    return true;
  }
}
