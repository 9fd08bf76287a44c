import type { MessageFrame } from "../../protocol/chat/messages.js";
import { hashOf } from "../keys/tokens.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";

/**
 * Whether the hub has acted on this frame already: it was sent again after a lost socket, or its event
 * is being handled again. One handling that says the same thing twice is heard twice.
 */
export async function isRepeat(tx: Transaction, machine: string, frame: MessageFrame): Promise<boolean> {
  const { nonce, correlation_id: deliveryId } = frame;
  if (nonce !== undefined && !(await isNew(tx, [machine, nonce]))) return true;
  const delivery = await tx.db
    .selectFrom("delivery")
    .select(["sessionId", "failures"])
    .where("id", "=", deliveryId)
    .executeTakeFirst();
  if (!delivery) return false;
  const what = [deliveryId, frame.content_type, frame.destinations, frame.id, frame.body];
  return !(await isNew(tx, what, `${delivery.sessionId}:${delivery.failures}`));
}

/** Without a `handling`, only the first copy is new. */
async function isNew(tx: Transaction, what: unknown[], handling?: string): Promise<boolean> {
  const id = hashOf(JSON.stringify(what));
  await tx.lock(`receipt:${id}`);
  const receipt = await findRow(tx.db, "chatReceipt", id);
  const seen = receipt && receipt.handling === handling ? receipt.seen + 1 : 1;
  const posted = receipt?.posted ?? 0;
  const counts = { handling: handling ?? "", seen, posted: Math.max(seen, posted) };
  await tx.db
    .insertInto("chatReceipt")
    .values({ id, ...counts, createdAt: Date.now() })
    .onConflict((conflict) => conflict.column("id").doUpdateSet(counts))
    .execute();
  return seen > posted;
}
