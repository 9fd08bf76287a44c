import { setTimeout as pause } from "node:timers/promises";
import { z } from "zod";
import { errorAnswer } from "../protocol/registration.js";
import { SdmError, codeOf, messageOf } from "../support/errors.js";
import { codeOfStatus, hubRoute, unreachable } from "./hub-http.js";

const FIRST_RETRY_MS = 100;
const MAX_RETRY_MS = 3000;

const released = z.object({ secrets: z.array(z.object({ name: z.string(), value: z.string() })) });

export interface SecretsRequest {
  hubUrl: string;
  token: string;
  signal: AbortSignal;
  /** Told once if the hub is away. */
  onWait(reason: string): void;
}

/** The secrets of an attempt's goal. */
export async function fetchSecrets(request: SecretsRequest): Promise<Record<string, string>> {
  const { secrets } = await askForAttempt("secrets", released, request);
  return Object.fromEntries(secrets.map(({ name, value }) => [name, value]));
}

/** An attempt outlasts a restart of the hub, so this waits for it too. */
export async function askForAttempt<T>(
  what: string,
  shape: z.ZodType<T>,
  request: SecretsRequest,
): Promise<T> {
  const { signal } = request;
  for (let tries = 0; ; tries++) {
    try {
      return await ask(what, shape, request);
    } catch (error) {
      signal.throwIfAborted();
      if (codeOf(error) !== "unavailable") throw error;
      if (tries === 0) request.onWait(messageOf(error));
      await pause(Math.min(FIRST_RETRY_MS * 2 ** tries, MAX_RETRY_MS), undefined, { signal });
    }
  }
}

async function ask<T>(
  what: string,
  shape: z.ZodType<T>,
  { hubUrl, token, signal }: SecretsRequest,
): Promise<T> {
  const { url, headers } = hubRoute(hubUrl, `attempt/${what}`, token);
  let status: number;
  let text: string;
  try {
    const answer = await fetch(url, { headers, signal });
    [status, text] = [answer.status, await answer.text()];
  } catch (error) {
    throw unreachable(hubUrl, error);
  }
  const body = jsonOf(text);
  const { data } = shape.safeParse(body);
  if (data) return data;
  const { code, message = `${hubUrl} answered HTTP ${status} when asked for secrets.` } =
    errorAnswer.safeParse(body).data ?? {};
  // A hub with the wrong key answers 503 too, but waiting would not mend that.
  throw new SdmError(code === "config" ? code : codeOfStatus(status), message);
}

/** The parser's own error would quote the text. */
function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
