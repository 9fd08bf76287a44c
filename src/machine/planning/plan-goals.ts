import { randomUUID } from "node:crypto";
import type { GraphClient } from "../../client/graph-client.js";
import type { Mirrors } from "../../git/types.js";
import type { RuleReason, RuleResult } from "../../protocol/goals/plan.js";
import { SdmError, codeOf, messageOf } from "../../support/errors.js";
import { unlessAborted } from "../../support/waiting.js";
import type { AssembledMachine } from "../assemble.js";
import { withoutEffects, type Effects } from "../context/context.js";
import { describeDuration } from "../describe-value.js";
import { GoalWithFulfillment, soleImplementation } from "../goals/fulfilled-goal.js";
import type { Goal } from "../goals/goal.js";
import type { Goals } from "../goals/goals.js";
import { applicable } from "../push-tests/applicable.js";
import { Step, evaluationOf, type Mapping } from "../rules/mapping.js";
import { Additive } from "../rules/rule-lists.js";
import { openTrigger } from "../runtime.js";
import type { CommitSource } from "../triggers/commit-source.js";
import { typeOfTrigger, type Trigger, type TriggerType } from "../triggers/trigger.js";
import { blame, resultOf, shortened } from "./explain.js";
import { goalInputsOf, problemOf, type PlannedGoal } from "./goal-inputs.js";
import { findLastPass } from "./last-pass.js";
import { readOnlyGraph } from "./read-only-graph.js";

const DEFAULT_TIMEOUT_MS = 30_000;
const SKIP_CI = /\[(skip[ -]ci|ci[ -]skip|no[ -]ci)\]/i;

/** What a machine decided for one trigger. Without `errorKind`, it is a `GoalSetInput`. */
export interface Plan {
  registration: string;
  version: string;
  configHash: string;
  triggerType: TriggerType;
  triggerId: string;
  sha: string;
  /** The names of the sets that matched, or else why there are no goals. */
  name: string;
  goals: PlannedGoal[];
  rules: RuleResult[];
  error?: string;
  errorKind?: "rule" | "graph" | "commit-gone";
}

export interface PlanningDeps {
  mirrors: Mirrors;
  /** Without a hub, no goal is known to have passed, and git gets no credentials. */
  graphClient?: GraphClient;
  /** Only for a plan that is acted on. Without them, rules send no message and store no preference. */
  effects?: Effects;
  workspace?: string;
  correlationId?: string;
  /** For all rules together. A fetch of the repository starts it anew. Default 30 s. */
  timeoutMs?: number;
}

/**
 * Decides the goals of a trigger, and changes nothing. A fault of the config, or a commit that is gone,
 * gives a plan with an `error`. It rejects only for a fault that may pass, such as a forge that is down.
 */
export async function planGoals(
  machine: AssembledMachine,
  trigger: Trigger,
  deps: PlanningDeps,
): Promise<Plan> {
  return (await decide(machine, trigger, deps)).plan;
}

/** The plan, and the objects that hold its goals' code. */
export async function decide(
  machine: AssembledMachine,
  trigger: Trigger,
  deps: PlanningDeps,
): Promise<{ plan: Plan; goals: readonly Goal[] }> {
  const { mirrors, workspace = "local", correlationId = randomUUID(), timeoutMs = DEFAULT_TIMEOUT_MS } = deps;
  const { effects = withoutEffects(deps.graphClient) } = deps;
  const services = { machine, mirrors, workspace, effects, graphClient: readOnlyGraph(deps.graphClient) };
  const { context, commit } = openTrigger(services, trigger, correlationId, deps);
  using deadline = startDeadline(timeoutMs, commit);
  const lastPass = deps.graphClient && ((goal: string) => findLastPass(services, trigger, goal));
  const invocation = { ...context, project: commit.project };
  const root = new Step(
    rulesFor(machine, trigger),
    evaluationOf(invocation, { commit, lastPass, signal: deadline.signal }),
  );

  const decision = (outcome: Pick<Plan, "name"> & Partial<Plan>, goals: readonly Goal[] = []) => ({
    goals,
    plan: {
      registration: machine.name,
      version: machine.version,
      configHash: machine.configHash,
      triggerType: typeOfTrigger(trigger),
      triggerId: trigger.push.id,
      sha: trigger.push.after.sha,
      goals: [],
      rules: root.rules.map((rule) => resultOf(rule, machine.baseDir)),
      ...outcome,
    },
  });
  const failure = (errorKind: Plan["errorKind"], error: string) =>
    decision({ name: "Planning failed", errorKind, error: shortened(error, 2000) });

  let set: Goals | undefined;
  let choosingFor: Goal | undefined;
  try {
    const excuse = await excuseOf(trigger, commit);
    if (excuse) {
      root.skip(excuse.reason, excuse.detail);
      return decision({ name: excuse.name });
    }
    set = (await unlessAborted(root.evaluate(), deadline.signal)) ?? undefined;
    for (const goal of set?.goals ?? []) {
      if (!(goal instanceof GoalWithFulfillment) || goal.implementations.length < 2) continue;
      choosingFor = goal;
      const fitting = await unlessAborted(applicable(goal.implementations, root.evaluation), deadline.signal);
      choosingFor = undefined;
      soleImplementation(goal, fitting);
    }
    // A test that caught the fault would have answered without having seen the files.
    if (commit.fault) throw commit.fault;
  } catch (error) {
    const fault = commit.fault ?? error;
    if (mayPass(fault, fault === commit.fault)) throw fault;
    const problem = deadline.signal.aborted
      ? `did not finish in ${describeDuration(timeoutMs)}.`
      : `failed: ${messageOf(fault)}`;
    const message = choosingFor
      ? `A pushTest of goal "${choosingFor.uniqueName}" ${problem}`
      : blame(root, problem, machine.baseDir);
    return codeOf(commit.fault) === "not-found"
      ? failure("commit-gone", messageOf(fault))
      : failure("rule", message);
  }

  if (!set) return decision({ name: "No goals" });
  let goals: PlannedGoal[];
  try {
    goals = goalInputsOf(set, machine, trigger.push);
  } catch (error) {
    return failure("rule", messageOf(error));
  }
  const problem = problemOf(set, goals, machine.baseDir);
  return problem ? failure("graph", problem) : decision({ name: shortened(set.name), goals }, set.goals);
}

function rulesFor(machine: AssembledMachine, { task }: Trigger): Mapping<Goals> {
  if (!task) return machine.rules;
  const missing = (): never => {
    throw new SdmError("config", `${machine.name} ${machine.version} has no code for a ${task.kind}.`);
  };
  const rules = machine.taskRules.get(task.kind) ?? { name: task.kind, valueForPush: missing };
  return new Additive({ name: task.name, tests: [], source: undefined }, [rules]);
}

async function excuseOf(
  { tag, task, pullRequest }: Trigger,
  commit: CommitSource,
): Promise<{ reason: RuleReason; name: string; detail: string } | undefined> {
  // Whoever approved a fork's commit asked for its goals, and its author may not opt out of them.
  if (pullRequest?.fromFork) return undefined;
  // A tag or a task is a request of its own, and release tools put a tag on a commit that says [skip ci].
  const marker = tag || task ? undefined : SKIP_CI.exec(await commit.headMessage())?.[0];
  if (!marker) return undefined;
  return { reason: "skip-ci", name: `No goals: ${marker}`, detail: `The commit's message says ${marker}.` };
}

function mayPass(error: unknown, fromGit: boolean): boolean {
  if (!(error instanceof SdmError)) return false;
  return fromGit
    ? !["not-found", "config"].includes(error.code)
    : ["unavailable", "rate-limited"].includes(error.code);
}

/** The first clone of a large repository may take long, and is no rule's fault. */
function startDeadline(timeoutMs: number, commit: CommitSource): Disposable & { signal: AbortSignal } {
  const controller = new AbortController();
  const timer = setTimeout(() => {
    if (commit.fetchedWithin(timeoutMs)) timer.refresh();
    else controller.abort();
  }, timeoutMs);
  return { signal: controller.signal, [Symbol.dispose]: () => clearTimeout(timer) };
}
