import { setTimeout as pause } from "node:timers/promises";
import { messageOf, SdmError } from "../../support/errors.js";
import { goal, type GoalWithFulfillment } from "../goals/fulfilled-goal.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { GoalInvocation } from "../goals/goal-invocation.js";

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

/** A goal that asks a URL until it answers well, and fails with the last problem if it never does. */
export function verifyEndpoint(
  name: string,
  check: EndpointCheck,
  details: Omit<GoalDetails, "uniqueName"> = {},
): GoalWithFulfillment {
  if (typeof check?.url !== "string" && typeof check?.url !== "function") {
    throw new SdmError("config", 'verifyEndpoint needs a name and a URL: verifyEndpoint("verify", { url }).');
  }
  const { retries = 15, minTimeout = 1_000, maxTimeout = 10_000 } = check;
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
    const response = await fetch(url, { signal: call.signal });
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
