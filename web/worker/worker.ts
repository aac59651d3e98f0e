// Starts the interpreter. The first message is its compiled module, and each later one a request.

import "go-runtime";

declare const Go: new () => {importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void>};
/** The interpreter defines this as it starts. */
declare function receive(request: string): void;

/** Go ends by itself only when it cannot get memory. */
function died(trouble: unknown = "the browser has no more memory for it"): void {
  postMessage(JSON.stringify({kind: "died", text: String(trouble)}));
}

async function start(module: WebAssembly.Module): Promise<void> {
  const go = new Go();
  go.run(await WebAssembly.instantiate(module, go.importObject)).then(died, died);
}

let started = Promise.resolve();

addEventListener("message", ({data}: MessageEvent<WebAssembly.Module | string>) => {
  started = started.then(() => typeof data === "string" ? receive(data) : start(data)).catch(died);
});
