import type { Expression, ExpressionBuilder, SqlBool } from "kysely";
import { requireRole, type Caller } from "../keys/access.js";
import type { Db, Tables } from "../store/store.js";
import { channelName } from "./names.js";
import type { Place } from "./tables.js";
import { directPlace } from "./users.js";

type Condition = (where: ExpressionBuilder<Tables, "chatMessage">) => Expression<SqlBool>;

/** The messages that a key may read: public channels, and direct messages to its name. An admin reads all. */
export async function readableBy(db: Db, caller: Caller): Promise<Condition> {
  if (caller.role === "admin") return (where) => where.and([]);
  const own = [await directPlace(db, caller.name), `@${caller.name.toLowerCase()}` as const];
  const open = db
    .selectFrom("chatChannel")
    .select(({ eb, val }) => eb(val("#"), "||", eb.ref("id")).as("place"))
    .where("isPrivate", "=", 0)
    .$castTo<{ place: `#${string}` }>();
  return (where) => where("place", "in", own).or("place", "in", open);
}

/** The channel that a key's holder asks to run a command in. Nothing shows that they belong in a private one. */
export async function placeForKey(
  db: Db,
  caller: Caller,
  channel: string | null | undefined,
): Promise<Place | undefined> {
  if (!channel) return undefined;
  const id = channelName(channel);
  const known = await db
    .selectFrom("chatChannel")
    .select("isPrivate")
    .where("id", "=", id)
    .executeTakeFirst();
  if (known?.isPrivate) requireRole(caller, "admin");
  return `#${id}`;
}
