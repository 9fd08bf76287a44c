import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { readGoalLog, type LogRange } from "../../client/goal-log.js";
import { hasEnded } from "../../protocol/goals/goal-states.js";
import { codeOf } from "../../support/errors.js";
import { plain, remark } from "../print/output.js";
import { findHub, type FoundHub } from "../remote/find-hub.js";
import { currentSets, goalsNamed, type TargetOptions } from "../remote/target.js";

export interface LogOptions extends TargetOptions {
  follow?: boolean;
  tail?: number;
  attempt?: number;
}

/** How far back `--tail` looks for each line that it is to show. */
const BYTES_PER_LINE = 1024;
const MAX_BREAKS = 300;

export async function logs(target: string, name: string, options: LogOptions): Promise<void> {
  const hub = findHub(options);
  const [{ goal, set }] = goalsNamed(await currentSets(hub.graph, target, options), name);
  const {
    follow,
    tail,
    attempt = goal.state === "requested" && follow ? goal.attempts.length + 1 : undefined,
  } = options;
  const last =
    goal.attempts.find(({ number }) => number === attempt) ?? (attempt ? undefined : goal.attempts.at(-1));
  const offset = tail && last ? await startOfTail(hub, goal.id, last, tail) : undefined;
  // Named, so that after a break it goes on with the same attempt.
  const followed = follow ? (attempt ?? last?.number ?? (hasEnded(goal.state) ? undefined : 1)) : attempt;
  await printLog(hub, goal.id, { attempt: followed, offset, follow });

  const sets = follow
    ? await currentSets(hub.graph, `${set.repo?.owner}/${set.repo?.name}@${set.sha}`, options)
    : [set];
  const now = sets.flatMap(({ goals }) => goals).find(({ id }) => id === goal.id) ?? goal;
  // A log cannot tell of a lost machine, nor of why its goal never ran.
  if (now.state !== "success" && !options.attempt)
    remark(plain(`${now.uniqueName}: ${now.state}. ${now.description}`));
}

/** A goal outlives a restart of the hub, so following it does too. */
async function printLog(hub: FoundHub, goalId: string, { offset = 0, ...range }: LogRange): Promise<void> {
  for (let breaks = 0; ; breaks++) {
    try {
      for await (const chunk of readGoalLog(hub, goalId, { ...range, offset })) {
        offset += chunk.length;
        breaks = 0;
        if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
      }
      return;
    } catch (error) {
      if (!range.follow || codeOf(error) !== "unavailable" || breaks === MAX_BREAKS) throw error;
      await pause(1_000);
    }
  }
}

async function startOfTail(
  hub: FoundHub,
  goalId: string,
  { number, logBytes }: { number: number; logBytes: number },
  lines: number,
): Promise<number> {
  const offset = Math.max(0, logBytes - lines * BYTES_PER_LINE);
  const chunks: Buffer[] = [];
  for await (const chunk of readGoalLog(hub, goalId, { attempt: number, offset })) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  let lineBreak = bytes.length - 1;
  for (let found = 0; found < lines; found++) {
    lineBreak = lineBreak > 0 ? bytes.lastIndexOf("\n", lineBreak - 1) : -1;
    if (lineBreak < 0) return offset;
  }
  return offset + lineBreak + 1;
}
