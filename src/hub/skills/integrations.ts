import * as z from "zod";
import { labelOfConfiguration, skillName } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { parseInput } from "../http/answers.js";
import type { Caller } from "../keys/access.js";
import { toJson } from "../store/columns.js";
import type { Db, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { integrationTypes, offers } from "./catalog.js";
import { configurations, SKILLS_LOCK } from "./configurations.js";
import type { Editor } from "./save-configurations.js";
import { ownerOfIntegration, removeSecrets, saveSecrets, sealSecrets, secretNames } from "./secrets.js";
import type { IntegrationRow, StoredConfiguration } from "./tables.js";
import { checkValues, givenSecrets, givenValues } from "./values.js";

const MAX_INTEGRATIONS = 1000;

const integrationInput = z.object({
  name: skillName,
  type: skillName,
  parameters: givenValues,
  secrets: givenSecrets,
});

export const usersOf = async (db: Db, integration: string): Promise<StoredConfiguration[]> =>
  (await configurations(db)).filter(({ integrations }) => Object.values(integrations).includes(integration));

export async function saveIntegration(
  { store, keyring, caller }: Editor,
  given: unknown,
): Promise<IntegrationRow> {
  const { name, type: typeName, ...input } = parseInput(integrationInput, given, "The integration");
  const owner = ownerOfIntegration(name);
  const sealed = await sealSecrets(keyring, owner, input.secrets);
  return store.write(async (tx) => {
    await tx.lock(SKILLS_LOCK);
    const types = integrationTypes(await offers(tx.db));
    const type = types.find((one) => one.name === typeName);
    if (!type) {
      const hint =
        types.length > 0 ? `There are: ${types.map((one) => one.name).join(", ")}.` : "Start a machine.";
      throw new SdmError("invalid", `No skill uses an integration of the type "${typeName}". ${hint}`);
    }
    const all = await tx.db.selectFrom("integration").select(["name", "type"]).execute();
    const known = all.find((one) => one.name === name);
    if (known && known.type !== typeName)
      throw new SdmError(
        "conflict",
        `The integration ${name} has the type ${known.type}. Take another name.`,
      );
    if (!known && all.length >= MAX_INTEGRATIONS)
      throw new SdmError("too-large", `A hub may have ${MAX_INTEGRATIONS} integrations.`);
    const { values, problems } = checkValues(type, {
      ...input,
      storedSecrets: await secretNames(tx.db, owner),
    });
    if (problems.length > 0) throw new SdmError("invalid", `${name}: ${problems.join(" ")}`);

    const change = { parameters: toJson(values), updatedAt: Date.now(), updatedBy: caller.name };
    await saveSecrets(tx, sealed);
    const secrets = sealed.names.length > 0 ? `, secrets ${sealed.names.join(", ")}` : "";
    await audit(tx, caller, "integration.set", `${name}: ${change.parameters.slice(0, 1000)}${secrets}`);
    tx.notify(Topic.skills);
    return tx.db
      .insertInto("integration")
      .values({ name, type: typeName, ...change })
      .onConflict((same) => same.column("name").doUpdateSet(change))
      .returningAll()
      .executeTakeFirstOrThrow();
  });
}

export async function removeIntegration(tx: Transaction, caller: Caller, name: string): Promise<void> {
  await tx.lock(SKILLS_LOCK);
  const users = (await usersOf(tx.db, name)).map(labelOfConfiguration);
  if (users.length > 0)
    throw new SdmError(
      "conflict",
      `The integration ${name} is used by ${users.join(", ")}. Change that first.`,
    );
  const removed = await tx.db.deleteFrom("integration").where("name", "=", name).returning("name").execute();
  if (removed.length === 0) throw new SdmError("not-found", `There is no integration named "${name}".`);
  await removeSecrets(tx, ownerOfIntegration(name));
  await audit(tx, caller, "integration.remove", name);
  tx.notify(Topic.skills);
}
