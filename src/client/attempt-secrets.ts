import { setTimeout as pause } from "node:timers/promises";
import * as z from "zod";
import { codeOf, messageOf } from "../support/errors.js";
import { fetchWithin } from "../support/time-limit.js";
import { hubRoute, unreachable, refusalOf } from "./hub-http.js";

/** The hub may ask git first. One that has frozen is given up for another. */
const TIMEOUT_MS = 120_000;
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
  const answer = await fetchWithin(TIMEOUT_MS, url, { headers, signal }).catch((error: unknown) => {
    throw unreachable(hubUrl, error);
  });
  // The parser's own error would quote the text.
  const body: unknown = await answer.json().catch(() => undefined);
  const { data } = shape.safeParse(body);
  if (data) return data;
  throw refusalOf(hubUrl, answer.status, body, "config");
}
