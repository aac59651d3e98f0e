// A program with its settings, as it is kept in the browser and carried by a link. Both are format 1:
// the JSON of {version: 1, ...Program}.

import {MODES, type Mode, type SourceFile} from "./protocol";

export interface Program {
  files: SourceFile[];
  mode: Mode;
  /** The mode of a second film. */
  beside?: Mode;
  seed: number;
  /** The title of the lesson that it began as. */
  lesson?: string;
  /** When it was last changed, in milliseconds since 1970. Only a stored program has this. */
  edited?: number;
  /** The frame of the film to open at, as the player counts them. Only a link has this. */
  frame?: number;
  /** Some links have this in place of `frame`. It counts two steps for each link that the root crosses. */
  step?: number;
}

export const VERSION = 1;
export const MOST_BYTES = 8 << 20;

export type Unchecked<T> = {[Key in keyof T]?: unknown} | null;

export const modeOf = (name: unknown): Mode | undefined => MODES.find(mode => mode === name);

/** Returns a whole number that is not negative. Anything else counts as 0. */
export const natural = (n: unknown): number => Number.isSafeInteger(n) && Number(n) > 0 ? Number(n) : 0;

function isFile(file: Unchecked<SourceFile>): file is SourceFile {
  return typeof file?.name === "string" && typeof file.text === "string";
}

export function parse(json: string): Program {
  const {version, files, mode, beside, seed, lesson, edited, frame, step} = JSON.parse(json) as Unchecked<Program & {version: number}> ?? {};
  if (version !== VERSION) throw new Error("it is from a later version");
  if (!Array.isArray(files) || files.length === 0 || !files.every(isFile)) throw new Error("it has no program");
  return {
    files, mode: modeOf(mode) ?? "auto", beside: modeOf(beside), seed: natural(seed),
    lesson: typeof lesson === "string" ? lesson : undefined, edited: typeof edited === "number" ? edited : undefined,
    frame: natural(frame) || undefined, step: natural(step) || undefined,
  };
}

export const stringify = (program: Program) => JSON.stringify({version: VERSION, ...program});

/** Reports whether two programs have the same film, so that a step of one is a step of the other. */
export function filmsAlike(a: Program, b: Program | undefined): boolean {
  const essence = ({files, mode, beside, seed}: Program) => JSON.stringify([files.map(({text}) => text), mode, beside, seed]);
  return b !== undefined && essence(a) === essence(b);
}
