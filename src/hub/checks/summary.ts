import type { CheckRun } from "../../forge/forge-api.js";
import { hasEnded } from "../../protocol/goals/goal-states.js";
import { needsApproval } from "../forks/approvals.js";
import { goalsOf, standingSets } from "../goals/standing-sets.js";
import type { GoalRow, GoalSetRow } from "../goals/tables.js";
import type { Hub } from "../hub.js";
import type { Db } from "../store/store.js";
import { pushUrl } from "../web/links.js";
import { plannersOf, type SummaryKey } from "./queue-summary.js";

/** The id of a summary's check run. */
export const SUMMARY = "summary";

type Verdict = Pick<CheckRun, "state" | "description">;

/** Why the commit may have more goals than those that are planned. */
async function whatIsMissing(
  db: Db,
  key: SummaryKey,
  sets: GoalSetRow[],
): Promise<(Verdict & { triggerId?: string }) | undefined> {
  const waiting = { state: "pending", description: "Waiting to be planned" } as const;
  if (sets.some(({ replannedBy }) => replannedBy !== null)) return waiting;
  const { repoId, sha, registration } = key;
  const pulls = await db
    .selectFrom("pullRequest")
    .selectAll()
    .where((where) => where.and({ repoId, headSha: sha, state: "open" }))
    .execute();
  const plans = pulls.length > 0 ? (await plannersOf(db)).get(registration) : undefined;
  // Anyone can open a pull request at somebody else's commit. That must not hold it up once it has had
  // what a pull request gets, but a push's goals alone do not vouch for it.
  const isCovered = sets.some(
    ({ triggerType }) => triggerType === "pull_request" || !plans?.has("PullRequest"),
  );
  for (const pull of pulls) {
    const { id: triggerId } = pull;
    const isPlanned = sets.some((set) => set.triggerId === triggerId);
    if (!pull.fromFork) {
      // The pull request and the push to its branch come apart, in either order.
      const lacksPush = plans?.has("Push") && !sets.some(({ triggerType }) => triggerType === "push");
      if (lacksPush || (plans?.has("PullRequest") && !isPlanned)) return { ...waiting, triggerId };
    } else if (isPlanned || (isCovered && (await needsApproval(db, pull)))) {
      continue;
    } else if (!plans?.has("PullRequest")) {
      return {
        state: "error",
        description: `From a fork, and ${registration} has no rules for pull requests`,
        triggerId,
      };
    } else if (await needsApproval(db, pull)) {
      return {
        state: "pending",
        description: "From a fork: waiting for a maintainer to approve this commit",
        triggerId,
      };
    } else {
      return { ...waiting, triggerId };
    }
  }
  return sets.length === 0 ? waiting : undefined;
}

function verdictOn(sets: GoalSetRow[], goals: GoalRow[]): Verdict {
  const names = (some: GoalRow[]): string =>
    [...new Set(some.map(({ uniqueName }) => uniqueName))].join(", ");
  const failed = goals.filter(({ state }) => state === "failure");
  if (failed.length > 0) return { state: "failure", description: `Failed: ${names(failed)}` };
  const passed = goals.filter(({ state }) => state === "success");
  if (goals.some(({ state }) => !hasEnded(state))) {
    return { state: "pending", description: `${passed.length} of ${goals.length} goals have succeeded` };
  }
  // One that was canceled on one branch may have run on another.
  const keyOf = (goal: GoalRow): string =>
    `${sets.find(({ id }) => id === goal.goalSetId)?.triggerType} ${goal.uniqueName}`;
  const done = new Set(passed.map(keyOf));
  const unrun = goals.filter((goal) => !done.has(keyOf(goal)));
  if (unrun.length > 0) return { state: "error", description: `Did not finish: ${names(unrun)}` };
  return {
    state: "success",
    description: goals.length > 0 ? "Every goal succeeded" : (sets.at(-1)?.name ?? "No goals"),
  };
}

/** The one check that can be required. It is green only when nothing is left to plan, and every goal has succeeded. */
export async function summaryOf(hub: Hub, key: SummaryKey): Promise<CheckRun> {
  const { db } = hub.store;
  const sets = await standingSets(db, key);
  const goals = await goalsOf(db, sets);
  const verdict = verdictOn(sets, goals);
  const isFinal = verdict.state === "failure" && sets.every(({ replannedBy }) => replannedBy === null);
  const missing = isFinal ? undefined : await whatIsMissing(db, key, sets);
  const { state, description } = missing ?? verdict;
  const triggerId = missing?.triggerId ?? sets.at(-1)?.triggerId;
  return {
    id: SUMMARY,
    sha: key.sha,
    context: key.registration,
    state,
    description,
    targetUrl: triggerId && pushUrl(hub, triggerId),
    hasStarted: !missing,
    text: goals.map((goal) => `${goal.uniqueName}: ${goal.description}`).join("\n"),
    annotations: [],
    canRerun: !missing && (state === "failure" || state === "error"),
  };
}
