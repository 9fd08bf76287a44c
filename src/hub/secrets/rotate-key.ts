import { sql } from "kysely";
import { codeOf } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { labelOf as labelOfConnection } from "../forges/connections.js";
import type { Caller } from "../keys/access.js";
import { labelOf as labelOfSkillSecret } from "../skills/secrets.js";
import type { Db, Store, Tables } from "../store/store.js";
import type { Keyring } from "./keyring.js";
import { describeScope } from "./scope.js";

export interface Rotation {
  madeKey: boolean;
  sealedAgain: number;
  unreadable: string[];
}

interface SealedValue {
  table: keyof Tables;
  /** The columns that name its row. */
  row: Record<string, string>;
  title: string;
  value: Parameters<Keyring["open"]>[0];
}

/** Every value that the encryption key seals. */
export async function sealedValues(db: Db): Promise<SealedValue[]> {
  const values: SealedValue[] = [];
  for (const value of await db.selectFrom("secret").selectAll().execute()) {
    const title = `the secret ${value.name} for ${describeScope(value)}`;
    values.push({ table: "secret", row: { id: value.id }, title, value });
  }
  for (const { keyId, sealed, ...address } of await db.selectFrom("forgeConnection").selectAll().execute()) {
    if (keyId === null || sealed === null) continue;
    const value = { ...labelOfConnection(address), keyId, sealed };
    values.push({
      table: "forgeConnection",
      row: { id: address.id },
      title: `the connection ${address.id}`,
      value,
    });
  }
  for (const { owner, name, ...sealed } of await db.selectFrom("skillSecret").selectAll().execute()) {
    const value = { ...labelOfSkillSecret(owner, name), ...sealed };
    values.push({ table: "skillSecret", row: { owner, name }, title: value.name, value });
  }
  return values;
}

/** Seals everything with the current key, a value at a time. Both keys open them meanwhile, so it can stop anywhere. */
export async function rotateKey(store: Store, keyring: Keyring, caller: Caller): Promise<Rotation> {
  const values = await sealedValues(store.db);
  const madeKey = await keyring.renewOwnKey(values.map(({ value }) => value.keyId));
  await store.write((tx) =>
    audit(tx, caller, "secret.rotate-key", madeKey ? "a new key" : "SDM_ENCRYPTION_KEY"),
  );
  const rotation: Rotation = { madeKey, sealedAgain: 0, unreadable: [] };
  for (const { table, row, title, value } of values) {
    const text = await keyring.open(value).catch((error: unknown) => {
      if (codeOf(error) !== "config") throw error;
    });
    if (text === undefined) {
      rotation.unreadable.push(title);
      continue;
    }
    const { keyId, sealed } = await keyring.seal(value, text);
    if (keyId === value.keyId) continue;
    // A value that someone has set meanwhile is left as they set it.
    const same = Object.entries({ ...row, sealed: value.sealed }).map(
      ([name, is]) => sql`${sql.ref(name)} = ${is}`,
    );
    const update = sql`update ${sql.table(table)} set "keyId" = ${keyId}, sealed = ${sealed}
      where ${sql.join(same, sql` and `)} returning "keyId"`;
    rotation.sealedAgain += (await store.write((tx) => update.execute(tx.db))).rows.length;
  }
  return rotation;
}
