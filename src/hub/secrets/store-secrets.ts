import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { parseInput } from "../http/answers.js";
import type { Caller } from "../keys/access.js";
import { newId } from "../store/columns.js";
import type { Db, Store } from "../store/store.js";
import type { Keyring } from "./keyring.js";
import { describeScope, scopeInput } from "./scope.js";
import type { SecretRow } from "./tables.js";

/** Half of what Linux allows one environment variable. */
const MAX_VALUE_BYTES = 64 * 1024;

const label = scopeInput.extend({
  name: z.string().regex(/^[A-Za-z_]\w{0,99}$/, "must be the name of an environment variable"),
});

const labelAndValue = label.extend({
  value: z
    .string()
    .refine((text) => text.trim() !== "", "is empty")
    .refine((text) => !text.includes("\0"), "holds a NUL, which no environment variable can. Use Base64")
    .refine((text) => Buffer.byteLength(text) <= MAX_VALUE_BYTES, "is over 64 KiB"),
});

export function secretsNamed(db: Db, names: readonly string[] | undefined): Promise<SecretRow[]> {
  const all = db.selectFrom("secret").selectAll().orderBy("name").orderBy("id");
  return (names ? all.where("name", "in", names) : all).execute();
}

/** Replaces the value that has the same name and scope. */
export async function setSecret(
  { store, keyring, caller }: { store: Store; keyring: Keyring; caller: Caller },
  input: unknown,
): Promise<SecretRow> {
  const { value, ...which } = parseInput(labelAndValue, input, "The secret");
  const change = { ...(await keyring.seal(which, value)), setAt: Date.now(), setBy: caller.name };
  return store.write(async (tx) => {
    await audit(tx, caller, "secret.set", `${which.name} for ${describeScope(which)}`);
    return tx.db
      .insertInto("secret")
      .values({ id: newId(), ...which, ...change })
      .onConflict((same) =>
        same.columns(["name", "repo", "branch", "tag", "environment"]).doUpdateSet(change),
      )
      .returningAll()
      .executeTakeFirstOrThrow();
  });
}

/** Removes the value with exactly this scope, or with `all` every value of the name. */
export function removeSecret(
  { store, caller }: { store: Store; caller: Caller },
  input: unknown,
  all: boolean,
): Promise<SecretRow[]> {
  const which = parseInput(label, input, "The secret");
  const { name } = which;
  return store.write(async (tx) => {
    const removed = await tx.db
      .deleteFrom("secret")
      .where((where) => where.and(all ? { name } : which))
      .returningAll()
      .execute();
    for (const row of removed) await audit(tx, caller, "secret.remove", `${name} for ${describeScope(row)}`);
    if (removed.length > 0) return removed;
    const others = (await secretsNamed(tx.db, [name])).map(describeScope);
    throw new SdmError(
      "not-found",
      others.length === 0
        ? `There is no secret named ${name}.`
        : `${name} is not set for ${describeScope(which)}, but for: ${others.join("; ")}. ` +
            "Give one of those scopes, or --all.",
    );
  });
}
