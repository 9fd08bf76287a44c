import * as z from "zod";
import { globTest } from "../../protocol/globs.js";
import type { SecretScope } from "./tables.js";

/** What a goal runs for. */
export interface Use {
  /** `owner/name`. */
  repo: string;
  ref: { type: "branch" | "tag"; name: string } | { type: "pull request" };
  environment: string | null;
}

const limit = z
  .string()
  .min(1, "is empty. Leave it out to set no limit")
  .max(200)
  .regex(/^(?!\s)\P{Cc}*(?<!\s)$/u, "must be one line of text, with no space at either end");

export const glob = limit.refine(
  (text) => !text.startsWith("!"),
  'cannot start with "!". Name what it is for',
);

export const refGlob = glob.refine(
  (text) => !/^refs\/(heads|tags)\//.test(text),
  'takes a short name, such as "main"',
);

// Forges ignore case in these names.
const repoGlob = glob
  .refine((text) => /\/|^\*+$/.test(text), 'must look like "owner/name" or "owner/*"')
  .transform((text) => (/^\*+(\/\*+)?$/.test(text) ? "" : text.toLowerCase()));

const orNoLimit = (schema: z.ZodType<string>) => schema.nullish().transform((text) => text ?? "");

export const scopeInput = z.object({
  repo: orNoLimit(repoGlob),
  branch: orNoLimit(refGlob),
  tag: orNoLimit(refGlob),
  environment: orNoLimit(limit),
});

export const matches = (pattern: string, name: string): boolean => globTest(pattern)(name);

export const limitsRefs = ({ branch, tag }: SecretScope): boolean => branch !== "" || tag !== "";

export function fits(scope: SecretScope, { repo, ref, environment }: Use): boolean {
  return (
    (scope.repo === "" || matches(scope.repo, repo.toLowerCase())) &&
    (scope.environment === "" || scope.environment === environment) &&
    (!limitsRefs(scope) || (ref.type !== "pull request" && matches(scope[ref.type], ref.name)))
  );
}

/** No limit, then patterns by how much of a name they spell out, then a plain name. */
function narrowness(pattern: string): number {
  if (pattern === "") return 0;
  const spelt = pattern.replace(/\{.*\}|\[.*\]|[*?]/g, "");
  if (spelt === pattern) return Number.MAX_SAFE_INTEGER;
  return 1 + 3 * spelt.length + (pattern.includes("**") ? 0 : pattern.includes("*") ? 1 : 2);
}

/** Of the scopes that fit, those that no other is narrower than: by environment, repository, and then ref. */
export function narrowest<Scope extends SecretScope>(scopes: readonly Scope[], use: Use): Scope[] {
  const { type } = use.ref;
  const measures: ((scope: Scope) => number)[] = [
    ({ environment }) => Number(environment !== ""),
    ({ repo }) => narrowness(repo),
    (scope) => (type === "pull request" ? 0 : narrowness(scope[type])),
    ({ branch, tag }) => Number(branch === "" || tag === ""),
  ];
  let best = scopes.filter((scope) => fits(scope, use));
  for (const measure of measures) {
    const most = Math.max(...best.map(measure));
    best = best.filter((scope) => measure(scope) === most);
  }
  return best;
}

export function describeScope({ repo, branch, tag, environment }: SecretScope): string {
  const refs = [branch && `branch ${branch}`, tag && `tag ${tag}`].filter(Boolean).join(" or ");
  const limits = [repo && `repository ${repo}`, refs, environment && `environment ${environment}`];
  return limits.filter(Boolean).join(", ") || "every goal";
}

export function describeUse({ repo, ref, environment }: Use): string {
  const where = ref.type === "pull request" ? "a pull request" : `${ref.type} ${ref.name}`;
  return `${repo}, ${where}, ${environment === null ? "no environment" : `environment ${environment}`}`;
}
