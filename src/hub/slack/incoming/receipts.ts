import { fromJson, toJson } from "../../store/columns.js";
import type { Store, Transaction } from "../../store/store.js";
import type { Incoming, Request } from "./payloads.js";

/** By then the hub that took a payload has most likely died. If it has not, only one of the two acts. */
const RETRY_MS = 10_000;
const BATCH_SIZE = 20;

const idOf = ({ kind, key }: Incoming): string => `${kind}:${key}`;

/** False for a payload that has come before. */
export async function recordReceipt(store: Store, incoming: Incoming): Promise<boolean> {
  const now = Date.now();
  const work = incoming.kind !== "submission" && { payload: toJson(incoming), retryAt: now + RETRY_MS };
  const receipt = await store.write(({ db }) =>
    db
      .insertInto("slackReceipt")
      .values({ id: idOf(incoming), receivedAt: now, ...work })
      .onConflict((conflict) => conflict.doNothing())
      .returning("id")
      .executeTakeFirst(),
  );
  return receipt !== undefined;
}

/** Marks it as acted on. False if it has been already. */
export async function settle({ db }: Transaction, request: Request): Promise<boolean> {
  const settled = await db
    .updateTable("slackReceipt")
    .set({ payload: null, retryAt: null })
    .where("id", "=", idOf(request))
    .where("retryAt", "is not", null)
    .returning("id")
    .executeTakeFirst();
  return settled !== undefined;
}

/** Takes on what was acknowledged and then dropped, oldest first. */
export async function takeDropped(store: Store): Promise<{ request: Request; receivedAt: number }[]> {
  const now = Date.now();
  const due = store.db.selectFrom("slackReceipt").select("id").where("retryAt", "<", now);
  const ids = (await due.orderBy("retryAt").limit(BATCH_SIZE).execute()).map(({ id }) => id);
  if (ids.length === 0) return [];
  const taken = await store.write(({ db }) =>
    db
      .updateTable("slackReceipt")
      .set({ retryAt: now + RETRY_MS })
      .where("id", "in", ids)
      .where("retryAt", "<", now)
      .returning(["payload", "receivedAt"])
      .execute(),
  );
  return taken
    .flatMap(({ payload, receivedAt }) => (payload ? { request: fromJson(payload), receivedAt } : []))
    .sort((one, other) => one.receivedAt - other.receivedAt);
}
