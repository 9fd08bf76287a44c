import type { RepoRef, SkippedFile } from "../../project/project.js";
import type { PullRequestLink } from "../fleet/target.js";

/** So that memory does not grow with the number of repositories. */
export const MAX_KEPT_DIFF_CHARACTERS = 4 * 1024 * 1024;

/** Where a change stands. */
export interface Published {
  branch: string;
  commit: string;
  pullRequest?: PullRequestLink;
}

export interface Change {
  files: string[];
  /** In git's format, and cut off past 256 KB. */
  diff: string;
}

/** What became of one repository. */
export type TransformOutcome = { repoId: RepoRef } & (
  | /** This run pushed a commit, or opened a pull request. A preview has no `commit`. */
    ({ kind: "changed"; branch: string; skippedFiles: SkippedFile[] } & Change &
      Partial<Published>) /** It needs no change, or an earlier run made the change: then `branch` and `commit` say where. */
  | ({ kind: "unchanged"; skippedFiles: SkippedFile[] } & Partial<Published>)
  | { kind: "skipped"; reason: string }
  | { kind: "failed"; error: string }
);

export type Tally = Record<TransformOutcome["kind"], number>;

export function tally(outcomes: readonly Pick<TransformOutcome, "kind">[]): Tally {
  const counts: Tally = { changed: 0, unchanged: 0, skipped: 0, failed: 0 };
  for (const { kind } of outcomes) counts[kind]++;
  return counts;
}

export function describeTally({ changed, unchanged, skipped, failed }: Tally, isPreview: boolean): string {
  return `${changed} ${isPreview ? "would change" : "changed"}, ${unchanged} unchanged, ${skipped} skipped, ${failed} failed`;
}

/** What follows the repository's name and the outcome's kind. */
export function detailOf(outcome: TransformOutcome): string {
  if (outcome.kind === "skipped") return outcome.reason;
  if (outcome.kind === "failed") return outcome.error;
  const { branch, commit, pullRequest, skippedFiles } = outcome;
  const place = pullRequest?.url ?? (commit ? `${branch} at ${commit.slice(0, 7)}` : branch);
  return [
    ...(place ? [outcome.kind === "changed" ? place : `done before: ${place}`] : []),
    ...skippedFiles.map(({ path, reason }) => `left ${path} alone, as ${reason}`),
  ].join("; ");
}
