import { escapeMarkup } from "../../../protocol/chat/message-text.js";
import { postMessage } from "../../chat/messages.js";
import type { MessageRow } from "../../chat/tables.js";
import type { Hub } from "../../hub.js";
import { fromJson } from "../../store/columns.js";
import type { Db } from "../../store/store.js";
import { savePost } from "./posts.js";

const DAY_MS = 24 * 60 * 60_000;

/** Says so in the log, in `sdm doctor`, beside the stored message, and to whoever asked for it in Slack. */
export async function reportUndelivered(
  hub: Hub,
  { id, place, runId }: MessageRow,
  reason: string,
): Promise<void> {
  const problem = `A message for ${place} did not reach Slack. ${reason}`;
  const isNews = await hub.store.write(async (tx) => {
    const earlier = await recentProblems(tx.db);
    await savePost(tx, id, { problem, startedAt: null });
    const body = { text: escapeMarkup(problem) };
    await postMessage(hub, tx, { place, body, key: "slack/undelivered", ttlMs: DAY_MS, local: true });
    const run = await tx.db
      .selectFrom("commandRun")
      .select("requester")
      .where("id", "=", runId ?? "")
      .executeTakeFirst();
    const { via, screenName } = run ? fromJson(run.requester) : {};
    if (via === "slack" && place !== `@${screenName}`)
      await postMessage(hub, tx, { place: `@${screenName}`, body, key: `slack/undelivered/${runId}` });
    return !earlier.includes(problem);
  });
  if (isNews) hub.logger.warn(problem);
}

export async function recentProblems(db: Db): Promise<string[]> {
  const rows = await db
    .selectFrom("slackPost")
    .select("problem")
    .where("problem", "is not", null)
    .where("updatedAt", ">", Date.now() - DAY_MS)
    .groupBy("problem")
    .orderBy(({ fn }) => fn.max("updatedAt"), "desc")
    .limit(10)
    .execute();
  return rows.flatMap(({ problem }) => problem ?? []);
}
