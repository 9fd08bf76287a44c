import type { ProjectReview } from "../built-in-goals/auto-code-inspection.js";
import { slugOf } from "../fleet/target.js";
import type { InspectionOutcome } from "./inspect-repo.js";

export type InspectionSummary = Record<InspectionOutcome["kind"], number>;

export function summaryOf(outcomes: readonly InspectionOutcome[]): InspectionSummary {
  const summary = { inspected: 0, skipped: 0, failed: 0 };
  for (const { kind } of outcomes) summary[kind]++;
  return summary;
}

export const describeInspections = ({ inspected, skipped, failed }: InspectionSummary): string =>
  `${inspected} inspected, ${skipped} skipped, ${failed} failed`;

export const problemsIn = (outcomes: readonly InspectionOutcome[]): string[] =>
  outcomes.flatMap((outcome) =>
    outcome.kind === "inspected"
      ? []
      : `${slugOf(outcome.repoId)} ${outcome.kind}: ${outcome.kind === "failed" ? outcome.error : outcome.reason}`,
  );

/** A heading, and a row for each result, item of a list or comment of a review. An object's fields are columns. */
export function tableOf(outcomes: readonly InspectionOutcome[]): string[][] {
  const rows = outcomes.flatMap((outcome) =>
    outcome.kind === "inspected"
      ? rowsOf(outcome.result).map((fields) => ({ slug: slugOf(outcome.repoId), fields }))
      : [],
  );
  if (rows.length === 0) return [];
  const names = [...new Set(rows.flatMap(({ fields }) => Object.keys(fields)))];
  return [
    ["repository", ...names],
    ...rows.map(({ slug, fields }) => [slug, ...names.map((name) => cellOf(fields[name]))]),
  ];
}

function rowsOf(result: unknown): Record<string, unknown>[] {
  if (result === undefined || result === null) return [];
  if (Array.isArray(result)) return result.flatMap(rowsOf);
  if (typeof result !== "object") return [{ result }];
  const { comments } = result as Partial<ProjectReview>;
  if (!Array.isArray(comments) || !comments.every((comment) => comment?.severity)) return [{ ...result }];
  return comments.map(({ severity, category, detail, sourceLocation: at }) => ({
    severity,
    place: at && [at.path, at.lineFrom1].filter(Boolean).join(":"),
    category,
    detail,
  }));
}

const cellOf = (value: unknown): string =>
  typeof value === "string" ? value : (JSON.stringify(value) ?? "");
