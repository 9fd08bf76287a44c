import * as z from "zod";

/** The kind of task that applies a transform to one repository of a campaign. */
export const TRANSFORM_TASK = "transform";

export const transformReport = z.object({
  kind: z.enum(["changed", "unchanged", "skipped"]),
  reason: z.string().optional(),
  /** The change that is on a branch, whether this run pushed it or an earlier one. */
  pushed: z
    .object({
      branch: z.string(),
      /** The branch that it is meant for. A commit straight to it has `branch` the same. */
      base: z.string(),
      sha: z.string().regex(/^[0-9a-f]{40,64}$/),
      /** Absent if no pull request is wanted. */
      proposal: z.object({ title: z.string(), body: z.string() }).optional(),
      files: z.array(z.string()),
      diff: z.string(),
      isCut: z.boolean(),
    })
    .optional(),
  skippedFiles: z.array(z.object({ path: z.string(), reason: z.string() })).default([]),
});

/** What that task's goal leaves as its data. */
export type TransformReport = z.infer<typeof transformReport>;
