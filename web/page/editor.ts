// The editor, with a tab for each file. Files run in the order of their tabs.

import {defaultKeymap, history, historyKeymap} from "@codemirror/commands";
import {bracketMatching} from "@codemirror/language";
import {lintGutter} from "@codemirror/lint";
import {searchKeymap} from "@codemirror/search";
import {EditorState, StateEffect, StateField, type Text, type TransactionSpec} from "@codemirror/state";
import {Decoration, EditorView, drawSelection, keymap, lineNumbers, type DecorationSet} from "@codemirror/view";
import {add, addButton} from "../../internal/watch/film/dom.js";
import {byId} from "./elements";
import {ask} from "./interpreter";
import {ATOM, language} from "./language";
import {diagnostics, marking, spanAt, warning, type Span} from "./marks";
import type {Place, SourceFile} from "./protocol";

/** How long the typing must pause, before the text is checked. */
const PAUSE_MS = 400;

interface Tab {
  name: string;
  state: EditorState;
  /** The text that was last run, which places refer to. */
  ran?: Text;
}

const setStep = StateEffect.define<Span & {failed: boolean} | null>();

/** The form that the film is at. */
const step = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, {docChanged, effects}) {
    const span = effects.find(effect => effect.is(setStep))?.value;
    if (span) return Decoration.set(Decoration.mark({tagName: "mark", class: span.failed ? "failed" : ""}).range(span.from, span.to));
    return docChanged || span === null ? Decoration.none : marks;
  },
  provide: field => EditorView.decorations.from(field),
});

/** In pixels. A step's form is scrolled to if it starts this near a side of the editor, where the gutter may cover it. */
const MARGIN = 70;

export class Editor {
  readonly #view = new EditorView({parent: byId("editor", HTMLElement)});
  #tabs: Tab[] = [];
  #tab: Tab | undefined;
  #pause = 0;

  constructor(private readonly edited: () => void) {}

  get files(): SourceFile[] {
    return this.#tabs.map(({name, state}) => ({name, text: state.doc.toString()}));
  }

  set files(files: SourceFile[]) {
    this.#tabs = files.map(({name, text}) => ({name, state: this.#stateOf(text)}));
    this.#select(this.#tabs[0]);
    this.#checkSoon();
  }

  get current(): SourceFile {
    return {name: this.#tab?.name ?? "", text: this.#view.state.doc.toString()};
  }

  focus(): void {
    this.#view.focus();
  }

  /** Replaces the text of the current file, in a way that can be undone. */
  replace(insert: string): void {
    this.#view.dispatch({changes: {from: 0, to: this.#view.state.doc.length, insert}});
  }

  #stateOf(doc: string): EditorState {
    return EditorState.create({doc, extensions: [
      lineNumbers(), lintGutter(), history(), drawSelection(), bracketMatching(), language, step,
      keymap.of([{key: "Mod-Enter", run: () => true}, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      EditorView.contentAttributes.of({"aria-label": "Program", tabindex: "0"}),
      EditorView.domEventHandlers({drop: event => Boolean(event.dataTransfer?.files.length)}), // the page opens it
      EditorView.updateListener.of(({state, docChanged, selectionSet}) => {
        if (this.#tab) this.#tab.state = state;
        if (docChanged) this.#edit();
        if (docChanged || selectionSet) void this.#help(state);
      }),
    ]});
  }

  #edit(): void {
    this.edited();
    this.#checkSoon();
  }

  #checkSoon(): void {
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => void this.#check(), PAUSE_MS);
  }

  /** Underlines the likely slips. The files are one program, so an edit in one may change the findings in all. */
  async #check(): Promise<void> {
    const pause = this.#pause, {findings = []} = await ask({kind: "check", files: this.files});
    if (pause !== this.#pause) return;
    for (const tab of this.#tabs) {
      const warnings = findings.filter(({file}) => file === tab.name).flatMap(finding => warning(tab.state.doc, finding));
      this.#change(tab, marking(tab.state, "warning", warnings));
    }
  }

  async #help({doc, selection}: EditorState): Promise<void> {
    const line = doc.lineAt(selection.main.head), col = selection.main.head - line.from;
    const word = [...line.text.matchAll(new RegExp(ATOM, "gu"))].find(({index, 0: name}) => index <= col && col <= index + name.length);
    const {text, error} = await ask({kind: "help", text: word?.[0] ?? ""}), [call = "", ...meaning] = error ? [] : text.split("\n");
    const help = byId("help", HTMLElement);
    help.replaceChildren();
    if (!call) return;
    add(help, "code", {}, call);
    help.append(" ", meaning.join(" ").replaceAll("`", ""));
  }

  #select(tab: Tab | undefined): void {
    if (!tab) return;
    this.#tab = tab;
    this.#view.setState(tab.state);
    const bar = byId("tabs", HTMLElement), focused = bar.contains(document.activeElement);
    bar.replaceChildren();
    for (const each of this.#tabs) {
      const button = addButton(bar, each.name, `Edit ${each.name}`, () => this.#select(each));
      button.ariaPressed = String(each === tab);
      if (focused && each === tab) button.focus();
    }
    const place = this.#tabs.indexOf(tab);
    if (place > 0) addButton(bar, "◂", `Run ${tab.name} earlier`, () => {
      this.#tabs = this.#tabs.toSpliced(place, 1).toSpliced(place - 1, 0, tab);
      this.#select(tab);
      this.#edit();
    });
  }

  #change(tab: Tab, change: TransactionSpec): void {
    if (tab === this.#tab) this.#view.dispatch(change);
    else tab.state = tab.state.update(change).state;
  }

  /** Forgets the marks of the last run. */
  beginRun(): void {
    for (const tab of this.#tabs) {
      tab.ran = tab.state.doc;
      this.#change(tab, marking(tab.state, "error", []));
    }
  }

  #find(place: Place): [Tab, Span] | [] {
    const tab = this.#tabs.find(({name, ran, state}) => name === place.file && ran === state.doc), span = tab && spanAt(tab.state.doc, place);
    return tab && span ? [tab, span] : [];
  }

  markError(place: Place, message: string): void {
    const [tab, span] = this.#find(place);
    if (!tab || !span) return;
    const earlier = diagnostics(tab.state).filter(({severity}) => severity === "error"), to = Math.min(span.to, tab.state.doc.lineAt(span.from).to);
    this.#change(tab, marking(tab.state, "error", [...earlier, {from: span.from, to, severity: "error", message}]));
  }

  markStep(place: Place | undefined, failed: boolean): void {
    const [tab, span] = place ? this.#find(place) : [];
    if (tab !== this.#tab || !span) return this.#view.dispatch({effects: setStep.of(null)});
    this.#view.dispatch({effects: setStep.of({...span, failed})});
    // Not scrollIntoView, which on a narrow screen would scroll the page away from the film.
    const pane = this.#view.scrollDOM, {top, bottom} = this.#view.lineBlockAt(span.from);
    if (top < pane.scrollTop || bottom > pane.scrollTop + pane.clientHeight) pane.scrollTop = top - pane.clientHeight / 2;
    this.#view.requestMeasure({
      read: view => view.coordsAtPos(Math.min(span.from, view.state.doc.length))?.left,
      write: left => {
        const box = pane.getBoundingClientRect();
        if (left !== undefined && (left < box.left + MARGIN || left > box.right - MARGIN)) pane.scrollLeft += left - (box.left + box.right) / 2;
      },
    });
  }
}
