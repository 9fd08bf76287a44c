import { unescape } from "node:querystring";
import { setTimeout as pause } from "node:timers/promises";
import * as z from "zod";
import { messageOf } from "../../support/errors.js";
import { goal, type GoalWithFulfillment } from "../goals/fulfilled-goal.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { GoalInvocation } from "../goals/goal-invocation.js";
import { aFunction, parseSettings } from "../parse-settings.js";

export interface EndpointCheck {
  url: string | ((invocation: GoalInvocation) => string | Promise<string>);
  /** Whether an answer shows that all is well. By default, any 2xx does. */
  accept?(this: void, response: Response, invocation: GoalInvocation): boolean | Promise<boolean>;
  /** How often it asks again. Default 15. */
  retries?: number;
  /** The first pause in ms, which doubles up to `maxTimeout`. Defaults 1000 and 10000. */
  minTimeout?: number;
  maxTimeout?: number;
}

const ANSWER_MS = 10_000;

const settings = z.strictObject({
  url: z.union(
    [z.url({ protocol: /^https?$/, error: "expected an http or https address" }), aFunction()],
    "expected an http or https address, or a function",
  ),
  accept: aFunction().optional(),
  retries: z.int().min(0).default(15),
  minTimeout: z.number().min(0).default(1_000),
  maxTimeout: z.number().min(0).default(10_000),
});

/** A goal that asks a URL until it answers well, and fails with the last problem if it never does. */
export function verifyEndpoint(
  name: string,
  check: EndpointCheck,
  details: Omit<GoalDetails, "uniqueName"> = {},
): GoalWithFulfillment {
  const advice = "A goal's details come third: verifyEndpoint(name, check, details).";
  const { retries, minTimeout, maxTimeout } = parseSettings(
    settings,
    check,
    "The check of verifyEndpoint",
    advice,
  );
  return goal({ safeToRepeat: true, ...details, uniqueName: name }, async (invocation) => {
    const { progressLog, signal } = invocation;
    const url = new URL(typeof check.url === "string" ? check.url : await check.url(invocation));
    // A query string or a user's part may hold a token.
    const shown = url.origin + url.pathname;
    for (let tries = 1; ; tries++) {
      const problem = await problemAt(url, check, invocation);
      progressLog.write("GET %s: %s", shown, problem ?? "well");
      if (!problem) return { description: `${shown} is well`, externalUrls: [{ url: shown }] };
      if (tries > retries) return { code: 1, message: `${shown} was not well in ${tries} tries: ${problem}` };
      await pause(Math.min(maxTimeout, minTimeout * 2 ** (tries - 1)), undefined, { signal });
    }
  });
}

async function problemAt(
  url: URL,
  { accept = (response) => response.ok }: EndpointCheck,
  invocation: GoalInvocation,
): Promise<string | undefined> {
  const call = new AbortController();
  const abort = (): void => call.abort(new Error(`no answer in ${ANSWER_MS / 1000} s`));
  const timer = setTimeout(abort, ANSWER_MS);
  invocation.signal.addEventListener("abort", abort);
  try {
    const response = await fetch(requestOf(url), { signal: call.signal });
    return (await accept(response, invocation))
      ? undefined
      : `its answer (${response.status}) was not accepted`;
  } catch (error) {
    return messageOf((error as Error).cause ?? error);
  } finally {
    clearTimeout(timer);
    invocation.signal.removeEventListener("abort", abort);
    // Lets go of a body that nothing read.
    call.abort();
  }
}

/** `fetch` refuses an address with a password in it, and quotes it in the error. */
function requestOf(url: URL): Request {
  if (!url.username && !url.password) return new Request(url);
  const login = Buffer.from(unescape(`${url.username}:${url.password}`)).toString("base64");
  return new Request(url.origin + url.pathname + url.search, {
    headers: { authorization: `Basic ${login}` },
  });
}
