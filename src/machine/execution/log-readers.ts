import { StringDecoder } from "node:string_decoder";
import { hasFailed } from "./goal-result.js";
import { scopeOf } from "./goal-scope.js";
import type { ExecuteGoal, ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";

const KEPT_CHARACTERS = 256 * 1024;

/** Functions that read a goal's log, after its secrets are masked. */
export interface LogReaders {
  /** Gets each line, and may name the phase that the goal is now in. */
  progressReporter?(this: void, line: string, invocation: GoalInvocation): { phase?: string } | undefined;
  /** Gets the last 256 KiB after a failure. Its `message` describes that, unless the goal has. */
  logInterpreter?(this: void, log: string): { message?: string; relevantPart?: string } | undefined;
}

export async function executeWithReaders(
  execute: ExecuteGoal,
  { progressReporter, logInterpreter }: LogReaders,
  invocation: GoalInvocation,
): Promise<ExecuteGoalResult | void> {
  if (!progressReporter && !logInterpreter) return execute(invocation);
  const scope = scopeOf(invocation);
  const decoder = new StringDecoder();
  let [tail, partLine] = ["", ""];
  let phase: string | undefined;

  const reportLine = (line: string): void => {
    const next = progressReporter?.(line, invocation)?.phase;
    if (next !== undefined && next !== phase) invocation.reportProgress({ phase: (phase = next) });
  };
  using _reading = scope.readLog((bytes) => {
    const text = decoder.write(bytes);
    tail += text;
    if (tail.length > 2 * KEPT_CHARACTERS) tail = tail.slice(-KEPT_CHARACTERS);
    if (!progressReporter) return;
    const lines = (partLine + text).split(/\r?\n/);
    partLine = (lines.pop() ?? "").slice(-KEPT_CHARACTERS);
    lines.forEach(reportLine);
  });
  const interpreted = (): string | undefined => logInterpreter?.(tail.slice(-KEPT_CHARACTERS))?.message;

  const result = await execute(invocation);
  if (!result || !hasFailed(result) || result.description !== undefined) return result;
  return { ...result, description: interpreted() };
}
