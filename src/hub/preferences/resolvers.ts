import { SdmError } from "../../support/errors.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireMachine, requireRole, type Caller } from "../keys/access.js";
import type { Transaction } from "../store/store.js";
import type { PreferenceRow } from "./tables.js";

const MAX_KEY_LENGTH = 500;
const MAX_VALUE_BYTES = 64 * 1024;
const MAX_PER_SCOPE = 10_000;

export const preferenceResolvers: Resolvers = {
  Query: {
    async preference(_root, { machine, key }, { hub }) {
      const row = await hub.store.db
        .selectFrom("preference")
        .select(["json", "expiresAt"])
        .where("machine", "=", machine ?? "")
        .where("key", "=", key)
        .executeTakeFirst();
      return row && (row.expiresAt ?? Infinity) > Date.now() ? row.json : null;
    },
  },
  Mutation: {
    async setPreference(_root, { machine, key, json, ttl }, { hub, caller }) {
      requireScope(caller, machine);
      checkPreference(key, json, ttl);
      const expiresAt = ttl == null ? null : Date.now() + ttl;
      await hub.store.write((tx) => store(tx, { machine: machine ?? "", key, json, expiresAt }));
      return true;
    },
    async deletePreference(_root, { machine, key }, { hub, caller }) {
      requireScope(caller, machine);
      const removed = await hub.store.write(({ db }) =>
        db
          .deleteFrom("preference")
          .where("machine", "=", machine ?? "")
          .where("key", "=", key)
          .returning("key")
          .execute(),
      );
      return removed.length > 0;
    },
  },
};

function requireScope(caller: Caller, machine: string | null | undefined): void {
  if (machine) requireMachine(caller, machine);
  else requireRole(caller, "machine");
}

function checkPreference(key: string, json: string, ttl: number | null | undefined): void {
  if (key === "" || key.length > MAX_KEY_LENGTH) {
    throw new SdmError("invalid", `A preference's key must have 1 to ${MAX_KEY_LENGTH} characters.`);
  }
  if (Buffer.byteLength(json) > MAX_VALUE_BYTES) {
    throw new SdmError("too-large", `The preference "${key}" is over ${MAX_VALUE_BYTES / 1024} KiB as JSON.`);
  }
  if (ttl != null && ttl < 1) throw new SdmError("invalid", `The ttl of "${key}" must be 1 ms or more.`);
  try {
    JSON.parse(json);
  } catch {
    throw new SdmError("invalid", `The preference "${key}" is not JSON.`);
  }
}

/** What has expired goes with the next write to its scope. */
async function store(tx: Transaction, row: PreferenceRow): Promise<void> {
  const { machine, key, json, expiresAt } = row;
  await tx.lock(`preferences:${machine}`);
  await tx.db
    .deleteFrom("preference")
    .where("machine", "=", machine)
    .where("expiresAt", "<=", Date.now())
    .execute();
  const others = await tx.db
    .selectFrom("preference")
    .select(({ fn }) => fn.countAll<number>().as("count"))
    .where("machine", "=", machine)
    .where("key", "!=", key)
    .executeTakeFirstOrThrow();
  if (others.count >= MAX_PER_SCOPE) {
    throw new SdmError(
      "too-large",
      `${machine || "The workspace"} has ${MAX_PER_SCOPE} preferences. Delete some, or give them a ttl.`,
    );
  }
  await tx.db
    .insertInto("preference")
    .values(row)
    .onConflict((conflict) => conflict.columns(["machine", "key"]).doUpdateSet({ json, expiresAt }))
    .execute();
}
