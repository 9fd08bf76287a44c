import type { Keyring } from "../secrets/keyring.js";
import type { Db, Transaction } from "../store/store.js";
import type { SkillSecretRow } from "./tables.js";
import type { GivenSecrets } from "./values.js";

export const ownerOfConfiguration = ({ skill, name }: { skill: string; name: string }): string =>
  `configuration ${skill}/${name}`;

export const ownerOfIntegration = (name: string): string => `integration ${name}`;

export const labelOf = (owner: string, name: string): Parameters<Keyring["seal"]>[0] => ({
  name: `${name} of the ${owner}`,
  repo: "",
  branch: "",
  tag: "",
  environment: "",
});

export interface SealedSecrets {
  owner: string;
  /** Those that are set anew or removed. */
  names: string[];
  rows: SkillSecretRow[];
}

/** Takes time, so it comes before the transaction. */
export async function sealSecrets(
  keyring: Keyring,
  owner: string,
  given: GivenSecrets,
): Promise<SealedSecrets> {
  const rows: SkillSecretRow[] = [];
  for (const [name, value] of Object.entries(given)) {
    if (value !== null) rows.push({ owner, name, ...(await keyring.seal(labelOf(owner, name), value)) });
  }
  return { owner, names: Object.keys(given), rows };
}

export async function saveSecrets(tx: Transaction, { owner, names, rows }: SealedSecrets): Promise<void> {
  if (names.length === 0) return;
  await tx.db.deleteFrom("skillSecret").where("owner", "=", owner).where("name", "in", names).execute();
  if (rows.length > 0) await tx.db.insertInto("skillSecret").values(rows).execute();
}

export async function removeSecrets(tx: Transaction, owner: string): Promise<void> {
  await tx.db.deleteFrom("skillSecret").where("owner", "=", owner).execute();
}

export const secretsOf = (db: Db, owner: string): Promise<SkillSecretRow[]> =>
  db.selectFrom("skillSecret").selectAll().where("owner", "=", owner).orderBy("name").execute();

export const secretNames = async (db: Db, owner: string): Promise<string[]> =>
  (await secretsOf(db, owner)).map(({ name }) => name);

export async function openSecrets(keyring: Keyring, rows: SkillSecretRow[]): Promise<Record<string, string>> {
  const opened = rows.map(
    async (row) => [row.name, await keyring.open({ ...row, ...labelOf(row.owner, row.name) })] as const,
  );
  return Object.fromEntries(await Promise.all(opened));
}
