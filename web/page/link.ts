// Links that carry a program. The fragment is "v1." and the program's JSON, deflated, in base 64 for URLs.

import {fromBase64, toBase64, transformed} from "./bytes";
import {choose, copy} from "./elements";
import {MOST_BYTES, VERSION, parse, stringify, type Program} from "./program";

/** Chromium opens no address of more than 2 MiB, and Firefox none of more than 1 MiB. Mail and chat cut far shorter ones. */
const LONGEST = 1_000_000, LONG = 8000;
const MOST_FILES = 100;

async function toLink(program: Program): Promise<string> {
  const json = new TextEncoder().encode(stringify(program)), deflated = await transformed(json, new CompressionStream("deflate"));
  const link = `${location.href.split("#")[0]}#v${VERSION}.${toBase64(deflated).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (link.length > LONGEST || json.length > MOST_BYTES || program.files.length > MOST_FILES) {
    throw new Error("the program is too large for a link that a browser would open. Use Save, and send the file");
  }
  return link;
}

export async function share(program: Program): Promise<void> {
  const link = await toLink(program);
  const moment = program.frame ? ` When it is run, the film opens at step ${program.frame}.` : "";
  const caution = link.length > LONG ? ` It has ${link.length.toLocaleString("en")} characters, so mail, chat and some browsers may cut it short.` : "";
  if (await choose(`This link carries the program and its settings.${moment}${caution}`, ["Copy"], link) && !await copy(link)) {
    await choose("This browser does not let the page copy. Select the link, and copy it yourself.", [], link);
  }
}

export async function fromFragment(fragment: string): Promise<Program> {
  const [, version, data = ""] = /^#v(\d+)\.(.*)/.exec(fragment) ?? [];
  if (Number(version) !== VERSION) throw new Error(version ? "it is from a later version" : "it has no program");
  const inflate = async () => transformed(fromBase64(data.replaceAll("-", "+").replaceAll("_", "/")), new DecompressionStream("deflate"), MOST_BYTES);
  const program = parse(new TextDecoder().decode(await inflate().catch(() => {
    throw new Error("it is damaged, cut short or too large");
  })));
  if (program.files.length > MOST_FILES) throw new Error(`it has more than ${MOST_FILES} files`);
  return program;
}
