import type { IncomingMessage } from "node:http";
import { hubRoute } from "./hub-http.js";

interface HubRequest {
  method: string;
  /** Bytes go as they are, and anything else as JSON. */
  body?: object;
  /** How long the hub may stay silent. */
  idleMs: number;
  signal?: AbortSignal;
}

/**
 * For start-up and for archives, where `fetch` costs too much: it takes 50 ms to load, copies every body that
 * it sends, and needs 30 MB more over a long download. The answer must be read to its end.
 */
export async function requestHub(
  hub: { hubUrl: string; key: string },
  path: string,
  { method, body, idleMs, signal }: HubRequest,
): Promise<IncomingMessage & { statusCode: number }> {
  const { url, headers } = hubRoute(hub.hubUrl, path, hub.key);
  const { request } = await (/^https:/i.test(url) ? import("node:https") : import("node:http"));
  const isBytes = body instanceof Buffer;
  if (body) headers["content-type"] = isBytes ? "application/octet-stream" : "application/json";
  return new Promise((resolve, reject) => {
    const call = request(url, { method, headers, signal, timeout: idleMs }, (answer) =>
      resolve(answer as IncomingMessage & { statusCode: number }),
    );
    call.on("timeout", () => call.destroy(new Error(`no answer in ${idleMs / 1000} s`)));
    call.on("error", reject).end(isBytes ? body : JSON.stringify(body));
  });
}
