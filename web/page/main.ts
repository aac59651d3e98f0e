// The playground: its controls, and what becomes of the text.

import {add} from "../../internal/watch/film/dom.js";
import {fetchAsset} from "./assets";
import {Editor} from "./editor";
import {byId, choose, download, notice} from "./elements";
import {ask, loaded} from "./interpreter";
import {chooseKept} from "./kept";
import {LESSONS, lessonTitled} from "./lessons";
import {fromFragment, share} from "./link";
import {distinct, readFiles} from "./opening";
import {filmsAlike, modeOf, natural, type Program} from "./program";
import {MODES} from "./protocol";
import {Runner} from "./runner";
import {Keeper, entries, forgetIdle} from "./storage";

const mode = byId("mode", HTMLSelectElement), beside = byId("beside", HTMLSelectElement), seed = byId("seed", HTMLInputElement);
const shelf = byId("shelf", HTMLSelectElement), picker = byId("picker", HTMLInputElement);
const editor = new Editor(save), keeper = new Keeper(), unkept = byId("unkept", HTMLElement);
let lesson: string | undefined;
/** The program of a link that names a step, until it has been run. */
let linked: Program | undefined;
const runner = new Runner(editor, program, chosen => {
  seed.valueAsNumber = chosen;
  save();
  watch();
});

/** What can be chosen, by the name in the list. Nothing is lost when one of these is replaced. */
const stock = new Map<string, Program>();

function program(): Program {
  return {files: editor.files, mode: modeOf(mode.value) ?? "auto", beside: modeOf(beside.value), seed: natural(seed.valueAsNumber), lesson};
}

/** Returns a handler that says what failed, and why. */
function complaining(failure: string): (trouble: unknown) => void {
  return trouble => notice(`${failure}: ${trouble instanceof Error ? trouble.message : String(trouble)}.`);
}

/** Does something with storage. If the browser refuses, the warning stays until something succeeds. */
function storing(action: () => void): void {
  try {
    action();
    unkept.hidden = true;
  } catch {
    unkept.hidden = false;
  }
}

function save(): void {
  storing(() => keeper.keep(program()));
}

/** Sees that the text is stored, when another tab may have changed its entry or made room. */
function secure(): void {
  if (unkept.hidden) storing(() => keeper.mend());
  else save();
}

function show(shown: Program): void {
  [editor.files, lesson] = [distinct(shown.files), shown.lesson];
  [mode.value, beside.value, seed.valueAsNumber] = [shown.mode, shown.beside ?? "", shown.seed];
  const {title = "", idea = "", question = "", compares = false, showsPasses = true} = lessonTitled(lesson) ?? {};
  for (const [id, text] of Object.entries({title, idea, question})) byId(id, HTMLElement).textContent = text;
  byId("lesson", HTMLElement).hidden = !title;
  byId("comparison", HTMLDetailsElement).open = compares;
  runner.player.showsPasses = showsPasses;
  runner.reset();
}

/** Returns what moves the film to where a link or else the lesson opens it, if either does. */
function opening(link: Program | undefined): (() => void) | undefined {
  const {player} = runner, {frame, step} = link ?? {}, opensAt = lessonTitled(lesson)?.opensAt;
  if (frame) return () => player.open(frame);
  if (step) return () => player.openStep(step);
  return opensAt && (() => player.find(opensAt));
}

function run(): void {
  const link = filmsAlike(program(), linked) ? linked : undefined;
  linked = undefined;
  if (link) runner.panes.showsFilm = true;
  notice("");
  runner.run(opening(link));
}

/** Runs the program, and gives the keys to the film, or to the REPL if the film is put away. */
function watch(): void {
  run();
  if (runner.panes.showsFilm) byId("film", HTMLElement).focus({preventScroll: true});
  else byId("line", HTMLElement).focus();
}

function isWork({files}: Program): boolean {
  return files.some(({text}) => text.trim() && ![...stock.values()].some(stocked => stocked.files[0]?.text === text));
}

/** Shows a program, but asks first if that would replace the user's own. It reports whether it did. */
async function take(what: string, next: Program): Promise<boolean> {
  const same = JSON.stringify(next.files) === JSON.stringify(editor.files);
  const choice = isWork(program()) && !same ? await choose(`Open ${what} in place of your text, or after it?`, ["Replace", "Add"]) : "Replace";
  if (!choice) return false;
  show(choice === "Add" ? {...program(), files: [...editor.files, ...next.files]} : next);
  save();
  return true;
}

async function open(files: File[]): Promise<void> {
  if (files.length === 0) return;
  const {read, refusals} = await readFiles(files);
  if (!await take(read.map(({name}) => name).join(", "), {files: read, mode: "auto", seed: 0})) return;
  watch();
  if (refusals.length > 0) notice(`Not all were opened. ${refusals.join("; ")}.`);
}

async function followLink(): Promise<void> {
  const {frame, step, ...carried} = await fromFragment(location.hash);
  if (await take("the link's program", carried)) {
    linked = (frame ?? step) && program().files.length === carried.files.length ? {...program(), frame, step} : undefined;
    notice(`This program came from a link. Read it, and press Run${linked ? " to see the step of its film that the link points to" : ""}.`);
  }
  history.replaceState(null, "", location.pathname + location.search);
}

async function openKept(): Promise<void> {
  const chosen = await chooseKept(entries().filter(({key, program}) => (key !== keeper.key || !unkept.hidden) && (!program || isWork(program))));
  secure();
  if (chosen) await take("that text", chosen);
}

async function translate(to: "mexpr" | "sexpr"): Promise<void> {
  const file = editor.current, {text, error} = await ask({kind: "translate", text: to, files: [file]});
  if (error) throw new Error(text.trim());
  if (editor.current.text !== file.text) throw new Error("the text has changed meanwhile");
  if (await choose("The translation has no comments. Replace can be undone.", ["Replace"], text)) editor.replace(text);
}

function shelve(label: string, programs: [string, Program][]): void {
  const group = add(shelf, "optgroup", {label});
  for (const [name, shelved] of programs) {
    stock.set(name, shelved);
    add(group, "option", {}, name);
  }
}

async function takeFromShelf(name: string): Promise<void> {
  const chosen = stock.get(name);
  shelf.value = "";
  if (!chosen || !await take(name, chosen)) return;
  if (chosen.lesson) runner.panes.showsFilm = true;
  watch();
  if (!chosen.files[0]?.text) editor.focus();
}

/** On a closed list, an arrow or a letter would choose an entry unseen. So it opens the list instead. */
function openShelfByKey(event: KeyboardEvent): void {
  const chooses = /^(Arrow\w+|Page\w+|Home|End|\S)$/u.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
  if (!chooses || !("showPicker" in shelf)) return; // Safari lacks showPicker, but its arrows open the list anyway.
  event.preventDefault();
  shelf.showPicker();
}

function listen(): void {
  const openAll = (files: FileList | null | undefined) => void open([...files ?? []]).catch(complaining("Nothing was opened"));
  const actions = {
    run: watch, stop: () => runner.stop(), explore: () => runner.explore(), open: () => picker.click(),
    save: () => download(editor.current.name, editor.current.text),
    share: () => void share({...program(), frame: runner.stepIn(program())}).catch(complaining("There is no link")),
    kept: () => void openKept().catch(complaining("This browser's storage cannot be read")),
    mexpr: () => void translate("mexpr").catch(complaining("It cannot be translated")),
    sexpr: () => void translate("sexpr").catch(complaining("It cannot be translated")),
  };
  for (const [id, action] of Object.entries(actions)) byId(id, HTMLButtonElement).addEventListener("click", action);
  for (const setting of [mode, beside, seed]) {
    setting.addEventListener("change", () => {
      save();
      if (runner.ran) run();
    });
  }
  shelf.addEventListener("keydown", openShelfByKey);
  shelf.addEventListener("change", () => void takeFromShelf(shelf.value));
  picker.addEventListener("change", () => {
    openAll(picker.files);
    picker.value = "";
  });
  addEventListener("dragover", event => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  addEventListener("drop", event => {
    if (event.dataTransfer?.files.length) event.preventDefault();
    openAll(event.dataTransfer?.files);
  });
  addEventListener("keydown", event => {
    if (document.querySelector("dialog")) return;
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
    if (event.key === "Escape" && !event.defaultPrevented) runner.stop();
  });
  for (const event of ["storage", "pageshow"]) addEventListener(event, secure);
  addEventListener("beforeunload", event => {
    secure();
    if (!unkept.hidden && isWork(program()) || runner.repl.holdsWork()) event.preventDefault();
  });
  addEventListener("hashchange", () => void followLink().catch(complaining("The link cannot be read")));
}

async function start(): Promise<void> {
  byId("unstarted", HTMLElement).remove();
  for (const name of MODES) {
    add(mode, "option", {}, name);
    add(beside, "option", {}, name);
  }
  shelve("Lessons", LESSONS.map(({title, program}) => [title, {...program, lesson: title}]));
  let kept: Program | undefined;
  storing(() => {
    const entry = keeper.restore();
    kept = entry?.program;
    if (entry && !kept) notice("The text that was kept is damaged, or from a later version. It is still under Kept.");
  });
  const [first] = stock.values();
  kept ??= first;
  if (kept) show(kept);
  listen();
  const examples = await (await fetchAsset("examples")).json() as Record<string, string>;
  shelve("Examples", Object.entries(examples).map(([name, text]) => [name, {files: [{name, text}], mode: "auto", seed: 0}]));
  shelve("Your own", [["A new program", {files: [{name: "program.lisp", text: ""}], mode: "deep", seed: 0}]]);
  if (unkept.hidden) forgetIdle(isWork);
  if (location.hash) await followLink().catch(complaining("The link cannot be read"));
  else if (!isWork(program()) && !byId("notice", HTMLElement).textContent) (document.activeElement === document.body ? watch : run)();
  await loaded;
}

start().catch(complaining("The playground could not start"));
