// What is underlined in a file: the errors of the last run, and the checker's warnings.

import {forEachDiagnostic, setDiagnostics, type Diagnostic} from "@codemirror/lint";
import type {EditorState, Text, TransactionSpec} from "@codemirror/state";
import {formEnd} from "../../internal/watch/film/state.js";
import type {Finding, Place} from "./protocol";

export interface Span {
  from: number;
  to: number;
}

/** The interpreter counts characters, and the editor UTF-16 units. */
function offsetOf(doc: Text, line: number, col: number): number {
  const {from, text} = doc.line(line);
  return from + [...text.slice(0, 2 * col)].slice(0, col - 1).join("").length;
}

/** The form that starts at a place. */
export function spanAt(doc: Text, {line, col}: Place): Span | null {
  if (line > doc.lines) return null;
  const from = offsetOf(doc, line, col);
  const to = Math.min(from + Math.max(formEnd(doc.sliceString(from, from + 2000), 0), 1), doc.length);
  return from < to ? {from, to} : null;
}

export function warning(doc: Text, {line, col, length, message}: Finding): Diagnostic[] {
  if (line < 1 || line > doc.lines) return [];
  return [{from: offsetOf(doc, line, col), to: offsetOf(doc, line, col + length), severity: "warning", message}];
}

/** The marks, where edits have moved them. */
export function diagnostics(state: EditorState): Diagnostic[] {
  const all: Diagnostic[] = [];
  forEachDiagnostic(state, (mark, from, to) => all.push({...mark, from, to}));
  return all;
}

/** Replaces the marks of one severity. */
export function marking(state: EditorState, severity: Diagnostic["severity"], marks: Diagnostic[]): TransactionSpec {
  return setDiagnostics(state, [...diagnostics(state).filter(mark => mark.severity !== severity), ...marks]);
}
