import type { ForgeRepo } from "../../forge/forge-api.js";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { CORRELATION_LOCK } from "../pushes/record-push.js";
import { recordRepo } from "../repos/record-repo.js";
import type { RepoRow } from "../repos/tables.js";
import { batchesOf } from "../store/columns.js";

/** Small enough that webhooks are not held up for long. */
const BATCH_SIZE = 50;

export type RecordedRepo<Facts = ForgeRepo> = Facts & { repo: RepoRow };

/** Records repositories as a forge listed them. The ref checker then records their refs, and plans nothing. */
export async function recordRepos<Facts extends ForgeRepo>(
  hub: Hub,
  connectionId: string,
  listed: Facts[],
): Promise<RecordedRepo<Facts>[]> {
  const recorded: RecordedRepo<Facts>[] = [];
  for (const batch of batchesOf(listed, BATCH_SIZE)) {
    const rows = await hub.store.write(async (tx) => {
      await tx.lock(CORRELATION_LOCK);
      const done: RecordedRepo<Facts>[] = [];
      for (const facts of batch)
        done.push({ ...facts, repo: await recordRepo(hub, tx, connectionId, facts) });
      return done;
    });
    recorded.push(...rows);
  }
  return recorded;
}

/** The connection that was named, or else the only one that can be meant. */
export async function connectionFor(
  hub: Hub,
  owner: string,
  named?: string | null,
): Promise<{ connectionId: string }> {
  const usable = [...hub.forges].filter(([, forge]) => forge.api).map(([id]) => id);
  if (usable.length === 0)
    throw new SdmError("invalid", 'The hub is connected to no forge. See "sdm connect --help".');
  const orgIds = usable.map((id) => `${id}:${owner.toLowerCase()}`);
  const orgs = await hub.store.db
    .selectFrom("org")
    .select("connectionId")
    .where("id", "in", orgIds)
    .execute();
  const likely = orgs.length > 0 ? orgs.map(({ connectionId }) => connectionId) : usable;
  const [connectionId, rival] = named ? usable.filter((id) => id === named) : likely;
  if (connectionId !== undefined && rival === undefined) return { connectionId };
  throw new SdmError("invalid", `Say which forge has ${owner}: providerId is one of ${usable.join(", ")}.`);
}
