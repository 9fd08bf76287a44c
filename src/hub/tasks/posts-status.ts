import type { Db } from "../store/store.js";

/** A campaign's task starts from a commit, but says nothing about it. */
export async function postsStatus(db: Db, taskId: string): Promise<boolean> {
  const task = await db.selectFrom("task").select("postsStatus").where("id", "=", taskId).executeTakeFirst();
  return task?.postsStatus === 1;
}
