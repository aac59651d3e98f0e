// The messages between the page and interpreter/main.go.

import type {Film} from "../../internal/watch/film/state.js";

export const MODES = ["auto", "casual", "continuous", "deep"] as const;
export type Mode = (typeof MODES)[number];

/** The prompt when it is the program that wants a line, and not the REPL. */
export const READ_PROMPT = "read> ";

export interface SourceFile {
  name: string;
  text: string;
}

export type Command =
  | {kind: "run" | "explore"; files: SourceFile[]; mode: Mode; seed: number}
  | {kind: "line"; text: string}
  | {kind: "interrupt"};

export type Question =
  | {kind: "help" | "complete"; text: string}
  | {kind: "decode"; bytes: string}
  | {kind: "check" | "order"; files: SourceFile[]}
  | {kind: "translate"; text: "mexpr" | "sexpr"; files: SourceFile[]};

export interface Answer {
  text: string;
  error: boolean;
  findings?: Finding[];
}

export interface Cost {
  Name: string;
  Searched: number;
  Moved: number;
  Kept: number;
}

export interface Place {
  file: string;
  line: number;
  col: number;
}

export interface Finding extends Place {
  /** In characters. */
  length: number;
  message: string;
}

export type Report =
  | {kind: "output"; text: string; error: boolean}
  | {kind: "prompt" | "echo" | "remember"; text: string}
  | {kind: "diagnostic"; text: string} & Place
  | {kind: "film"; film: Film; costs: Cost[]; text: string}
  | {kind: "download"; file: string; text: string}
  | {kind: "died"; /** Why. */ text: string}
  | {kind: "busy" | "ended"};
