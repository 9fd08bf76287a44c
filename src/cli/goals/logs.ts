import { once } from "node:events";
import { setTimeout as pause } from "node:timers/promises";
import { readGoalLog, type LogRange } from "../../client/goal-log.js";
import { FindSetsDocument } from "../../protocol/generated/cli.js";
import { hasEnded } from "../../protocol/goals/goal-states.js";
import { codeOf, SdmError } from "../../support/errors.js";
import { slugOf, triggerOf } from "../print/goals.js";
import { colors, plain, print, remark } from "../print/output.js";
import { findHub, type FoundHub } from "../remote/find-hub.js";
import { findTarget } from "../remote/target.js";
import {
  currentSets,
  goalsNamed,
  goalsOf,
  namesOf,
  type FoundGoal,
  type TargetOptions,
} from "./find-goals.js";

export interface LogOptions extends TargetOptions {
  follow?: boolean;
  tail?: number;
  attempt?: number;
}

/** How far back `--tail` looks for each line that it is to show. */
const BYTES_PER_LINE = 1024;
const MAX_BREAKS = 300;

export async function logs(text: string, name: string | undefined, options: LogOptions): Promise<void> {
  const hub = findHub(options);
  const sets = await currentSets(hub.graph, await findTarget(hub.graph, text), options);
  if (name !== undefined) return showLog(hub, goalsNamed(sets, name)[0], options);

  const all = goalsOf(sets);
  if (options.follow ?? options.attempt) {
    throw new SdmError("usage", `With --follow or --attempt, name one of its goals: ${namesOf(all)}.`);
  }
  const failed = all.filter(({ goal }) => goal.state === "failure");
  const shown = failed.length > 0 ? failed : all.filter(({ goal }) => goal.attempts.length > 0);
  if (shown.length === 0) remark(`No goal of that commit has started. Its goals: ${namesOf(all)}.`);
  for (const [index, found] of shown.entries()) {
    const heading = `${plain(found.goal.uniqueName)} of ${slugOf(found.set)} (${triggerOf(found.set)})`;
    print(...(index > 0 ? [""] : []), colors.bold(`The log of ${heading}:`));
    await showLog(hub, found, options);
  }
}

async function showLog(hub: FoundHub, { goal, set }: FoundGoal, options: LogOptions): Promise<void> {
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
    ? (await hub.graph.request(FindSetsDocument, { triggerId: [set.triggerId], sha: [set.sha], first: 100 }))
        .SdmGoalSet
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
