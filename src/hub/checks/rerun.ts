import type { RerunEvent } from "../../protocol/forge-events.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { LockedSet } from "../goals/locked-set.js";
import { planAgain } from "../goals/replan.js";
import { goalsOf, standingSets } from "../goals/standing-sets.js";
import type { Hub } from "../hub.js";
import { slugOf } from "../repos/names.js";
import type { RepoRow } from "../repos/tables.js";
import type { Transaction } from "../store/store.js";
import { goalIdOf } from "./goal-check.js";
import { queueSummaries } from "./queue-summary.js";
import { SUMMARY } from "./summary.js";

/**
 * Retries one goal, or for a summary or a whole suite each that did not succeed. The forge lets only those
 * who can push ask for it. A plan that failed is made again. A goal that may not be retried stays as it is.
 */
export async function rerun(
  hub: Hub,
  tx: Transaction,
  repo: RepoRow,
  { sha, check, sender }: RerunEvent,
): Promise<void> {
  const goalId = check && check.id !== SUMMARY ? goalIdOf(check.id) : undefined;
  const registration = check?.id === SUMMARY ? check.name : undefined;
  const sets = goalId
    ? await tx.db
        .selectFrom("goalSet")
        .selectAll()
        .where((where) => where.and({ repoId: repo.id, sha }))
        .execute()
    : await standingSets(tx.db, { repoId: repo.id, sha, registration });
  const goals = await goalsOf(
    tx.db,
    sets.filter(({ replannedBy }) => replannedBy === null),
  );
  const name = `${repo.connectionId}:${sender?.login ?? "unknown"}`;
  for (const goal of goals.filter(({ id }) => id === (goalId ?? id))) {
    if (sets.some(({ id, error }) => id === goal.goalSetId && error !== null)) {
      await planAgain(hub, tx, { name }, goal.goalSetId).catch((error: unknown) => {
        if (codeOf(error) !== "conflict" && codeOf(error) !== "not-found") throw error;
        hub.logger.warn(`${name} asked for ${slugOf(repo)}@${sha} again. ${messageOf(error)}`);
      });
      continue;
    }
    const locked = await LockedSet.open(hub, tx, goal.goalSetId);
    if (!(await locked.act(goal.id, { kind: "retry" }, { by: { action: "retry", userId: name } }))) continue;
    await audit(tx, { name }, "goal.retry", `${goal.uniqueName} of ${slugOf(repo)}@${sha}`);
  }
  await queueSummaries(hub, tx, repo, sha, [...new Set(goals.map((goal) => goal.registration))]);
}
