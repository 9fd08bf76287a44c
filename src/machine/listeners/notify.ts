import { ReportListenerFailureDocument } from "../../protocol/generated/machine.js";
import { SdmError, messageOf } from "../../support/errors.js";
import { maskForProcessLog } from "../../support/process-secrets.js";
import { settledWithin, unlessAborted } from "../../support/waiting.js";
import { backstageOf, type ContextRepo, type SdmContext } from "../context/context.js";
import { describeDuration } from "../describe-value.js";
import { describeTrigger, type Runtime } from "../runtime.js";
import { maskError } from "../secrets/mask-reports.js";
import type { Trigger } from "../triggers/trigger.js";
import type { SdmListener } from "./goal-listeners.js";

const LISTENER_TIMEOUT_MS = 60_000;
const REPORT_TIMEOUT_MS = 5_000;

/** What listeners are told of, for the report of a failure. */
export interface Occasion {
  /** Such as `NewIssue`. */
  kind: string;
  subject?: string;
  repoId?: string;
  /** Also gets each failure's line, such as for a goal's log. */
  onFailure?(this: void, line: string): void;
}

export const inRepo = (kind: string, { id, owner, name }: ContextRepo, detail = ""): Occasion => ({
  kind,
  repoId: id,
  subject: `${owner}/${name}${detail}`,
});

export const onTrigger = (kind: string, trigger: Trigger): Occasion => ({
  kind,
  repoId: trigger.push.repo.id,
  subject: describeTrigger(trigger),
});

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

/** Runs all listeners side by side. It never rejects, since the event would then come again for them all. */
export async function notifyAll<Invocation extends SdmContext>(
  { machine, graphClient, logger }: Runtime,
  { kind, subject, repoId, onFailure }: Occasion,
  listeners: readonly SdmListener<Invocation>[],
  invocation: Invocation,
): Promise<void> {
  const report = async (listener: string, error: unknown): Promise<void> => {
    const { masker } = backstageOf(invocation).hidden;
    const message = maskForProcessLog(masker.text(messageOf(error)));
    const failed = `${kind} listener ${listener} failed`;
    onFailure?.(`${failed}: ${message}`);
    logger.error(`${failed}${subject ? ` on ${subject}` : ""}: ${message}`, {
      error: maskError(masker, error),
    });
    const input = {
      registration: machine.name,
      kind,
      listener,
      subject,
      repoId,
      message: message.slice(0, 2000),
    };
    const stored = graphClient.request(ReportListenerFailureDocument, { input });
    await settledWithin(
      stored.catch((cause: unknown) =>
        logger.warn(`Cannot tell the hub of that failure: ${messageOf(cause)}`),
      ),
      REPORT_TIMEOUT_MS,
    );
  };
  await Promise.all(
    listeners.map((listener, index) =>
      callListener(listener, { ...invocation }).catch((error: unknown) =>
        report(nameOf(listener, index), error),
      ),
    ),
  );
}

/** A function that is written in place has no name, or that of its key. */
const nameOf = ({ name }: { name: string }, index: number): string =>
  name && name !== "listener" ? name : `#${index + 1}`;
