import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { closeSessionsWhere } from "../machines/sessions.js";
import { fromJson, newId, toJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { Caller } from "./access.js";
import type { KeyRow, Role } from "./tables.js";
import { hashOf, newToken } from "./tokens.js";

/** The key that the hub was started with. It has no row, so only a restart changes it. */
export const startKey: Caller = { keyId: "admin", name: "admin", role: "admin", machines: [] };

export type CheckKey = (authorization: string | undefined) => Promise<Caller>;

const callerOf = (key: KeyRow): Caller => ({
  keyId: key.id,
  name: key.name,
  role: key.role,
  machines: fromJson(key.machines),
});

/** Undefined if the key was revoked. */
export async function callerById(db: Db, keyId: string): Promise<Caller | undefined> {
  const key = await db.selectFrom("apiKey").selectAll().where("id", "=", keyId).executeTakeFirst();
  return key?.revokedAt === null ? callerOf(key) : undefined;
}

export function keyChecker(db: Db, adminKey: string): CheckKey {
  const adminHash = hashOf(adminKey);
  return async (authorization) => {
    const secret = /^bearer +(.+)$/i.exec(authorization ?? "")?.[1];
    if (!secret) {
      throw new SdmError("unauthenticated", "An API key is needed: send `Authorization: Bearer KEY`.");
    }
    // Comparing hashes tells a timing attack nothing about a key.
    const hash = hashOf(secret);
    if (hash === adminHash) return startKey;
    const key = await db.selectFrom("apiKey").selectAll().where("hash", "=", hash).executeTakeFirst();
    if (key?.revokedAt === null) return callerOf(key);
    const problem = key ? `The API key "${key.name}" was revoked` : "This hub does not know the API key";
    throw new SdmError("unauthenticated", `${problem}. Set SDM_API_KEY or \`apiKey\` to a valid one.`);
  };
}

export async function createKey(
  tx: Transaction,
  { name, role, machines }: { name: string; role: Role; machines: string[] },
  caller: Caller,
): Promise<{ key: KeyRow; secret: string }> {
  if (!/^[\p{L}\p{N}][\p{L}\p{N}._@+-]{0,99}$/u.test(name)) {
    throw new SdmError("invalid", "A key's name is 1 to 100 letters, digits and . _ @ + -");
  }
  if ((role === "machine") !== machines.length > 0) {
    throw new SdmError(
      "invalid",
      "A machine key, and no other, needs the machine names that it may register under (--machine NAME).",
    );
  }
  const secret = `sdm_${newToken()}`;
  const key =
    name !== startKey.name &&
    (await tx.db
      .insertInto("apiKey")
      .values({
        id: newId(),
        name,
        hash: hashOf(secret),
        role,
        machines: toJson(machines),
        createdAt: Date.now(),
        createdBy: caller.name,
        revokedAt: null,
      })
      .onConflict((conflict) => conflict.doNothing())
      .returningAll()
      .executeTakeFirst());
  if (!key) throw new SdmError("conflict", `There is a key named "${name}" already. Pick another name.`);
  await audit(tx, caller, "key.create", `${name} (${[role, ...machines].join(", ")})`);
  return { key, secret };
}

export async function revokeKey(tx: Transaction, name: string, caller: Caller): Promise<KeyRow> {
  const key = await tx.db
    .updateTable("apiKey")
    .set({ revokedAt: Date.now() })
    .where("name", "=", name)
    .where("revokedAt", "is", null)
    .returningAll()
    .executeTakeFirst();
  if (!key) throw new SdmError("not-found", `No key in use is named "${name}". See: sdm key list`);
  await audit(tx, caller, "key.revoke", name);
  await closeSessionsWhere(tx, { keyId: key.id }, "left");
  tx.notify(Topic.accessEnded);
  return key;
}
