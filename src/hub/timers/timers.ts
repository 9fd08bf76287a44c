import type { Db, Transaction } from "../store/store.js";

export async function readTimer(db: Db, name: string): Promise<number> {
  const timer = await db.selectFrom("timer").select("at").where("name", "=", name).executeTakeFirst();
  return timer?.at ?? 0;
}

export async function setTimer(tx: Transaction, name: string, at: number): Promise<void> {
  await tx.db
    .insertInto("timer")
    .values({ name, at })
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ at }))
    .execute();
}
