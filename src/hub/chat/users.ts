import type { CommandRole } from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { requireRole, type Caller } from "../keys/access.js";
import { newId } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { screenNameOf } from "./names.js";
import type { ChatUserRow, Place } from "./tables.js";

const LOCK = "chat-users";
const stranger = { userId: null, login: null, email: null, role: "anyone" } as const;

function userWith(
  db: Db,
  column: "screenName" | "login" | "email",
  value: string,
): Promise<ChatUserRow | undefined> {
  return db
    .selectFrom("chatUser")
    .selectAll()
    .where(({ eb, fn, val }) => eb(fn("lower", [column]), "=", fn("lower", [val(value)])))
    .orderBy("id")
    .executeTakeFirst();
}

/** By login or address first: an admin has vouched for those, while anyone may pick a screen name. */
export async function userKnownAs(db: Db, name: string): Promise<ChatUserRow | undefined> {
  return (
    (await userWith(db, "login", name)) ??
    (await userWith(db, "email", name)) ??
    (await userWith(db, "screenName", name))
  );
}

/** Where a message to this name goes. Nobody need have it yet. */
export async function directPlace(db: Db, name: string): Promise<Place> {
  const given = screenNameOf(name);
  return `@${(await userKnownAs(db, given))?.screenName ?? given}`;
}

/**
 * The user whom Slack says is speaking. A new one takes the row that an admin made for their verified
 * address, and is otherwise a stranger: a screen name proves nothing.
 */
export async function recordChatUser(
  tx: Transaction,
  { userId, email, ...facts }: { userId: string; screenName: string; email?: string; isOutsider?: boolean },
): Promise<ChatUserRow> {
  await tx.lock(LOCK);
  const known = await tx.db
    .selectFrom("chatUser")
    .selectAll()
    .where("userId", "=", userId)
    .executeTakeFirst();
  if (known) return known;
  const expected = email ? await userWith(tx.db, "email", email) : undefined;
  if (expected?.userId === null) return save(tx, { ...expected, userId });
  const wanted = screenNameOf(facts.screenName.replace(/[\p{C}\s#@<>|]+/gu, "") || userId);
  // Another organisation's member must not get what is sent to a name.
  const mayHaveIt = !facts.isOutsider && !(await userKnownAs(tx.db, wanted));
  const screenName = mayHaveIt ? wanted : `${wanted}-${userId.toLowerCase()}`;
  return save(tx, { ...stranger, id: newId(), screenName, userId, email: (!expected && email) || null });
}

function save(tx: Transaction, user: ChatUserRow): Promise<ChatUserRow> {
  return tx.db
    .insertInto("chatUser")
    .values(user)
    .onConflict((conflict) => conflict.column("id").doUpdateSet(user))
    .returningAll()
    .executeTakeFirstOrThrow();
}

interface UserChange {
  screenName: string;
  userId?: string | null;
  login?: string | null;
  email?: string | null;
  role?: CommandRole | null;
}

const formats = {
  userId: [/^[A-Z0-9]{2,30}$/, "Slack's id for a member, such as U024BE7LH"],
  login: [/^[^\p{C}\s@<>|]{1,100}$/u, "a login on a forge"],
  email: [/^[^\p{C}\s@<>|]{1,100}@[^\p{C}\s@<>|]{1,150}$/u, "an email address"],
} as const;

export async function setChatUser(tx: Transaction, caller: Caller, change: UserChange): Promise<ChatUserRow> {
  requireRole(caller, "admin");
  await tx.lock(LOCK);
  const screenName = screenNameOf(change.screenName);
  const known = await userWith(tx.db, "screenName", screenName);
  const user: ChatUserRow = { ...stranger, id: newId(), screenName, ...known };
  if (known?.userId && isStranger(known)) {
    requireProof(known, change);
    if ((change.userId?.trim() ?? known.userId) !== known.userId) user.email = null;
  }
  user.role = change.role ?? user.role;
  for (const field of ["userId", "login", "email"] as const) {
    const value = change[field]?.trim();
    if (value === undefined) continue;
    const [format, meaning] = formats[field];
    if (value !== "" && !format.test(value)) throw new SdmError("invalid", `"${value}" is not ${meaning}.`);
    user[field] = value || null;
  }
  await takeOver(tx, user);
  const facts = [user.role, user.login, user.email, user.userId].filter(Boolean).join(", ");
  await audit(tx, caller, "chat.user.set", `${screenName} (${facts})`);
  return save(tx, user);
}

const isStranger = ({ role, login }: ChatUserRow): boolean => role === "anyone" && login === null;

/** A stranger chose their own name, so an admin who gives only that name may mean someone else. */
function requireProof({ screenName, userId, email }: ChatUserRow, change: UserChange): void {
  const grants = (change.role ?? "anyone") !== "anyone" || change.login || change.email;
  const hasTheirAddress = email !== null && change.email?.trim().toLowerCase() === email.toLowerCase();
  if (!grants || hasTheirAddress || typeof change.userId === "string") return;
  throw new SdmError(
    "conflict",
    `The Slack member ${userId} (${email ?? "no confirmed address"}) has taken the name ${screenName}. ` +
      "Say whom you mean with --slack-id.",
  );
}

/** A stranger's row, made when they first spoke, gives way to the one that an admin describes. */
async function takeOver({ db }: Transaction, user: ChatUserRow): Promise<void> {
  const rivals = await db
    .selectFrom("chatUser")
    .selectAll()
    .where("id", "!=", user.id)
    .where(({ eb, fn }) =>
      eb("userId", "=", user.userId ?? "")
        .or(fn("lower", ["login"]), "=", user.login?.toLowerCase() ?? "")
        .or(fn("lower", ["email"]), "=", user.email?.toLowerCase() ?? ""),
    )
    .execute();
  for (const rival of rivals) {
    const isAnother = user.userId !== null && rival.userId !== null && rival.userId !== user.userId;
    if (!isStranger(rival) || isAnother) {
      throw new SdmError(
        "conflict",
        `The chat user ${rival.screenName} has that login, address or Slack id. Change or remove that user first.`,
      );
    }
    user.userId ??= rival.userId;
    await db.deleteFrom("chatUser").where("id", "=", rival.id).execute();
  }
}

export async function removeChatUser(tx: Transaction, caller: Caller, name: string): Promise<ChatUserRow> {
  requireRole(caller, "admin");
  const user = await tx.db
    .deleteFrom("chatUser")
    .where("screenName", "=", screenNameOf(name))
    .returningAll()
    .executeTakeFirst();
  if (!user) throw new SdmError("not-found", `There is no chat user "${name}". See: sdm chat user list`);
  await audit(tx, caller, "chat.user.remove", user.screenName);
  return user;
}
