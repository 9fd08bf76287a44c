import { get as httpGet, type IncomingMessage } from "node:http";
import { get as httpsGet } from "node:https";
import { json } from "node:stream/consumers";
import { SdmError } from "../support/errors.js";
import type { GraphClientOptions } from "./graph-client.js";
import { hubRoute, unreachable, refusalOf } from "./hub-http.js";

export interface LogRange {
  /** Default: the latest. */
  attempt?: number;
  offset?: number;
  /** Start this many bytes before the end. */
  tail?: number;
  /** Go on until the attempt ends. */
  follow?: boolean;
}

/** The bytes of a goal's log. It does not use `fetch`, which gives up on a log that is quiet for five minutes. */
export async function* readGoalLog(
  { hubUrl, apiKey }: GraphClientOptions,
  goalId: string,
  range: LogRange = {},
): AsyncGenerator<Buffer> {
  const given = Object.entries(range).filter(([, value]) => value !== undefined);
  const query = new URLSearchParams(given.map(([name, value]): [string, string] => [name, String(value)]));
  const { url, headers } = hubRoute(
    hubUrl,
    `goals/${encodeURIComponent(goalId)}/log?${query.toString()}`,
    apiKey,
  );
  try {
    const get = /^https:/i.test(url) ? httpsGet : httpGet;
    const answer = await new Promise<IncomingMessage>((resolve, reject) =>
      get(url, { headers }, resolve).on("error", reject),
    );
    if (answer.statusCode !== 200) {
      throw refusalOf(hubUrl, answer.statusCode ?? 503, await json(answer).catch(() => undefined));
    }
    yield* answer as AsyncIterable<Buffer>;
  } catch (error) {
    throw error instanceof SdmError ? error : unreachable(hubUrl, error);
  }
}

/** The last lines of a goal's log, as text. */
export async function tailOfGoalLog(
  hub: GraphClientOptions,
  goalId: string,
  lines: number,
): Promise<string[]> {
  const chunks: Buffer[] = [];
  for await (const chunk of readGoalLog(hub, goalId, { tail: lines * 1024 })) chunks.push(chunk);
  const text = Buffer.concat(chunks).toString().trimEnd();
  return text ? text.split(/\r?\n/).slice(-lines) : [];
}
