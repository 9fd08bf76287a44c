import { tailOfGoalLog } from "../../client/goal-log.js";
import { pretendPullRequest, pretendPush } from "../../hub/pushes/pretend-push.js";
import type { Plan } from "../../machine/planning/index.js";
import type { ShownGoalFragment } from "../../protocol/generated/cli.js";
import { hasEnded, type GoalState } from "../../protocol/goals/goal-states.js";
import { SdmError } from "../../support/errors.js";
import { silentLogger } from "../../support/logger.js";
import { maskForProcessLog } from "../../support/process-secrets.js";
import { startThrowaway, type Throwaway } from "../../testing/throwaway.js";
import { wentWrong } from "../goals/wait.js";
import { defaultSlots } from "../load-machine.js";
import { printJson } from "../print/json.js";
import { colors, counted, duration, plain, print, remark } from "../print/output.js";
import { lineProgress, tableProgress } from "../print/progress.js";
import { interruption } from "./interruption.js";
import { localMirrors } from "./local-mirrors.js";
import { secretsFromEnvironment } from "./local-secrets.js";
import { logLine, LogStreams } from "./log-streams.js";
import { planJson, planLines, planLocally, prepare, throwIfFailed } from "./plan.js";
import type { LocalOptions, LocalWork } from "./plan.js";
import { SentMessages } from "./sent-messages.js";
import { gateOf, withGates, withOnly } from "./shape-plan.js";

export interface RunOptions extends LocalOptions {
  goal?: string;
  push?: boolean;
  verbose?: boolean;
  slots?: number;
}

/** `logTail` is there for a goal that did not go well. */
type RanGoal = ShownGoalFragment & { logTail?: string[] };

interface Outcome {
  plan: Plan;
  goals: RanGoal[];
}

const TAIL_LINES = 30;

export async function run(dir: string, options: RunOptions): Promise<void> {
  const startedAt = Date.now();
  const work = await prepare(dir, options);
  const sent = new SentMessages();
  const { plan, goals } = await runGoals(work, options, sent, interruption());

  if (sent.all.length > 0) print(...sent.lines());
  if (goals.length > 0)
    print(...(options.verbose ? [] : tailLines(goals)), "", ...summary(plan, goals, startedAt));
  else if (!options.json) print(...planLines(plan));
  if (options.json)
    printJson({
      ...planJson(work.push, plan, (name) => {
        const { state = "planned", description, logTail } = goals.find((it) => it.uniqueName === name) ?? {};
        return { state, description, logTail };
      }),
      messages: sent.all,
    });
  throwIfFailed(plan);
  if (goals.some(wentWrong)) process.exitCode = 1;
}

async function runGoals(
  work: LocalWork,
  options: RunOptions,
  sent: SentMessages,
  signal: AbortSignal,
): Promise<Outcome> {
  const { machine, push } = work;
  const { goal: only, push: canPush = false, slots = defaultSlots() } = options;
  if (canPush && !(push.repository.branch ?? options.branch ?? options.tag)) {
    throw new SdmError("usage", "HEAD is on no branch, so --push needs --branch to say where to push.");
  }
  const narrowed = (plan: Plan): Plan => (only === undefined || plan.error ? plan : withOnly(plan, only));

  let decided: Plan | undefined;
  const shapePlan = (plan: Plan): Plan => {
    decided = plan;
    try {
      return withGates(narrowed(plan));
    } catch {
      // The same refusal is thrown below, where the user gets to see it.
      return { ...plan, goals: [] };
    }
  };
  // To a throwaway hub every repository is new, and its pretended push is no news to anyone.
  const listeners = {
    ...machine.listeners,
    repoOnboarding: [],
    firstPush: [],
    tag: [],
    pullRequest: [],
    triggered: [],
  };
  await using sdm = await startThrowaway(
    { ...machine, listeners },
    {
      slots,
      local: { canPush, shapePlan, onMessage: (message) => sent.add(message) },
      secrets: await secretsFromEnvironment(work, signal),
      openMirrors: await localMirrors(push, canPush),
      // Such as a listener that threw. A plan's own error is reported with the plan.
      logger: {
        ...silentLogger,
        error: (message) => void (decided?.error ?? remark(plain(maskForProcessLog(message)))),
      },
    },
  );
  const triggerId = await (push.pullRequest
    ? pretendPullRequest(sdm.hub, push.pullRequest, push.event.head)
    : pretendPush(sdm.hub, push.event));
  const goals = await watch(sdm, triggerId, options, signal);
  // A machine with no rule for tags or pull requests is not sent any, but its plan can still say so.
  const plan = narrowed(decided ?? (await planLocally(work, signal)));
  return { plan, goals: await Promise.all(goals.map((goal) => withTail(sdm, goal))) };
}

/** Shows the goals until they come to rest. At Ctrl-C it leaves them to be stopped with their machine. */
async function watch(
  sdm: Throwaway,
  triggerId: string,
  { json, verbose }: RunOptions,
  signal: AbortSignal,
): Promise<ShownGoalFragment[]> {
  const canRedraw = !json && process.stdout.isTTY && process.env.TERM !== "dumb";
  await using progress = canRedraw && !verbose ? tableProgress() : lineProgress();
  const logs = verbose ? new LogStreams(sdm.address) : undefined;
  let goals: ShownGoalFragment[] = [];
  await sdm.follow(triggerId, ({ set, atRest }) => {
    goals = set && !set.error ? set.goals : [];
    progress.show(goals);
    logs?.follow(goals);
    return atRest || signal.aborted;
  });
  if (signal.aborted) {
    const canceled = { state: "canceled", description: "Interrupted", phase: null } as const;
    goals = goals.map((goal) => (hasEnded(goal.state) ? goal : { ...goal, ...canceled }));
    progress.show(goals);
    remark("Stopping the goals, and removing their files.");
  } else await logs?.ended();
  return goals;
}

async function withTail(sdm: Throwaway, goal: ShownGoalFragment): Promise<RanGoal> {
  if (goal.state !== "failure" && goal.state !== "stopped") return goal;
  return { ...goal, logTail: await tailOfGoalLog(sdm.address, goal.id, TAIL_LINES) };
}

function tailLines(goals: RanGoal[]): string[] {
  return goals.flatMap(({ uniqueName, logTail = [] }) => {
    const cut = logTail.length < TAIL_LINES ? "" : " (--verbose shows all of it)";
    const heading = colors.bold(`The end of the log of ${plain(uniqueName)}${cut}:`);
    return logTail.length > 0 ? ["", heading, ...logTail.map((line) => logLine(uniqueName, line))] : [];
  });
}

function summary(plan: Plan, goals: RanGoal[], startedAt: number): string[] {
  const named = (state: GoalState): string[] =>
    goals.filter((goal) => goal.state === state).map(({ uniqueName }) => uniqueName);
  const listed = (words: string, state: GoalState): string[] =>
    named(state).length > 0 ? [`${words}: ${named(state).join(", ")}.`] : [];
  const gates = plan.goals
    .filter(({ uniqueName }) => named("waiting_for_pre_approval").includes(uniqueName))
    .map((goal) => `Stopped before ${goal.uniqueName}, which ${gateOf(goal)}.`);
  return [
    `${named("success").length} of ${counted(goals.length, "goal")} succeeded in ${duration(Date.now() - startedAt)}.`,
    ...listed("Failed", "failure"),
    ...listed("Stopped", "stopped"),
    ...listed("Canceled", "canceled"),
    ...gates,
    ...listed("Left waiting for approval", "waiting_for_approval"),
    ...listed("Left for something outside this run to finish", "in_process"),
    ...listed("Not reached", "planned"),
  ].map(plain);
}
