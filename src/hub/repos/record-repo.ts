import type { RepoEvent, RepoFacts } from "../../protocol/forge-events.js";
import type { Hub } from "../hub.js";
import { hashOf } from "../keys/tokens.js";
import { publish } from "../machines/publish.js";
import { flag } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Transaction } from "../store/store.js";
import type { RepoOnboarding, RepoRow } from "./tables.js";

/** Gives webhooks that are on their way the time to arrive, since they say more than git does. */
const CHECK_DELAY_MS = 2_000;

const findRepo = prepared((db, { id }: { id: string }) =>
  db.selectFrom("repo").selectAll().where("id", "=", id),
);

/** Finds the repository by its forge's id, and follows a rename or a transfer. */
export async function recordRepo(
  hub: Hub,
  tx: Transaction,
  connectionId: string,
  facts: RepoFacts,
): Promise<RepoRow> {
  const { forgeId, owner, name } = facts;
  const id = `${connectionId}-${/^\d{1,20}$/.test(forgeId) ? forgeId : hashOf(forgeId).slice(0, 20)}`;
  const [known] = await findRepo(tx.db, { id });
  const current = {
    owner,
    name,
    orgId: `${connectionId}:${owner.toLowerCase()}`,
    defaultBranch: facts.defaultBranch ?? known?.defaultBranch ?? null,
    isPrivate: flag(facts.isPrivate),
  };
  const keys = Object.keys(current) as (keyof typeof current)[];
  const { ownerType, updatedAt = null } = facts;
  const isStale = updatedAt !== null && updatedAt < (known?.updatedAt ?? "");
  const checkAt = hub.forges.get(connectionId)?.api ? Date.now() + CHECK_DELAY_MS : null;
  if (known && (isStale || keys.every((key) => known[key] === current[key]))) {
    const wasGone = checkAt !== null && known.checkAt === null;
    if (!wasGone || (await polledNamesakes(tx, known)).length > 0) return known;
    await tx.db.updateTable("repo").set({ checkAt, problem: null }).where("id", "=", id).execute();
    return { ...known, checkAt, problem: null };
  }

  await tx.db
    .insertInto("org")
    .values({ id: current.orgId, connectionId, owner, ownerType: ownerType ?? "organization" })
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ owner, ownerType }))
    .execute();
  const changed = { ...current, updatedAt, ...(checkAt !== null && { checkAt, problem: null }) };
  const repo = await tx.db
    .insertInto("repo")
    .values({ id, connectionId, forgeId, refsKnown: 0, ...changed })
    .onConflict((conflict) => conflict.column("id").doUpdateSet(changed))
    .returningAll()
    .executeTakeFirstOrThrow();
  if (!known) await publish(tx, "RepoOnboarded", { repoId: id } satisfies RepoOnboarding);
  // Their address now leads to this one, whose pushes they would make up a second time.
  for (const namesake of checkAt === null ? [] : await polledNamesakes(tx, repo)) {
    await stopPolling(tx, namesake.id, "Another repository has taken its name.");
  }
  return repo;
}

export function polledNamesakes(
  tx: Transaction,
  { id, orgId, name }: Pick<RepoRow, "id" | "orgId" | "name">,
): Promise<RepoRow[]> {
  return tx.db
    .selectFrom("repo")
    .selectAll()
    .where("orgId", "=", orgId)
    .where(({ eb, fn, val }) => eb(fn("lower", ["name"]), "=", fn("lower", [val(name)])))
    .where("id", "!=", id)
    .where("checkAt", "is not", null)
    .execute();
}

async function stopPolling(tx: Transaction, repoId: string, problem: string): Promise<void> {
  await tx.db.updateTable("repo").set({ checkAt: null, problem }).where("id", "=", repoId).execute();
}

export async function recordRepoEvent(tx: Transaction, repo: RepoRow, { action }: RepoEvent): Promise<void> {
  if (action === "created") {
    await tx.db.updateTable("repo").set({ seenCreated: 1 }).where("id", "=", repo.id).execute();
    await publish(tx, "Repo", repo);
  }
  if (action === "refs-changed") await requestRefCheck(tx, repo);
  if (action === "deleted") await stopPolling(tx, repo.id, "It was deleted on its forge.");
  if (action === "withdrawn") await stopPolling(tx, repo.id, "The app is no longer installed on it.");
}

/** Has the repository's refs compared with git soon, if the hub can ask git about it. */
export async function requestRefCheck(tx: Transaction, repo: RepoRow): Promise<void> {
  const checkAt = Date.now() + CHECK_DELAY_MS;
  if (repo.checkAt === null || repo.checkAt <= checkAt) return;
  await tx.db.updateTable("repo").set({ checkAt }).where("id", "=", repo.id).execute();
}
