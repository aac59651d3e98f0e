// Runs programs, each in a new interpreter, and shows what comes of them.

import {add, addButton} from "../../internal/watch/film/dom.js";
import {Player} from "../../internal/watch/film/player.js";
import type {Film} from "../../internal/watch/film/state.js";
import type {Editor} from "./editor";
import {byId, download} from "./elements";
import {Interpreter} from "./interpreter";
import {Panes} from "./panes";
import {filmsAlike, type Program} from "./program";
import {READ_PROMPT, type Cost, type Report} from "./protocol";
import {Repl} from "./repl";

function tabulate(costs: Cost[], cut: string): void {
  const table = byId("costs", HTMLTableElement), columns = {Searched: "links searched", Moved: "links moved", Kept: "nodes kept"};
  table.replaceChildren();
  if (costs.length === 0) return void add(table, "caption", {}, "Press Run to fill in this table.");
  if (cut) add(table, "caption", {}, `These are for the first part only: ${cut}.`);
  const head = add(table, "tr");
  for (const name of ["strategy", ...costs.map(cost => cost.Name)]) add(head, "th", {}, name);
  for (const key of ["Searched", "Moved", "Kept"] as const) {
    const row = add(table, "tr");
    add(row, "th", {}, columns[key]);
    for (const cost of costs) add(row, "td", {}, cost[key].toLocaleString("en"));
  }
}

export class Runner {
  readonly player = new Player(byId("film", HTMLElement));
  /** The step is shown again when the film comes or goes, since the editor marks it only while the film is there. */
  readonly panes = new Panes(() => this.player.seek(this.player.at));
  readonly repl = new Repl({enter: text => this.#enter(text), complete: word => this.#complete(word)});
  /** The first is the one that is heard. A second does all the same in another mode, for its film. */
  #interpreters: Interpreter[] = [];
  #films: (Film | undefined)[] = [];
  #filmed: (() => void) | undefined;
  #showing = false;
  /** The program as it was last run, if it has been since it was loaded. */
  ran: Program | undefined;

  constructor(private readonly editor: Editor, private readonly program: () => Program, private readonly trySeed: (seed: number) => void) {
    this.player.shown = state => editor.markStep(this.panes.showsFilm ? state.placed : undefined, state.step.kind === "error");
    this.reset();
  }

  reset(): void {
    for (const interpreter of this.#interpreters) interpreter.end();
    [this.#interpreters, this.#films, this.#showing, this.ran] = [[], [], false, undefined];
    this.repl.clear();
    this.#rest("> ");
    this.#blank();
  }

  #blank(): void {
    this.player.load([]);
    tabulate([], "");
  }

  #rest(prompt: string): void {
    this.repl.prompt = prompt;
    document.body.dataset.state = "idle";
  }

  #awaitInput(prompt: string): void {
    this.repl.ask(prompt);
    this.player.ending = "The program is waiting for you to type something.";
    document.body.dataset.state = "reading";
  }

  #work(): void {
    this.repl.prompt = "";
    document.body.dataset.state = "busy";
  }

  /** filmed is called when the film is first there. */
  run(filmed?: () => void): void {
    this.reset();
    this.editor.beginRun();
    this.#start(this.program());
    [this.#filmed, this.ran] = [filmed, this.program()];
  }

  /** Returns the step that the film is at, if it is the film of this program and is not at its start. */
  stepIn(program: Program): number | undefined {
    return this.panes.showsFilm && filmsAlike(program, this.ran) && this.player.at || undefined;
  }

  #start({files, mode, beside, seed}: Program): void {
    const modes = beside ? [mode, beside] : [mode];
    [this.#films, this.#showing, this.#filmed] = [modes.map(() => undefined), false, undefined];
    for (const interpreter of this.#interpreters) interpreter.end();
    this.#interpreters = modes.map((mode, side) => {
      const interpreter = new Interpreter(report => this.#hear(report, side));
      interpreter.send({kind: "run", files, mode, seed});
      return interpreter;
    });
    this.#work();
  }

  explore(): void {
    let outcomes = "";
    const explorer = new Interpreter(report => {
      if (report.kind === "output") outcomes += report.text;
      else this.#hear(report, 0);
      if (report.kind === "ended") this.#listOutcomes(outcomes);
    });
    this.reset();
    this.#interpreters = [explorer];
    explorer.send({kind: "explore", ...this.program()});
    this.#work();
  }

  /** Each outcome's heading becomes a button that runs its seed. */
  #listOutcomes(outcomes: string): void {
    for (const part of outcomes.split(/^(?=--seed \d+ )/m)) {
      const [heading = "", seed] = /^--seed (\d+)/.exec(part) ?? [];
      if (seed) addButton(this.repl.print("", "plain"), `seed ${seed}`, `Run seed ${seed}`, () => this.trySeed(Number(seed)));
      this.repl.print(part.slice(heading.length), "plain");
    }
  }

  stop(): void {
    for (const interpreter of this.#interpreters) interpreter.stop();
  }

  #enter(text: string): void {
    if (!this.#interpreters[0]?.alive) this.#start({...this.program(), files: []});
    for (const interpreter of this.#interpreters) interpreter.send({kind: "line", text});
    this.#work();
  }

  async #complete(word: string): Promise<string[]> {
    const [heard] = this.#interpreters, answer = heard?.alive ? await heard.ask({kind: "complete", text: word}) : undefined;
    return answer?.text && !answer.error ? answer.text.split(" ") : [];
  }

  #hear(report: Report, side: number): void {
    if (report.kind === "film") this.#takeFilm(report.film, side);
    if (side > 0) return;
    switch (report.kind) {
      case "output": return void this.repl.print(report.text, report.error ? "error" : "plain");
      case "echo": return void this.repl.print(report.text, "echo");
      case "remember": return this.repl.history.join(report.text);
      case "diagnostic": return this.editor.markError(report, report.text);
      case "film": return tabulate(report.costs, report.text);
      case "download": return download(report.file, report.text);
      case "busy": return this.#work();
      case "prompt": return report.text === READ_PROMPT ? this.#awaitInput(report.text) : this.#rest(report.text);
      case "died":
        this.repl.print(`\nThe interpreter had to be ended: ${report.text}. Its definitions are gone, but your text is safe.\n`, "error");
        return this.#rest("> ");
      case "ended": return this.#rest("> ");
    }
  }

  #takeFilm(film: Film, side: number): void {
    this.#films[side] = film;
    const films = this.#films.filter(film => film !== undefined);
    if (films.length < this.#films.length) return;
    this.player.load(films, this.#showing);
    if (!this.#showing) this.#filmed?.();
    this.#showing = true;
  }
}
