import type { Db, Transaction } from "../../store/store.js";
import type { SlackPostRow } from "../tables.js";

export async function savePost(
  { db }: Transaction,
  id: string,
  change: Partial<SlackPostRow>,
): Promise<void> {
  const columns = { ...change, updatedAt: Date.now() };
  await db
    .insertInto("slackPost")
    .values({ id, ...columns })
    .onConflict((conflict) => conflict.column("id").doUpdateSet(columns))
    .execute();
}

/** Slack's `ts` for the thread of a stored message or of a `ts`. Undefined if that never reached Slack. */
export async function threadTsOf(db: Db, thread: string | null | undefined): Promise<string | undefined> {
  if (!thread || /^\d+\.\d+$/.test(thread)) return thread ?? undefined;
  const first = await db.selectFrom("chatMessage").select("ts").where("id", "=", thread).executeTakeFirst();
  return first?.ts ?? undefined;
}
