// An interpreter in a worker of its own.

import {fetchAsset} from "./assets";
import {transformed} from "./bytes";
import type {Answer, Command, Question, Report} from "./protocol";

/** How long an interpreter has to obey Stop, before its worker is ended. */
const PATIENCE_MS = 2000;

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetchAsset("interpreter");
  const bytes = new Uint8Array(await response.arrayBuffer()), inflatedByHost = bytes[0] === 0;
  return WebAssembly.compile(inflatedByHost ? bytes : await transformed(bytes, new DecompressionStream("gzip")));
}

async function workerAddress(): Promise<string> {
  const response = await fetchAsset("worker");
  return URL.createObjectURL(new Blob([await response.text()], {type: "text/javascript"}));
}

/** What a worker is made from. */
export const loaded = Promise.all([workerAddress(), compile()]);

export class Interpreter {
  alive = true;
  #worker: Worker | undefined;
  readonly #ready = loaded.then(([address, module]) => this.#start(address, module));
  readonly #asking = new Map<number, (answer: Answer) => void>();
  #asked = 0;
  #deadline = 0;

  constructor(private readonly report: (report: Report) => void = () => undefined) {}

  #start(address: string, module: WebAssembly.Module): void {
    if (!this.alive) return;
    this.#worker = new Worker(address);
    this.#worker.postMessage(module);
    this.#worker.addEventListener("error", event => {
      event.preventDefault();
      this.#die(event.message);
    });
    this.#worker.addEventListener("message", ({data}: MessageEvent<string>) => {
      const message = JSON.parse(data) as Report | Answer & {kind: "answer"; id: number};
      if (message.kind === "died") this.#die(message.text);
      else this.#receive(message);
    });
  }

  #die(why: string): void {
    this.#receive({kind: "died", text: /call stack|too much recursion/.test(why) ? "the program is nested too deeply for this browser" : why});
  }

  #receive(message: Report | Answer & {kind: "answer"; id: number}): void {
    if (!this.alive) return;
    if (message.kind === "answer") {
      this.#asking.get(message.id)?.(message);
      this.#asking.delete(message.id);
      return;
    }
    if (message.kind === "prompt") clearTimeout(this.#deadline);
    if (message.kind === "ended") this.end();
    if (message.kind === "died") this.end(`the interpreter had to be ended: ${message.text}`);
    this.report(message);
  }

  send(command: Command | Question & {id: number}): void {
    this.#ready.then(() => this.#worker?.postMessage(JSON.stringify(command)), (trouble: Error) => this.#die(trouble.message));
  }

  ask(question: Question): Promise<Answer> {
    const id = ++this.#asked;
    this.send({...question, id});
    return new Promise(resolve => this.#asking.set(id, resolve));
  }

  stop(): void {
    this.send({kind: "interrupt"});
    clearTimeout(this.#deadline);
    this.#deadline = setTimeout(() => this.#die("it did not stop when it was asked to"), PATIENCE_MS);
  }

  end(why = "the interpreter has ended"): void {
    this.alive = false;
    this.#worker?.terminate();
    for (const answer of this.#asking.values()) answer({text: why, error: true});
  }
}

let helper: Interpreter | undefined;

/** Asks an interpreter that runs nothing, and so is never busy. */
export function ask(question: Question): Promise<Answer> {
  if (!helper?.alive) helper = new Interpreter();
  return helper.ask(question);
}
