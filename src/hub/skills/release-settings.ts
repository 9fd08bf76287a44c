import { skillOfKind, type SkillSettings } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import type { RunningAttempt } from "../goals/running-attempt.js";
import type { Hub } from "../hub.js";
import type { Keyring } from "../secrets/keyring.js";
import { confirmWithGit } from "../secrets/release.js";
import { fromJson } from "../store/columns.js";
import { findRow, getRow } from "../store/rows.js";
import type { Db } from "../store/store.js";
import { configurations, SKILLS_LOCK } from "./configurations.js";
import { runOf } from "./runs.js";
import { openSecrets, ownerOfConfiguration, ownerOfIntegration, secretsOf } from "./secrets.js";
import { selectsRef, selectsRepo } from "./selection.js";

/**
 * The configuration of a skill's run, with its secrets. It is read for each attempt, so that a retry gets
 * what was mended, and a run that waited gets nothing that has been withdrawn.
 */
export async function releaseSettings(
  hub: Hub,
  keyring: Keyring,
  { set }: RunningAttempt,
): Promise<SkillSettings> {
  const { db } = hub.store;
  const task = await findRow(db, "task", set.triggerId);
  const skill = task && skillOfKind(task.kind);
  if (!task || !skill) throw new SdmError("forbidden", "This goal is no run of a skill.");
  if (task.registration !== set.registration)
    throw new SdmError("forbidden", `This run of ${task.name} is for the machine ${task.registration}.`);
  const repo = await getRow(db, "repo", set.repoId);
  const ref = { type: task.tag === null ? "branch" : "tag", name: task.tag ?? task.branch ?? "" } as const;

  // Under the lock, so that a token never comes with the address of another registry.
  const stored = await hub.store.write(async (tx) => {
    await tx.lock(SKILLS_LOCK);
    return read(tx.db, skill, runOf(task).configuration);
  });
  if (!stored) throw new SdmError("forbidden", `${task.name} has been turned off.`);
  const { configuration, secrets, integrations } = stored;
  if (!selectsRepo(configuration, repo) || !selectsRef(configuration, ref.name))
    throw new SdmError("forbidden", `${task.name} is no longer for this repository and ${ref.type}.`);
  if (configuration.machine !== null && configuration.machine !== set.registration)
    throw new SdmError("forbidden", `${task.name} is now for the machine ${configuration.machine}.`);
  if (configuration.refs.length > 0 && secrets.length + integrations.length > 0)
    await confirmWithGit(hub, repo, ref, set.sha, `of ${task.name}`);

  const opened = integrations.map(
    async ({ key, parameters, secrets }) =>
      [key, { parameters, secrets: await openSecrets(keyring, secrets) }] as const,
  );
  return {
    integrations: Object.fromEntries(await Promise.all(opened)),
    parameters: configuration.parameters,
    secrets: await openSecrets(keyring, secrets),
  };
}

async function read(db: Db, skill: string, name: string) {
  const [configuration] = await configurations(db, { skill, name, enabled: 1 });
  if (!configuration) return undefined;
  const integrations = [];
  for (const [key, chosen] of Object.entries(configuration.integrations)) {
    const row = await db
      .selectFrom("integration")
      .selectAll()
      .where("name", "=", chosen)
      .executeTakeFirstOrThrow();
    const secrets = await secretsOf(db, ownerOfIntegration(chosen));
    integrations.push({ key, parameters: fromJson(row.parameters), secrets });
  }
  return { configuration, integrations, secrets: await secretsOf(db, ownerOfConfiguration(configuration)) };
}
