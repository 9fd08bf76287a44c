import { hasFinished, type BuildStatus } from "../../protocol/builds.js";
import { plannersOf } from "../checks/queue-summary.js";
import { summaryOf } from "../checks/summary.js";
import { goalsOf, standingSets } from "../goals/standing-sets.js";
import type { Hub } from "../hub.js";
import { refId } from "../pushes/tables.js";
import type { Db } from "../store/store.js";
import type { Verdict } from "./decide-part.js";

export interface Checked {
  repoId: string;
  sha: string;
  branch: string;
  hasPullRequest: boolean;
}

export const NOTHING: Verdict = { kind: "none", description: "Nothing builds it" };

const WORST_FIRST = ["failed", "pending", "stopped", "passed"] as const;
const KINDS = { success: "passed", failure: "failed", error: "stopped", pending: "pending" } as const;

/** What every machine's goals, outside builds and others' commit statuses say together. */
export async function verdictOn(hub: Hub, commit: Checked): Promise<Verdict> {
  const { db } = hub.store;
  const planners = await plannersOf(db);
  const all = [
    ...(await ofGoals(hub, commit, planners)),
    ...(await ofBuilds(db, commit)),
    ...(await ofStatuses(db, commit, [...planners.keys()])),
  ];
  return WORST_FIRST.flatMap((kind) => all.filter((one) => one.kind === kind))[0] ?? NOTHING;
}

async function ofGoals(hub: Hub, commit: Checked, planners: Map<string, Set<string>>): Promise<Verdict[]> {
  const { db } = hub.store;
  const { repoId, sha, branch, hasPullRequest } = commit;
  const sets = await standingSets(db, { repoId, sha });
  const ref = await db
    .selectFrom("ref")
    .select(["sha", "pushId"])
    .where("id", "=", refId(repoId, "branch", branch))
    .executeTakeFirst();
  // A branch that was there before the hub knew the repository is never planned.
  const wasPushed = ref?.sha !== sha || ref.pushId !== null;

  const verdicts: Verdict[] = [];
  for (const registration of new Set([...planners.keys(), ...sets.map((set) => set.registration)])) {
    const own = sets.filter((set) => set.registration === registration);
    const lacks = (type: string, triggerType: string): boolean =>
      planners.get(registration)?.has(type) === true &&
      !own.some((set) => set.triggerType === triggerType && set.branch === branch);
    if ((wasPushed && lacks("Push", "push")) || (hasPullRequest && lacks("PullRequest", "pull_request")))
      verdicts.push({ kind: "pending", description: `${registration} has not planned it` });
    if ((await goalsOf(db, own)).length === 0) continue;
    const { state, description, targetUrl } = await summaryOf(hub, { repoId, sha, registration });
    verdicts.push({ kind: KINDS[state], description, url: targetUrl });
  }
  return verdicts;
}

function kindOf(status: BuildStatus): Verdict["kind"] {
  if (!hasFinished(status)) return "pending";
  if (status === "passed") return "passed";
  return status === "skipped" ? "none" : status === "canceled" ? "stopped" : "failed";
}

async function ofBuilds(db: Db, { repoId, sha }: Checked): Promise<Verdict[]> {
  const builds = await db
    .selectFrom("build")
    .selectAll()
    .where((where) => where.and({ repoId, sha }))
    .orderBy("timestamp")
    .execute();
  const inOrder = builds.toSorted((a, b) => (a.number ?? 0) - (b.number ?? 0) || a.attempt - b.attempt);
  const latest = new Map(inOrder.map((build) => [`${build.provider}/${build.name}`, build]));
  return [...latest.values()].map(({ name, status, buildUrl }) => ({
    kind: kindOf(status),
    description: `${name}: ${status}`,
    url: buildUrl ?? undefined,
  }));
}

async function ofStatuses(db: Db, { repoId, sha }: Checked, machines: string[]): Promise<Verdict[]> {
  const statuses = await db
    .selectFrom("commitStatus")
    .selectAll()
    .where((where) => where.and({ repoId, sha }))
    .execute();
  // The forge tells us of our own too, and a machine's summary is green when it has no goals.
  return statuses
    .filter(({ context }) => !machines.some((name) => `${context}/`.startsWith(`${name}/`)))
    .map(({ context, state, targetUrl }) => ({
      kind: KINDS[state],
      description: `${context}: ${state}`,
      url: targetUrl ?? undefined,
    }));
}
