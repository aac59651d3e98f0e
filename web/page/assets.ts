// The site's other files. Each is fetched once, so the page goes on working when the server has stopped.

import {byId} from "./elements";

/** Only index.html knows their names, which change with their contents. */
export async function fetchAsset(asset: "worker" | "interpreter" | "examples"): Promise<Response> {
  const name = byId("script", HTMLScriptElement).dataset[asset] ?? "", response = await fetch(name).catch(() => undefined);
  if (response?.ok) return response;
  throw new Error(location.protocol === "file:" ? "it must come from a web server, not from a file" : `${name} could not be fetched, so reload the page`);
}
