import { sql } from "kysely";
import { deleteEvents } from "../custom-events/events.js";
import { storedTypes } from "../custom-events/types.js";
import { ARCHIVES_LOCK, ARCHIVES_TOPIC, isInUse, servesRollback } from "../outputs/upkeep.js";
import { idAt } from "../store/columns.js";
import type { Tables } from "../store/store.js";
import { Topic } from "../topics.js";
import { historyRules } from "./history.js";
import { logsRule } from "./logs.js";
import { findOld, removeOld, tableRule, type Rule } from "./rule.js";

const EVENTS_OF_A_TYPE = 100_000;

const waitingEvents: Rule = {
  what: "events from the queue",
  tables: ["delivery"],
  period: "waitingEvents",
  async *sweep({ store }, before) {
    const old = findOld(store.db, {
      table: "delivery",
      by: "availableAt",
      before,
      among: sql`"setAside" = 0`,
    });
    for await (const ids of old) {
      yield await store.write((tx) => {
        tx.notify(Topic.machines);
        return tx.db
          .updateTable("delivery")
          .set({ setAside: 1, availableAt: Date.now(), reason: "It waited a week for its machine." })
          .where("id", "in", ids)
          .where("availableAt", "<", before)
          .execute();
      });
    }
  },
};

const customEvents: Rule = {
  what: "custom events",
  tables: ["customEvent", "customField"],
  period: "customEvents",
  async *sweep(hub, before) {
    const { db } = hub.store;
    const removal = { table: "customEvent", by: "ts", alongWith: deleteEvents } as const;
    yield* removeOld(hub, { ...removal, before });
    for (const { name } of await storedTypes(db)) {
      const events = db.selectFrom("customEvent").select("ts").where("type", "=", name).orderBy("ts", "desc");
      const surplus = await events.offset(EVENTS_OF_A_TYPE).limit(1).executeTakeFirst();
      if (surplus) yield* removeOld(hub, { ...removal, before: surplus.ts + 1, among: sql`type = ${name}` });
    }
  },
};

const archives = (kind: "output" | "cache"): Rule =>
  tableRule(`${kind}s`, `${kind}s`, ["archive"], (before) => ({
    by: "usedAt",
    before,
    among: sql`kind = ${kind}`,
    keep: sql`(${isInUse} or ${servesRollback})`,
    async secure(tx, ids) {
      await tx.lock(ARCHIVES_LOCK);
      return ids;
    },
    async alongWith(tx, ids) {
      tx.notify(ARCHIVES_TOPIC);
      if (kind === "cache") return;
      // A set's outputs go together, also where a batch ends among them.
      const sets = tx.db.selectFrom("archive").select("scope").where("id", "in", ids);
      await tx.db.deleteFrom("archive").where("scope", "in", sets).execute();
    },
  }));

/** All that the hub removes because of its age, in the order of a sweep. */
export const rules: Rule[] = [
  tableRule("webhooks", "webhooks", ["webhook"], (before) => ({ by: "batchId", before: idAt(before) })),
  tableRule("webhook bodies", "webhooks", ["webhookBatch"], (before) => ({ by: "id", before: idAt(before) })),
  tableRule("events that were set aside", "setAsideEvents", ["delivery"], (before) => ({
    by: "availableAt",
    before,
    among: sql`"setAside" = 1`,
  })),
  waitingEvents,
  customEvents,
  tableRule("messages", "messages", ["chatMessage", "chatFile", "slackPost"], (before) => ({
    by: "updatedAt",
    before,
    async alongWith({ db }, ids) {
      await db.updateTable("chatMessage").set({ threadId: null }).where("threadId", "in", ids).execute();
      await db.deleteFrom("chatFile").where("id", "in", ids).execute();
      await db.deleteFrom("slackPost").where("id", "in", ids).execute();
    },
  })),
  tableRule("receipts", "messageReceipts", ["chatReceipt"], (before) => ({ by: "createdAt", before })),
  tableRule("Slack receipts", "slackReceipts", ["slackReceipt"], (before) => ({ by: "receivedAt", before })),
  tableRule("command runs", "commandRuns", ["commandRun"], (before) => ({ by: "endedAt", before })),
  tableRule("campaigns", "campaigns", ["campaign", "campaignPart", "campaignChange"], (before) => ({
    by: "updatedAt",
    before,
    keep: sql`state not in ('done', 'closed')`,
    // One can have a part for every repository.
    batchSize: 1,
    async secure(tx, ids) {
      for (const id of ids) await tx.lock(`campaign:${id}`);
      return ids;
    },
    async alongWith({ db }, ids) {
      const parts = db.selectFrom("campaignPart").select("id").where("campaignId", "in", ids);
      await db.deleteFrom("campaignChange").where("id", "in", parts).execute();
      await db.deleteFrom("campaignPart").where("campaignId", "in", ids).execute();
    },
  })),
  archives("output"),
  archives("cache"),
  logsRule,
  ...historyRules,
];

const SETTINGS = "It holds settings, which stay until someone removes them.";

/** Why each other table needs no rule. */
export const keptTables: Partial<Record<keyof Tables | "migration", string>> = {
  audit: "The audit log is kept for good.",
  apiKey: "The audit log names revoked keys too.",
  repo: "One row for each repository.",
  org: "One row for each owner.",
  account: "One row for each person.",
  chatUser: "One row for each person.",
  chatChannel: "One row for each channel.",
  identity: "It has one row.",
  migration: "One row for each format.",
  timer: "A row is reused, or removed by whoever set it.",
  inbox: "A row goes when it has been correlated.",
  spool: "A row goes when its webhooks have been moved to the inbox.",
  outbox: "A row goes when it has been sent, or given up after about a day.",
  session: "A row goes when its lease runs out.",
  lock: "A row goes when its lock is released.",
  schedule: "A row goes when no machine has the schedule any more.",
  forgeWrite: "Each write removes those too old to count against the forge's limit.",
  listenerFailure: "Each failure removes all but the latest of its machine.",
  webToken: "A key has a limited number, and expired ones go as new ones are made.",
  preference: "A machine has a limited number, and expired ones go as new ones are set.",
  channelLink: SETTINGS,
  customType: SETTINGS,
  forgeConnection: SETTINGS,
  secret: SETTINGS,
  integration: SETTINGS,
  skillConfiguration: SETTINGS,
  skillSecret: SETTINGS,
};
