// The sizes of the panes, and whether the film is put away. The browser remembers both.

import {byId} from "./elements";
import type {Unchecked} from "./program";

const KEY = "lisp15.panes";
/** In per cent: how small either side of a divider may get, and how far one key press moves it. */
const LEAST = 10, STRIDE = 5;

/** `program` is the share of the width that the program has, and `editor` is the editor's share of the height. Both are in per cent. */
interface Layout {
  program: number;
  editor: number;
  film: boolean;
}
type Share = "program" | "editor";

const USUAL: Layout = {program: 43, editor: 70, film: true};

const bounded = (share: number) => Math.round(Math.max(LEAST, Math.min(share, 100 - LEAST)));

function stored(): Layout {
  try {
    const {program, editor, film} = JSON.parse(localStorage.getItem(KEY) ?? "{}") as Unchecked<Layout> ?? {};
    const share = (n: unknown, usual: number) => typeof n === "number" ? bounded(n) : usual;
    return {program: share(program, USUAL.program), editor: share(editor, USUAL.editor), film: film !== false};
  } catch {
    return USUAL;
  }
}

export class Panes {
  #layout = stored();
  readonly #dividers = {program: byId("across", HTMLElement), editor: byId("down", HTMLElement)};
  readonly #button = byId("show-film", HTMLButtonElement);

  /** `toggled` is called when the film has been put away or brought back. */
  constructor(private readonly toggled: () => void) {
    const box = (id: string) => byId(id, HTMLElement).getBoundingClientRect();
    this.#listen("program", "ArrowLeft", "ArrowRight", ({clientX}) => clientX / document.body.clientWidth);
    this.#listen("editor", "ArrowUp", "ArrowDown", ({clientY}) => {
      const [editor, output] = [box("editor"), box("output")];
      return (clientY - editor.top - box("help").height) / (editor.height + output.height);
    });
    this.#button.addEventListener("click", () => this.showsFilm = !this.showsFilm);
    this.#arrange();
  }

  get showsFilm(): boolean {
    return this.#layout.film;
  }

  set showsFilm(film: boolean) {
    if (film === this.showsFilm) return;
    this.#change({film});
    this.toggled();
  }

  /** `pointed` returns the fraction that a share would have if its divider were at the pointer. */
  #listen(share: Share, less: string, more: string, pointed: (event: PointerEvent) => number): void {
    const divider = this.#dividers[share], set = (to: number) => this.#change({[share]: bounded(to)});
    divider.addEventListener("pointerdown", event => divider.setPointerCapture(event.pointerId));
    divider.addEventListener("pointermove", event => {
      if (divider.hasPointerCapture(event.pointerId)) set(100 * pointed(event));
    });
    divider.addEventListener("dblclick", () => set(USUAL[share]));
    divider.addEventListener("keydown", event => {
      const now = this.#layout[share];
      const to = new Map([[less, now - STRIDE], [more, now + STRIDE], ["Home", 0], ["End", 100], ["Enter", USUAL[share]]]).get(event.key);
      if (to === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      set(to);
    });
  }

  #change(changes: Partial<Layout>): void {
    this.#layout = {...this.#layout, ...changes};
    this.#arrange();
    try {
      localStorage.setItem(KEY, JSON.stringify(this.#layout));
    } catch { // The layout then lasts for this visit, and the page already warns that storage has failed.
    }
  }

  #arrange(): void {
    const {film} = this.#layout, talk = byId("talk", HTMLElement), output = byId("output", HTMLElement);
    for (const share of ["program", "editor"] as const) {
      document.body.style.setProperty(`--${share}`, String(this.#layout[share]));
      this.#dividers[share].ariaValueNow = String(this.#layout[share]);
    }
    this.#button.ariaPressed = String(film);
    document.body.classList.toggle("filmless", !film);
    const pane = byId(film ? "program" : "watching", HTMLElement); // The conversation takes the film's place.
    if (talk.parentElement === pane) return;
    pane.append(talk);
    output.scrollTop = output.scrollHeight;
  }
}
