import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { AssembledMachine } from "../../machine/assemble.js";
import { planGoals, type Plan } from "../../machine/planning/index.js";
import { Cleanup } from "../../support/cleanup.js";
import { SdmError } from "../../support/errors.js";
import { unlessAborted } from "../../support/waiting.js";
import { DEFAULT_CONFIG } from "../commands/options.js";
import { loadMachine } from "../load-machine.js";
import { printJson } from "../print/json.js";
import { goalGraphLines } from "../print/goal-graph.js";
import { slugOf, subjectOf } from "../print/goals.js";
import { colors, plain, print, remark } from "../print/output.js";
import { ruleTreeLines } from "../print/rule-tree.js";
import { interruption } from "./interruption.js";
import { localMirrors } from "./local-mirrors.js";
import { describeLocalPush, type LocalPush, type LocalPushOptions } from "./local-push.js";
import { localTrigger } from "./local-trigger.js";

export interface LocalOptions extends LocalPushOptions {
  config?: string;
  json?: boolean;
}

export interface LocalWork {
  machine: AssembledMachine;
  push: LocalPush;
}

export async function plan(dir: string, options: LocalOptions): Promise<void> {
  const work = await prepare(dir, options);
  const planned = await planLocally(work, interruption());
  if (options.json) printJson(planJson(work.push, planned));
  else print(...planLines(planned));
  throwIfFailed(planned);
}

/** Describes the push, loads the config, and says what the command is about. */
export async function prepare(dir: string, options: LocalOptions): Promise<LocalWork> {
  const push = await describeLocalPush(dir, options);
  const usual = [".", dir, push.repository.root].map((folder) => join(folder, DEFAULT_CONFIG));
  const machine = await loadMachine(options.config ?? usual.find(existsSync));

  const { repo, after: sha, refType, name, head } = push.event;
  const branch = push.pullRequest ? `pull request from ${name} to ${push.pullRequest.base.branch}` : name;
  const ref = colors.cyan(plain(refType === "tag" ? `tag ${name}` : branch));
  if (!options.json) {
    print(
      `${colors.bold(slugOf({ repo, sha }))}  ${ref}  ${subjectOf(head.message)}`,
      colors.dim(plain(`Changed: ${push.changes}.`)),
    );
  }
  for (const note of push.notes) remark(colors.yellow(note));
  return { machine, push };
}

export async function planLocally({ machine, push }: LocalWork, signal: AbortSignal): Promise<Plan> {
  await using cleanup = new Cleanup();
  const dir = await mkdtemp(join(tmpdir(), "sdm-"));
  cleanup.defer(() => rm(dir, { recursive: true, force: true, maxRetries: 3 }));
  const mirrors = cleanup.use((await localMirrors(push))(dir));
  return await unlessAborted(planGoals(machine, localTrigger(push), { mirrors }), signal);
}

export function planLines({ name, goals, rules, error }: Plan): string[] {
  const none = error || name.startsWith("No goals") ? name : `No goals: ${name}`;
  return [
    "",
    ...(goals.length > 0 ? ["Goals", ...goalGraphLines(goals)] : [plain(none)]),
    "",
    ...(rules.length > 0 ? ["Rules", ...ruleTreeLines(rules)] : ["The config has no rules."]),
  ];
}

/** `progress` gives what is known of a goal beyond its plan. */
export function planJson(
  { event, pullRequest, notes }: LocalPush,
  { goals, rules, error }: Plan,
  progress?: (name: string) => object | undefined,
): object {
  return {
    repo: `${event.repo.owner}/${event.repo.name}`,
    sha: event.after,
    [event.refType]: event.name,
    base: pullRequest?.base.branch,
    before: event.before,
    notes,
    error,
    goals: goals.map(({ uniqueName: name, after, environment, approvalRequired, preApprovalRequired }) => ({
      ...{ name, after, state: "planned", environment },
      approval: approvalRequired,
      preApproval: preApprovalRequired,
      ...progress?.(name),
    })),
    rules,
  };
}

/** Goals that cannot be one set are a fault of the config, whatever the push. */
export function throwIfFailed({ error, errorKind }: Plan): void {
  if (error) throw new SdmError(errorKind === "graph" ? "config" : "failed", plain(error));
}
