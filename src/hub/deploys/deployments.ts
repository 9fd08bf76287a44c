import { publish } from "../machines/publish.js";
import { refId } from "../pushes/tables.js";
import { flag, newId } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import type { DeploymentRow } from "./tables.js";

type Change = Pick<DeploymentRow, "repoId" | "environment" | "sha" | "branch" | "goalId" | "registration">;

/** Records what is live now, and tells the machines if that is a change. */
export async function recordDeployment(tx: Transaction, change: Change): Promise<void> {
  const { repoId, environment, sha } = change;
  await tx.lock(`deployments:${repoId}`);
  const match = { repoId, environment, live: 1 } as const;
  const live = await tx.db
    .selectFrom("deployment")
    .select("sha")
    .where((where) => where.and(match))
    .executeTakeFirst();
  const previousSha = live?.sha ?? null;
  if (previousSha === sha) return;

  await tx.db
    .updateTable("deployment")
    .set({ live: 0 })
    .where((where) => where.and(match))
    .execute();
  const deployment = { ...change, id: newId(), previousSha, live: flag(sha !== null), ts: Date.now() };
  await tx.db.insertInto("deployment").values(deployment).execute();
  await publish(tx, "Deployment", deployment);
  if (sha !== null && change.branch !== null) await repeatDeletion(tx, repoId, change.branch);
}

/** A branch can be deleted while its deploy is on the way. Those who undeploy it found nothing live then. */
async function repeatDeletion(tx: Transaction, repoId: string, branch: string): Promise<void> {
  const deletion = await tx.db
    .selectFrom("ref")
    .innerJoin("push", "push.id", "ref.pushId")
    .selectAll("push")
    .where("ref.id", "=", refId(repoId, "branch", branch))
    .where("ref.sha", "is", null)
    .executeTakeFirst();
  if (deletion) await publish(tx, "DeletedBranch", deletion);
}
