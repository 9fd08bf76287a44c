import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { requireRole, type Caller } from "../keys/access.js";
import { publish } from "../machines/publish.js";
import { oneRepoNamed, slugOf } from "../repos/names.js";
import type { RepoRow } from "../repos/tables.js";
import { flag, newId } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { channelName } from "./names.js";
import type { ChannelLinkRow, ChannelRow, ChatUserRow, Place } from "./tables.js";

/** A channel exists from the first time that it is named. */
export async function ensureChannel(tx: Transaction, name: string): Promise<void> {
  await tx.db
    .insertInto("chatChannel")
    .values({ id: name, channelId: null, isPrivate: 0 })
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function createChannel(tx: Transaction, caller: Caller, name: string): Promise<ChannelRow> {
  requireRole(caller, "operator");
  const id = channelName(name);
  const channel = tx.db.selectFrom("chatChannel").selectAll().where("id", "=", id);
  if (!(await channel.executeTakeFirst())) {
    await ensureChannel(tx, id);
    await audit(tx, caller, "chat.channel.create", `#${id}`);
    tx.notify(Topic.chat);
  }
  return channel.executeTakeFirstOrThrow();
}

/** Records what Slack says of a channel. Its links and messages follow a rename. */
export async function recordChannel(
  tx: Transaction,
  facts: { channelId: string; name: string; isPrivate?: boolean },
): Promise<Place> {
  const { channelId, isPrivate } = facts;
  const name = channelName(facts.name);
  await tx.lock("chat-channels");
  const known = await tx.db
    .selectFrom("chatChannel")
    .selectAll()
    .where("channelId", "=", channelId)
    .executeTakeFirst();
  await ensureChannel(tx, name);
  if (known && known.id !== name) await moveChannel(tx, known.id, name);
  await tx.db
    .updateTable("chatChannel")
    .set({ channelId, isPrivate: isPrivate === undefined ? (known?.isPrivate ?? 0) : flag(isPrivate) })
    .where("id", "=", name)
    .execute();
  return `#${name}`;
}

async function moveChannel({ db }: Transaction, from: string, to: string): Promise<void> {
  const linkedThere = db.selectFrom("channelLink").select("repoId").where("channel", "=", to);
  await db.deleteFrom("channelLink").where("channel", "=", from).where("repoId", "in", linkedThere).execute();
  await db.updateTable("channelLink").set({ channel: to }).where("channel", "=", from).execute();
  for (const table of ["chatMessage", "commandRun"] as const) {
    await db
      .updateTable(table)
      .set({ place: `#${to}` })
      .where("place", "=", `#${from}`)
      .execute();
  }
  await db.deleteFrom("chatChannel").where("id", "=", from).execute();
}

export async function userJoinedChannel(tx: Transaction, user: ChatUserRow, place: Place): Promise<void> {
  await publish(tx, "UserJoinedChannel", { id: newId(), user, channel: place.slice(1) });
}

export async function placesLinkedTo(db: Db, repoId: string): Promise<Place[]> {
  const links = await db.selectFrom("channelLink").select("channel").where("repoId", "=", repoId).execute();
  return links.map(({ channel }): Place => `#${channel}`).sort();
}

export async function reposLinkedTo(db: Db, channel: string | undefined): Promise<RepoRow[]> {
  if (channel === undefined) return [];
  return db
    .selectFrom("repo")
    .selectAll()
    .where("id", "in", db.selectFrom("channelLink").select("repoId").where("channel", "=", channel))
    .orderBy("owner")
    .orderBy("name")
    .execute();
}

interface Link {
  channel: string;
  repo: string;
}

/** Linking twice changes nothing, and fires no second event. */
export async function linkChannel(tx: Transaction, caller: Caller, given: Link): Promise<ChannelLinkRow> {
  requireRole(caller, "operator");
  const repo = await oneRepoNamed(tx.db, given.repo);
  const which = { channel: channelName(given.channel), repoId: repo.id };
  await ensureChannel(tx, which.channel);
  const id = newId();
  const link = await tx.db
    .insertInto("channelLink")
    .values({ id, ...which })
    .onConflict((conflict) => conflict.columns(["channel", "repoId"]).doUpdateSet(which))
    .returningAll()
    .executeTakeFirstOrThrow();
  if (link.id !== id) return link;
  await audit(tx, caller, "chat.link", `${slugOf(repo)} to #${link.channel}`);
  await publish(tx, "ChannelLink", link);
  tx.notify(Topic.chat);
  return link;
}

export async function unlinkChannel(tx: Transaction, caller: Caller, given: Link): Promise<ChannelLinkRow> {
  requireRole(caller, "operator");
  const repo = await oneRepoNamed(tx.db, given.repo);
  const channel = channelName(given.channel);
  const link = await tx.db
    .deleteFrom("channelLink")
    .where((where) => where.and({ channel, repoId: repo.id }))
    .returningAll()
    .executeTakeFirst();
  if (!link) throw new SdmError("not-found", `${slugOf(repo)} is not linked to #${channel}.`);
  await audit(tx, caller, "chat.unlink", `${slugOf(repo)} from #${channel}`);
  tx.notify(Topic.chat);
  return link;
}
