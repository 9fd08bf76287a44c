import type { Caller } from "../keys/access.js";
import { newId } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";

/** Records who did what, in the transaction that does it. */
export async function audit(
  tx: Transaction,
  caller: Pick<Caller, "name">,
  action: string,
  subject: string,
): Promise<void> {
  await tx.db
    .insertInto("audit")
    .values({ id: newId(), ts: Date.now(), actor: caller.name, action, subject })
    .execute();
  tx.notify(Topic.audit);
}
