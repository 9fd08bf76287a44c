import type { RepoEvent, RepoFacts } from "../../protocol/forge-events.js";
import type { Hub } from "../hub.js";
import { hashOf } from "../keys/tokens.js";
import { publish } from "../machines/publish.js";
import { flag } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import type { RepoRow } from "./tables.js";

/** Gives webhooks that are on their way the time to arrive, since they say more than git does. */
const CHECK_DELAY_MS = 2_000;

/** Finds the repository by its forge's id, and follows a rename or a transfer. */
export async function recordRepo(
  hub: Hub,
  tx: Transaction,
  connectionId: string,
  facts: RepoFacts,
): Promise<RepoRow> {
  const { forgeId, owner, name } = facts;
  const id = `${connectionId}-${/^\d{1,20}$/.test(forgeId) ? forgeId : hashOf(forgeId).slice(0, 20)}`;
  const known = await tx.db.selectFrom("repo").selectAll().where("id", "=", id).executeTakeFirst();
  const current = {
    owner,
    name,
    orgId: `${connectionId}:${owner.toLowerCase()}`,
    defaultBranch: facts.defaultBranch ?? known?.defaultBranch ?? null,
    isPrivate: flag(facts.isPrivate),
  };
  const keys = Object.keys(current) as (keyof typeof current)[];
  if (known && keys.every((key) => known[key] === current[key])) return known;

  const { ownerType } = facts;
  await tx.db
    .insertInto("org")
    .values({ id: current.orgId, connectionId, owner, ownerType: ownerType ?? "organization" })
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ owner, ownerType }))
    .execute();
  const checkAt = hub.forges.get(connectionId)?.api ? Date.now() + CHECK_DELAY_MS : null;
  return tx.db
    .insertInto("repo")
    .values({ id, connectionId, forgeId, ...current, refsKnown: 0, checkAt, problem: null })
    .onConflict((conflict) => conflict.column("id").doUpdateSet(current))
    .returningAll()
    .executeTakeFirstOrThrow();
}

export async function recordRepoEvent(tx: Transaction, repo: RepoRow, { action }: RepoEvent): Promise<void> {
  if (action === "created") await publish(tx, "Repo", repo);
  if (action === "refs-changed") await requestRefCheck(tx, repo);
  if (action === "deleted") {
    const problem = "It was deleted on its forge.";
    await tx.db.updateTable("repo").set({ checkAt: null, problem }).where("id", "=", repo.id).execute();
  }
}

/** Has the repository's refs compared with git soon, if the hub can ask git about it. */
export async function requestRefCheck(tx: Transaction, repo: RepoRow): Promise<void> {
  const checkAt = Date.now() + CHECK_DELAY_MS;
  if (repo.checkAt === null || repo.checkAt <= checkAt) return;
  await tx.db.updateTable("repo").set({ checkAt }).where("id", "=", repo.id).execute();
}
