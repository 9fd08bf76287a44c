import { labelOfConfiguration } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { SkillChange, SkillConfigurationInput } from "../graphql/generated/resolvers.js";
import { parseInput } from "../http/answers.js";
import type { Caller } from "../keys/access.js";
import type { Keyring } from "../secrets/keyring.js";
import { flag, toJson } from "../store/columns.js";
import type { Db, Store, Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { offers } from "./catalog.js";
import { checkConfiguration, configurationInput } from "./check-configuration.js";
import { configurations, nextTurnOf, SKILLS_LOCK } from "./configurations.js";
import { differences } from "./differences.js";
import { ownerOfConfiguration, removeSecrets, saveSecrets, sealSecrets } from "./secrets.js";
import type { Configuration, StoredConfiguration } from "./tables.js";

const MAX_CONFIGURATIONS = 1000;
/** Leaves room for the event among a task's parameters. */
const MAX_PARAMETERS_LENGTH = 128 * 1024;

export interface Editor {
  store: Store;
  keyring: Keyring;
  caller: Caller;
}

type Key = Pick<Configuration, "skill" | "name">;

const isSame = (one: Key, other: Key): boolean => one.skill === other.skill && one.name === other.name;

const tooMany = (): SdmError =>
  new SdmError("too-large", `A hub may have ${MAX_CONFIGURATIONS} configurations of skills.`);

/** Saves all or none, and says what changed. */
export async function saveConfigurations(
  { store, keyring, caller }: Editor,
  given: readonly SkillConfigurationInput[],
  { prune = false, dryRun = false } = {},
): Promise<SkillChange[]> {
  if (given.length > MAX_CONFIGURATIONS) throw tooMany();
  const inputs = await Promise.all(
    given.map(async (one) => {
      const input = parseInput(configurationInput, one, `A configuration of ${one.skill.slice(0, 100)}`);
      return { input, sealed: await sealSecrets(keyring, ownerOfConfiguration(input), input.secrets) };
    }),
  );

  return store.write(async (tx) => {
    await tx.lock(SKILLS_LOCK);
    const stored = await configurations(tx.db);
    const offered = await offers(tx.db);
    const others = stored.filter((known) => !inputs.some(({ input }) => isSame(input, known)));
    if (!prune && others.length + given.length > MAX_CONFIGURATIONS) throw tooMany();

    const changes: SkillChange[] = [];
    const refusals: string[] = [];
    for (const [index, { input, sealed }] of inputs.entries()) {
      const { configuration, problems } = await checkConfiguration(tx.db, offered, input);
      if (inputs.findIndex((one) => isSame(one.input, input)) < index) problems.push("It is there twice.");
      if (toJson(configuration.parameters).length > MAX_PARAMETERS_LENGTH)
        problems.push(`Its parameters may take ${MAX_PARAMETERS_LENGTH / 1024} KB at most.`);
      refusals.push(...problems.map((problem) => `${labelOfConfiguration(input)}: ${problem}`));
      if (refusals.length > 0) continue;

      const known = stored.find((one) => isSame(one, input));
      const details = [
        ...differences(known, configuration),
        ...sealed.names.map((name) => `secrets.${name}: ${input.secrets[name] === null ? "removed" : "set"}`),
      ];
      if (details.length === 0) continue;
      changes.push({ kind: known ? "changed" : "added", skill: input.skill, name: input.name, details });
      if (dryRun) continue;
      await write(tx, caller, configuration);
      await saveSecrets(tx, sealed);
      const subject = `${labelOfConfiguration(input)}: ${details.join("; ")}`;
      await audit(tx, caller, "skill.configure", subject.slice(0, 2000));
      tx.notify(Topic.skills);
    }
    if (refusals.length > 0) throw new SdmError("invalid", refusals.join("\n"));

    for (const { skill, name } of prune ? others : []) {
      changes.push({ kind: "removed", skill, name, details: [] });
      if (!dryRun) await removeConfiguration(tx, caller, { skill, name });
    }
    return changes;
  });
}

async function write(tx: Transaction, caller: Caller, configuration: Configuration): Promise<void> {
  const { skill, name, enabled, ...settings } = configuration;
  const columns = {
    enabled: flag(enabled),
    settings: toJson(settings),
    dueAt: enabled ? nextTurnOf(settings) : null,
    updatedAt: Date.now(),
    updatedBy: caller.name,
  };
  await tx.db
    .insertInto("skillConfiguration")
    .values({ skill, name, ...columns })
    .onConflict((same) => same.columns(["skill", "name"]).doUpdateSet(columns))
    .execute();
}

export async function existing(db: Db, { skill, name }: Key): Promise<StoredConfiguration> {
  const all = await configurations(db, { skill });
  const found = all.find((one) => one.name === name);
  if (found) return found;
  const others = all.length > 0 ? `, only ${all.map((one) => one.name).join(", ")}` : "";
  throw new SdmError("not-found", `The skill ${skill} has no configuration "${name}"${others}.`);
}

/** It can be turned off even when it no longer fits its skill. */
export async function setEnabled(tx: Transaction, caller: Caller, key: Key, enabled: boolean): Promise<void> {
  await tx.lock(SKILLS_LOCK);
  const { updatedAt: _at, updatedBy: _by, ...known } = await existing(tx.db, key);
  if (known.enabled === enabled) return;
  const label = labelOfConfiguration(key);
  if (enabled) {
    const { problems } = await checkConfiguration(tx.db, await offers(tx.db), { ...known, secrets: {} });
    if (problems.length > 0) throw new SdmError("invalid", `${label}: ${problems.join(" ")}`);
  }
  await write(tx, caller, { ...known, enabled });
  await audit(tx, caller, enabled ? "skill.enable" : "skill.disable", label);
  tx.notify(Topic.skills);
}

export async function removeConfiguration(tx: Transaction, caller: Caller, key: Key): Promise<void> {
  await tx.lock(SKILLS_LOCK);
  const { skill, name } = await existing(tx.db, key);
  await tx.db
    .deleteFrom("skillConfiguration")
    .where((where) => where.and({ skill, name }))
    .execute();
  await removeSecrets(tx, ownerOfConfiguration(key));
  await audit(tx, caller, "skill.remove", labelOfConfiguration(key));
  tx.notify(Topic.skills);
}
