import { hasEnded } from "../../protocol/goals/goal-states.js";
import { transformReport } from "../../protocol/transform-report.js";
import type { DeploymentRow } from "../deploys/tables.js";
import type { Hub } from "../hub.js";
import { refId } from "../pushes/tables.js";
import { PLAIN_GIT } from "../repos/addresses.js";
import type { RepoRow } from "../repos/tables.js";
import type { Db } from "../store/store.js";
import { isOpen } from "./decide-campaign.js";
import type { Facts } from "./decide-part.js";
import type { PartRow } from "./tables.js";
import { NOTHING, verdictOn } from "./verdict.js";

const MIN_REFRESH_MS = 5 * 60_000;
/** However many pull requests are open, asking after them takes 600 calls an hour at most. */
const REFRESH_MS_PER_PULL = 6_000;

export const refreshMsFor = (openPulls: number): number =>
  Math.max(MIN_REFRESH_MS, openPulls * REFRESH_MS_PER_PULL);

/** Reads only the store. */
export async function factsOf(hub: Hub, repo: RepoRow, part: PartRow, refreshMs: number): Promise<Facts> {
  const { db } = hub.store;
  const { repoId, sha, mergeSha, branch, base } = part;
  const known = { refreshMs, isOnForge: repo.connectionId !== PLAIN_GIT, verdict: NOTHING, news: "" };
  if (part.turn === "running") return { ...known, task: await endOfTask(db, part.taskId) };
  if (sha === null || branch === null || base === null) return known;
  if (mergeSha !== null) {
    const verdict = await verdictOn(hub, { repoId, sha: mergeSha, branch: base, hasPullRequest: false });
    return { ...known, verdict, news: (await liveFrom(db, part)).map(({ id }) => id).join() };
  }
  if (!isOpen(part)) return known;

  // The verdict comes first: a push that has canceled these goals is then among the news.
  const verdict = await verdictOn(hub, { repoId, sha, branch, hasPullRequest: part.pullNumber !== null });
  const head = await headOf(db, repoId, branch);
  const news = head === sha ? [] : [head ?? "no branch"];
  if (part.pullNumber !== null) {
    const pull = await db
      .selectFrom("pullRequest")
      .select("state")
      .where((where) => where.and({ repoId, number: part.pullNumber ?? 0 }))
      .executeTakeFirst();
    news.push(pull?.state ?? "open", (await headOf(db, repoId, base)) ?? "no base");
  }
  return { ...known, verdict, news: news.join() };
}

/** Where the hub believes a branch to be. */
export async function headOf(db: Db, repoId: string, branch: string): Promise<string | undefined> {
  const ref = await db
    .selectFrom("ref")
    .select("sha")
    .where("id", "=", refId(repoId, "branch", branch))
    .executeTakeFirst();
  return ref?.sha ?? undefined;
}

/** What is live from the branch that the change is meant for, or from a tag. Previews of other branches do not count. */
export const liveFrom = (db: Db, { repoId, base }: PartRow): Promise<DeploymentRow[]> =>
  db
    .selectFrom("deployment")
    .selectAll()
    .where((where) => where.and({ repoId, live: 1 }))
    .where((where) => where("branch", "=", base).or("branch", "is", null))
    .orderBy("environment")
    .execute();

async function endOfTask(db: Db, taskId: string | null): Promise<Facts["task"]> {
  const goal = await db
    .selectFrom("goalSet")
    .innerJoin("goal", "goal.goalSetId", "goalSet.id")
    .select(["error", "state", "description", "data"])
    .where("triggerId", "=", taskId)
    .orderBy("replan", "desc")
    .executeTakeFirst();
  if (!goal || !hasEnded(goal.state)) return undefined;
  if (goal.state !== "success") return { kind: "failed", reason: goal.error ?? goal.description };
  try {
    return transformReport.parse(JSON.parse(goal.data ?? ""));
  } catch {
    return {
      kind: "failed",
      reason: "The hub cannot read what its machine reported. Run the same release on both.",
    };
  }
}
