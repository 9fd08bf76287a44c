import { SdmError, messageOf } from "../../support/errors.js";
import { unlessAborted } from "../../support/waiting.js";
import { describeDuration } from "../describe-value.js";
import type { SdmListener } from "./goal-listeners.js";

const LISTENER_TIMEOUT_MS = 60_000;

/** Calls a user's function, and gives up on it if it hangs. */
export async function callListener<I, R>(listener: (invocation: I) => R, invocation: I): Promise<Awaited<R>> {
  const limit = new AbortController();
  const timer = setTimeout(() => {
    limit.abort(new SdmError("timeout", `It did not finish in ${describeDuration(LISTENER_TIMEOUT_MS)}.`));
  }, LISTENER_TIMEOUT_MS).unref();
  try {
    return await unlessAborted(Promise.resolve(listener(invocation)), limit.signal);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs all listeners side by side. One's failure is reported, and touches nothing else. */
export async function notifyAll<Invocation>(
  kind: string,
  listeners: readonly SdmListener<Invocation>[],
  invocation: Invocation,
  report: (message: string, error: unknown) => void,
): Promise<void> {
  await Promise.all(
    listeners.map((listener) =>
      callListener(listener, invocation).catch((error: unknown) => {
        report(`${kind} listener ${listener.name || "(unnamed)"} failed: ${messageOf(error)}`, error);
      }),
    ),
  );
}
