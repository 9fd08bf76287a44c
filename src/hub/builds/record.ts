import { hasFinished, stageOf, type BuildFacts } from "../../protocol/builds.js";
import type { StatusFacts } from "../../protocol/forge-events.js";
import { hashOf } from "../keys/tokens.js";
import { publish } from "../machines/publish.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { ArtifactRow, BuildRow, StatusRow } from "./tables.js";

const idOf = (...parts: unknown[]): string => hashOf(JSON.stringify(parts)).slice(0, 32);

export const statusId = (repoId: string, sha: string, context: string): string =>
  idOf(repoId, sha, context.toLowerCase());

/** Whether a report comes after what is stored. Only a later end replaces an end: a rerun under the same id. */
function isLater(facts: BuildFacts, known: BuildRow): boolean {
  if (!hasFinished(known.status)) return stageOf(facts.status) > stageOf(known.status);
  return hasFinished(facts.status) && (facts.finishedAt ?? "") > (known.finishedAt ?? "");
}

/** Reports may come twice and in any order. Only one that moves the build on is an event. */
export async function recordBuild(tx: Transaction, repoId: string, facts: BuildFacts): Promise<BuildRow> {
  const { sha, provider, name, buildId, attempt, status } = facts;
  const id = idOf(repoId, sha, provider, name, buildId, attempt);
  await tx.lock(`build:${id}`);
  const known = await findRow(tx.db, "build", id);
  const movesOn = !known || isLater(facts, known);
  const now = new Date().toISOString();
  const detail = <Key extends "number" | "buildUrl" | "branch" | "startedAt">(
    key: Key,
  ): NonNullable<(BuildFacts | BuildRow)[Key]> | null =>
    (movesOn ? (facts[key] ?? known?.[key]) : (known[key] ?? facts[key])) ?? null;

  const build: BuildRow = {
    ...{ id, repoId, sha, provider, name, buildId, attempt },
    status: movesOn ? status : known.status,
    number: detail("number"),
    buildUrl: detail("buildUrl"),
    branch: detail("branch"),
    startedAt: detail("startedAt") ?? (movesOn && status === "started" ? now : null),
    finishedAt: movesOn ? (hasFinished(status) ? (facts.finishedAt ?? now) : null) : known.finishedAt,
    timestamp: known?.timestamp ?? now,
  };
  await tx.db
    .insertInto("build")
    .values(build)
    .onConflict((conflict) => conflict.column("id").doUpdateSet(build))
    .execute();
  tx.notify(Topic.builds(sha));
  if (movesOn) await publish(tx, "Build", build);
  return build;
}

export async function recordArtifact(
  tx: Transaction,
  facts: Omit<ArtifactRow, "id" | "timestamp">,
): Promise<ArtifactRow> {
  const { repoId, sha, kind, name, version, digest } = facts;
  const id = idOf(repoId, sha, kind, name, version, digest);
  const artifact = { ...facts, id, timestamp: new Date().toISOString() };
  const added = await tx.db
    .insertInto("artifact")
    .values(artifact)
    .onConflict((conflict) => conflict.doNothing())
    .returning("id")
    .executeTakeFirst();
  if (added) await publish(tx, "Artifact", artifact);
  return artifact;
}

export async function recordStatus(tx: Transaction, repoId: string, facts: StatusFacts): Promise<void> {
  const status: StatusRow = { ...facts, repoId, id: statusId(repoId, facts.sha, facts.context) };
  const known = await findRow(tx.db, "commitStatus", status.id);
  // Forges count whole seconds, and within one a result is likelier to follow `pending` than to precede it.
  const isLate =
    known?.timestamp === status.timestamp
      ? status.state === "pending" || status.state === known.state
      : status.timestamp < (known?.timestamp ?? "");
  if (isLate) return;
  await tx.db
    .insertInto("commitStatus")
    .values(status)
    .onConflict((conflict) => conflict.column("id").doUpdateSet(status))
    .execute();
  await publish(tx, "Status", status);
}
