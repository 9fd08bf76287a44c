import { kindOfSkill, labelOfConfiguration, type SkillEvent, type SkillTask } from "../../protocol/skills.js";
import { codeOf } from "../../support/errors.js";
import type { Db, Transaction } from "../store/store.js";
import { startTask, taskIdOf } from "../tasks/start-task.js";
import { offerFor, type Offer } from "./catalog.js";
import { eventsOf } from "./configurations.js";
import { selectsRef, selectsRepo } from "./selection.js";
import type { Configuration } from "./tables.js";

/** An event, at the commit that its runs are for. */
export interface Occasion {
  event: SkillEvent;
  /** The same whenever the hub hears of this event. */
  key: string;
  repo: { id: string; owner: string; name: string };
  sha: string;
  ref: { type: "branch" | "tag"; name: string };
}

/** Where an event that has no commit of its own is run. */
export const defaultHeads = (
  db: Db,
  repoId?: string,
): Promise<(Occasion["repo"] & { branch: string; sha: string | null })[]> =>
  db
    .selectFrom("repo")
    .innerJoin("ref", (join) =>
      join.onRef("ref.repoId", "=", "repo.id").onRef("ref.name", "=", "defaultBranch"),
    )
    .select(["repo.id", "owner", "repo.name", "ref.name as branch", "sha"])
    .where((where) => where.and({ refType: "branch", "repo.id": repoId }))
    .execute();

/** Starts one run, however many machines offer the skill, if the configuration asks for one. */
export async function startRun(
  tx: Transaction,
  offers: readonly Offer[],
  configuration: Configuration,
  { event, repo, sha, ref, ...occasion }: Occasion,
): Promise<void> {
  const offer = offerFor(offers, configuration);
  if (!offer) return;
  const events = eventsOf(configuration, offer.skill);
  if (
    !events.includes(event.type) ||
    !selectsRepo(configuration, repo) ||
    !selectsRef(configuration, ref.name)
  )
    return;

  const kind = kindOfSkill(configuration.skill);
  const key = JSON.stringify([configuration.name, repo.id, event.type, occasion.key]);
  const ids = offers.map(({ machine }) => taskIdOf(machine, kind, key));
  const anywhere = tx.db
    .selectFrom("task")
    .select("id")
    .where("id", "in", [...new Set(ids)]);
  if (await anywhere.executeTakeFirst()) return;

  const { name, parameters } = configuration;
  await startTask(tx, {
    registration: offer.machine,
    kind,
    name: labelOfConfiguration(configuration),
    key,
    repoId: repo.id,
    sha,
    [ref.type]: ref.name,
    parameters: { configuration: name, event, parameters } satisfies SkillTask,
    // The others say nothing about the commit.
    postsStatus: event.type !== "issue" && event.type !== "schedule",
  }).catch((error: unknown) => {
    // A ref whose name no task can hold, or a client that takes no tasks, must not cost the event its other goals.
    if (codeOf(error) !== "invalid" && codeOf(error) !== "conflict") throw error;
  });
}
