import { setTimeout as pause } from "node:timers/promises";
import type { Attempt } from "../../client/attempts.js";
import type { AttemptEnd } from "../../protocol/frames.js";
import type { RunGoalSubscription } from "../../protocol/generated/machine.js";
import { SdmError, messageOf } from "../../support/errors.js";
import { settledWithin, unlessAborted } from "../../support/waiting.js";
import { whyOutdated, type Assigned } from "../deploys/outdated.js";
import { describeDuration } from "../describe-value.js";
import { DEFAULT_TIMEOUT_SECONDS } from "../goals/goal-details.js";
import { goalEventOf } from "../goals/goal-event.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import type { GoalExecutionListenerInvocation } from "../listeners/goal-listeners.js";
import { notifyAll, onTrigger } from "../listeners/notify.js";
import { checkFilesWereMoved } from "../outputs/goal-files.js";
import { describeTrigger, type Runtime } from "../runtime.js";
import { whyBarred } from "../sandbox/forks.js";
import { maskError, maskReport } from "../secrets/mask-reports.js";
import { obtainSecrets } from "../secrets/obtain-secrets.js";
import { findGoal } from "./find-goal.js";
import { endOf, parseResult, stateOf } from "./goal-result.js";
import { FinalFailure, GoalScope } from "./goal-scope.js";

/** How long a goal's own code gets to tidy up after its signal aborts. */
const TIDY_UP_MS = 2_000;

interface Outcome {
  result: ExecuteGoalResult;
  error?: unknown;
}

/** Runs one attempt of a goal that the hub assigned. */
export async function runGoal(runtime: Runtime, attempt: Attempt): Promise<AttemptEnd> {
  const [assigned] = (attempt.data as RunGoalSubscription).SdmGoal;
  if (!assigned) return { kind: "declined" };
  const goalEvent = goalEventOf(assigned, assigned.set);
  const label = `${goalEvent.uniqueName} of ${describeTrigger(goalEvent)}`;
  const fields = { correlationId: goalEvent.push.id, goalId: goalEvent.id };
  runtime.logger.debug(`Starting ${label}`, fields);

  let end: AttemptEnd;
  try {
    const goal = await unlessAborted(findGoal(runtime, assigned.uniqueName, assigned.set), attempt.signal);
    end = await runInScope(new GoalScope(runtime, attempt, goal, goalEvent), attempt.signal, assigned);
  } catch (error) {
    attempt.log.write(`${messageOf(error)}\n`);
    end = attempt.signal.aborted
      ? { kind: "declined" }
      : endOf({ code: 1, message: messageOf(error) }, { final: error instanceof FinalFailure });
  }
  const words = end.kind === "finished" ? [end.state, end.description] : [end.kind];
  runtime.logger.info(`${label}: ${words.filter(Boolean).join(": ")}`, fields);
  return end;
}

async function runInScope(scope: GoalScope, revoked: AbortSignal, assigned: Assigned): Promise<AttemptEnd> {
  const { goal, goalEvent } = scope.invocation;
  const timeoutMs = (goal.details.timeoutSeconds ?? DEFAULT_TIMEOUT_SECONDS) * 1000;
  const timeOut = (): void =>
    scope.abort(new SdmError("timeout", `Timed out after ${describeDuration(timeoutMs)}`));
  const timer = setTimeout(timeOut, timeoutMs);
  revoked.addEventListener("abort", () => scope.abort(revoked.reason));
  if (revoked.aborted) scope.abort(revoked.reason);

  const { result, error } = await outcomeOf(scope, assigned).finally(() => clearTimeout(timer));
  const wasRevoked = revoked.aborted && error === revoked.reason;
  await scope.close();

  const told = notifyExecution(scope, {
    goalEvent: { ...goalEvent, state: wasRevoked ? "canceled" : stateOf(result) },
    result,
    error: maskError(scope.masker, error) as Error | undefined,
  });
  await (revoked.aborted ? settledWithin(told, TIDY_UP_MS) : told);
  scope.endLog();
  if (wasRevoked) return { kind: "interrupted", reason: messageOf(error) };
  return endOf(result, { failed: goal.details.descriptions?.failed, final: error instanceof FinalFailure });
}

async function outcomeOf(scope: GoalScope, assigned: Assigned): Promise<Outcome> {
  const { signal } = scope;
  const work = execute(scope, assigned);
  try {
    const returned = await unlessAborted(work, signal);
    const result = parseResult(maskReport(scope.masker, returned));
    if (result.message) scope.writeLine(result.message);
    return { result };
  } catch (thrown) {
    const error: unknown = signal.aborted ? signal.reason : thrown;
    // Code that ignores its signal is left behind. Its processes are not: `close` waits for those.
    if (signal.aborted) await settledWithin(work, TIDY_UP_MS);
    return { result: { code: 1, message: scope.logError(error) }, error };
  }
}

async function execute(scope: GoalScope, assigned: Assigned): Promise<unknown> {
  const { invocation } = scope;
  const excuse =
    whyBarred(scope.runtime.machine, invocation.goal, invocation) ??
    (await whyOutdated(assigned, scope.commit));
  if (excuse) return { state: "skipped", description: excuse };
  await notifyExecution(scope, { goalEvent: { ...invocation.goalEvent, state: "in_process" } });
  await obtainSecrets(scope);
  await awaitPreCondition(invocation);
  invocation.signal.throwIfAborted();
  const result = await invocation.goal.execute(invocation);
  checkFilesWereMoved(scope, invocation.goal, result);
  return result;
}

async function awaitPreCondition(invocation: GoalInvocation): Promise<void> {
  const { preCondition } = invocation.goal.details;
  if (!preCondition) return;
  const { retries = 1000, timeoutSeconds = 1, timeoutMillis = timeoutSeconds * 1000 } = preCondition;
  for (let tries = 1; !(await preCondition.condition(invocation)); tries++) {
    if (tries > retries) throw new SdmError("timeout", `Its precondition was not met in ${tries} tries`);
    if (tries === 1) invocation.progressLog.write("Waiting for its precondition");
    await pause(timeoutMillis, undefined, { signal: invocation.signal });
  }
}

function notifyExecution(
  scope: GoalScope,
  news: Pick<GoalExecutionListenerInvocation, "goalEvent" | "result" | "error">,
): Promise<void> {
  const { runtime } = scope;
  const invocation = { ...scope.context, goal: scope.invocation.goal, ...news };
  const occasion = {
    ...onTrigger("GoalExecution", invocation),
    onFailure: (line: string) => scope.writeLine(line),
  };
  return notifyAll(runtime, occasion, runtime.machine.listeners.goalExecution, invocation);
}
