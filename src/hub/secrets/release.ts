import { listRefs } from "../../git/refs.js";
import { SdmError, messageOf } from "../../support/errors.js";
import { isForFork } from "../forks/approvals.js";
import type { RunningAttempt } from "../goals/running-attempt.js";
import type { GoalSetRow } from "../goals/tables.js";
import type { Hub } from "../hub.js";
import { remoteOf } from "../repos/addresses.js";
import type { RepoRow } from "../repos/tables.js";
import { fromJson } from "../store/columns.js";
import type { Db } from "../store/store.js";
import type { Keyring } from "./keyring.js";
import { describeScope, describeUse, limitsRefs, narrowest, type Use } from "./scope.js";
import { secretsNamed } from "./store-secrets.js";
import type { SecretRow } from "./tables.js";

/** All the secrets that a goal declared, or none. */
export async function releaseSecrets(
  hub: Hub,
  keyring: Keyring,
  { goal, set }: RunningAttempt,
): Promise<{ name: string; value: string }[]> {
  const { db } = hub.store;
  const names = [...new Set(fromJson(goal.definition).secrets)];
  if (names.length === 0) return [];
  const repo = await db.selectFrom("repo").selectAll().where("id", "=", set.repoId).executeTakeFirstOrThrow();
  const ref = await refOf(db, set);
  const use: Use = { repo: `${repo.owner}/${repo.name}`, ref, environment: goal.environment };

  const stored = await secretsNamed(db, names);
  const unset = names.filter((name) => !stored.some((row) => row.name === name));
  if (unset.length > 0) throw notSet(hub, unset);
  const chosen = names.map((name) => choose(name, stored, use));
  const limited = chosen.find(limitsRefs);
  if (limited && ref.type !== "pull request") await confirmWithGit(hub, repo, ref, set.sha, limited.name);
  return Promise.all(chosen.map(async (row) => ({ name: row.name, value: await keyring.open(row) })));
}

async function refOf(db: Db, { triggerType, triggerId }: GoalSetRow): Promise<Use["ref"]> {
  if (triggerType === "task") {
    const task = await db.selectFrom("task").selectAll().where("id", "=", triggerId).executeTakeFirst();
    if (task?.tag) return { type: "tag", name: task.tag };
    if (task?.branch) return { type: "branch", name: task.branch };
    throw new SdmError("forbidden", "A task that is for no branch or tag gets no secrets.");
  }
  if (await isForFork(db, { triggerType, triggerId })) {
    throw new SdmError("forbidden", "A pull request from a fork gets no secrets.");
  }
  if (triggerType === "pull_request") return { type: "pull request" };
  const push = await db.selectFrom("push").selectAll().where("id", "=", triggerId).executeTakeFirst();
  if (push) return { type: push.refType, name: push.name };
  throw new SdmError("forbidden", "The hub no longer has this goal's push, so it releases no secrets.");
}

function notSet({ outboxEnabled }: Hub, names: string[]): SdmError {
  const isThrowaway = !outboxEnabled;
  const fix = isThrowaway
    ? "sdm run takes secrets from its environment, and startTestMachine from its option `secrets`."
    : `Set ${names.length > 1 ? "each" : "it"} with "sdm secret set ${names[0]}", and retry the goal.`;
  const subject = names.length > 1 ? `secrets ${names.join(", ")} are` : `secret ${names[0]} is`;
  return new SdmError("not-found", `The ${subject} not set. ${fix}`);
}

function choose(name: string, stored: SecretRow[], use: Use): SecretRow {
  const candidates = stored.filter((row) => row.name === name);
  const [best, rival] = narrowest(candidates, use);
  if (best && !rival) return best;
  throw new SdmError(
    "forbidden",
    best && rival
      ? `Two scopes of the secret ${name} fit equally well: ${describeScope(best)}; ${describeScope(rival)}. ` +
          "Remove one, or set a narrower one."
      : `The secret ${name} is not for this goal (${describeUse(use)}). ` +
          `Its scope is ${candidates.slice(0, 5).map(describeScope).join("; or ")}.`,
  );
}

/** A webhook can name any commit, such as one of a fork, so the remote is asked where the ref is now. */
export async function confirmWithGit(
  hub: Hub,
  repo: RepoRow,
  ref: { type: "branch" | "tag"; name: string },
  sha: string,
  secret: string,
): Promise<void> {
  const place = `${ref.type} ${ref.name}`;
  let isThere: boolean;
  try {
    const remote = remoteOf(hub, repo);
    if (!remote) throw new Error("It does not know the forge's address.");
    const tip = (await listRefs(remote)).refs.get(
      `refs/${ref.type === "tag" ? "tags" : "heads"}/${ref.name}`,
    );
    isThere =
      tip === sha ||
      (tip !== undefined && ref.type === "branch" && (await hub.mirrors.of(remote).isAncestor(sha, tip)));
  } catch (error) {
    // Not `unavailable`, for which a machine would hold its slot and wait. The goal's retry policy applies.
    const what = `The secret ${secret} needs a commit of ${place}, and the hub cannot check that with git`;
    throw new SdmError("conflict", `${what}: ${messageOf(error)}`, { cause: error });
  }
  if (isThere) return;
  throw new SdmError(
    "forbidden",
    `The secret ${secret} is for ${place}, and git says that commit ${sha.slice(0, 7)} is not on it.`,
  );
}
