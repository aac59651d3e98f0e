// Files that are opened or dropped.

import {toBase64} from "./bytes";
import {ask} from "./interpreter";
import {MOST_BYTES} from "./program";
import type {SourceFile} from "./protocol";

async function decode(file: File): Promise<SourceFile> {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} is larger than ${MOST_BYTES >> 20} MB`);
  const {text, error} = await ask({kind: "decode", bytes: toBase64(new Uint8Array(await file.arrayBuffer()))});
  if (error) throw new Error(`${file.name}: ${text}`);
  return {name: file.name, text};
}

/** Returns the files in the order in which they are best run. A folder may have some that are not text, and those are only complained of. */
export async function readFiles(files: File[]): Promise<{read: SourceFile[]; refusals: string[]}> {
  const outcomes = await Promise.allSettled(files.map(decode));
  const read = distinct(outcomes.flatMap(outcome => outcome.status === "fulfilled" ? [outcome.value] : []));
  const refusals = outcomes.flatMap(outcome => outcome.status === "rejected" ? [(outcome.reason as Error).message] : []);
  if (read.length === 0) throw new Error(refusals.join("; "));
  const order = (await ask({kind: "order", files: read})).text.split("/");
  return {read: read.sort((a, b) => order.indexOf(a.name) - order.indexOf(b.name)), refusals};
}

/** Returns the files with no name used twice, since an error says only the name. */
export function distinct(files: SourceFile[]): SourceFile[] {
  const taken = new Set<string>();
  return files.map(({name, text}) => {
    while (taken.has(name)) name += "+";
    taken.add(name);
    return {name, text};
  });
}
