// What CI tools post. Their shells turn an unset variable into "", which counts as absent.
import * as z from "zod";
import { buildStatuses, type BuildStatus } from "../../protocol/builds.js";

const optional = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> =>
  z.preprocess((value) => (value === "" || value === null ? undefined : value), schema.optional());

const label = z.preprocess(
  (value) => (typeof value === "number" ? String(value) : value),
  z.string().trim().min(1).max(500),
);
const count = z.coerce.number().pipe(z.int32().min(0));
const link = z.url({ protocol: /^https?$/, error: "expected an http or https address" }).max(2000);
const time = z.iso.datetime({ offset: true }).transform((text) => new Date(text).toISOString());

/** The words of Jenkins, GitLab, CircleCI, Buildkite and GitHub. */
const synonyms = new Map<string, BuildStatus>([
  ["running", "started"],
  ["in_progress", "started"],
  ["success", "passed"],
  ["failure", "failed"],
  ["unstable", "failed"],
  ["aborted", "canceled"],
  ["cancelled", "canceled"],
  ["not_built", "skipped"],
]);

const status = z
  .string()
  .trim()
  .toLowerCase()
  .transform((word) => synonyms.get(word) ?? word)
  .pipe(z.enum(buildStatuses));

const commit = {
  repo: z.string().trim().max(2000),
  sha: z
    .string()
    .trim()
    .toLowerCase()
    .regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/, "expected a full commit id"),
};

export const buildBody = z
  .strictObject({
    ...commit,
    name: label,
    status,
    number: optional(count),
    id: optional(label),
    attempt: optional(count),
    url: optional(link),
    branch: optional(label),
    provider: optional(label),
    startedAt: optional(time),
    finishedAt: optional(time),
  })
  .refine(
    ({ id, number }) => (id ?? number) !== undefined,
    "Give a number or an id, which tells a run from its rerun",
  );

export const artifactBody = z
  .strictObject({
    ...commit,
    name: optional(label),
    image: optional(label),
    version: optional(label),
    url: optional(link),
    digest: optional(label),
  })
  .refine(({ name, image }) => !name !== !image, "Give either a name or an image");
