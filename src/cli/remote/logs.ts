import { once } from "node:events";
import { readGoalLog } from "../../client/goal-log.js";
import { plain, remark } from "../print/output.js";
import { findHub, type FoundHub } from "./find-hub.js";
import { currentSets, goalsNamed, type TargetOptions } from "./target.js";

export interface LogOptions extends TargetOptions {
  follow?: boolean;
  tail?: number;
  attempt?: number;
}

/** How far back `--tail` looks for each line that it is to show. */
const BYTES_PER_LINE = 1024;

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
  for await (const chunk of readGoalLog(hub, goal.id, { attempt, offset, follow })) {
    if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
  }

  const sets = follow
    ? await currentSets(hub.graph, `${set.repo?.owner}/${set.repo?.name}@${set.sha}`, options)
    : [set];
  const now = sets.flatMap(({ goals }) => goals).find(({ id }) => id === goal.id) ?? goal;
  // A log cannot tell of a lost machine, nor of why its goal never ran.
  if (now.state !== "success" && !options.attempt)
    remark(plain(`${now.uniqueName}: ${now.state}. ${now.description}`));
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
