import type { ForgeApi } from "../../forge/forge-api.js";
import type { Forge } from "../../forge/forge.js";
import { RateLimitError, SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { pausedUntil, pauseLane } from "../outbox/lanes.js";
import { newId } from "../store/columns.js";
import type { Transaction } from "../store/store.js";

/** The hub's own answer, as against the forge's. Reading and the outbox go on. */
class OutOfBudget extends RateLimitError {}

/**
 * How the hub calls a forge: `callForge(hub, repo, (api) => api.addTopics(repo, topics))`. Each write is
 * taken from the connection's budget. When that is spent, or the forge has asked any hub to wait, this
 * throws a `RateLimitError` that says for how long. Never call it in a transaction.
 */
export async function callForge<T>(
  hub: Hub,
  { connectionId }: { connectionId: string },
  call: (api: ForgeApi) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const { store } = hub;
  const forge = hub.forges.get(connectionId);
  if (!forge?.api) {
    const reason = forge
      ? `the hub needs ${forge.settingsHint}`
      : "the repository is on no forge that the hub knows";
    throw new SdmError("invalid", `Cannot ask a forge for this: ${reason}. See "sdm connect --help".`);
  }
  const pausedMs = (await pausedUntil(store.db, connectionId)) - Date.now();
  if (pausedMs > 0)
    throw new RateLimitError(`${connectionId} has asked the hub to wait. ${retryIn(pausedMs)}`, pausedMs);

  const beforeWrite = async (): Promise<void> => {
    if (forge.writeLimits.length === 0) return;
    const waitMs = await store.write((tx) => takeWrite(tx, connectionId, forge.writeLimits));
    if (waitMs > 0)
      throw new OutOfBudget(
        `The hub has used its writes to ${connectionId} for now. ${retryIn(waitMs)}`,
        waitMs,
      );
  };
  try {
    return await call(forge.api.with({ signal, beforeWrite }));
  } catch (error) {
    if (error instanceof RateLimitError && !(error instanceof OutOfBudget)) {
      await store.write((tx) => pauseLane(tx, connectionId, Date.now() + error.retryAfterMs));
    }
    throw error;
  }
}

const retryIn = (ms: number): string => `Try again in ${Math.ceil(ms / 1000)} s.`;

/** Records one write and returns 0, or returns how long it is until every limit has room for one. */
async function takeWrite(
  tx: Transaction,
  connectionId: string,
  limits: Forge["writeLimits"],
): Promise<number> {
  await tx.lock(`forge-writes:${connectionId}`);
  const now = Date.now();
  await tx.db
    .deleteFrom("forgeWrite")
    .where("connectionId", "=", connectionId)
    .where("ts", "<=", now - Math.max(...limits.map(({ perMs }) => perMs)))
    .execute();
  const recent = await tx.db
    .selectFrom("forgeWrite")
    .select("ts")
    .where("connectionId", "=", connectionId)
    .orderBy("ts", "desc")
    .execute();
  const freeAt = Math.max(...limits.map(({ writes, perMs }) => (recent[writes - 1]?.ts ?? 0) + perMs));
  if (freeAt > now) return freeAt - now;
  await tx.db.insertInto("forgeWrite").values({ id: newId(), connectionId, ts: now }).execute();
  return 0;
}
