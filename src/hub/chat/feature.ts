import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { startWorker } from "../worker.js";
import { messageResolvers } from "./message-resolvers.js";
import { chatResolvers } from "./resolvers.js";

const DAY_MS = 24 * 60 * 60_000;
const MESSAGE_MS = 90 * DAY_MS;
/** As long as an event may be delivered again. */
const RECEIPT_MS = 40 * DAY_MS;
const BATCH_SIZE = 500;

export function chatFeature(hub: Hub): Feature {
  return {
    resolvers: {
      ...chatResolvers,
      ...messageResolvers,
      Query: { ...chatResolvers.Query, ...messageResolvers.Query },
    },
    start: () =>
      startWorker(hub, {
        task: "remove old messages",
        sweepMs: 60 * 60_000,
        run: () => removeOldMessages(hub),
      }),
  };
}

function removeOldMessages({ store }: Hub): Promise<boolean> {
  return store.write(async ({ db }) => {
    const now = Date.now();
    await db
      .deleteFrom("chatReceipt")
      .where("createdAt", "<", now - RECEIPT_MS)
      .execute();
    const old = await db
      .selectFrom("chatMessage")
      .select("id")
      .where("updatedAt", "<", now - MESSAGE_MS)
      .limit(BATCH_SIZE)
      .execute();
    const ids = old.map(({ id }) => id);
    if (ids.length === 0) return false;
    await db.updateTable("chatMessage").set({ threadId: null }).where("threadId", "in", ids).execute();
    await db.deleteFrom("chatFile").where("id", "in", ids).execute();
    await db.deleteFrom("chatMessage").where("id", "in", ids).execute();
    return true;
  });
}
