// Parts of GitHub's webhook bodies, whose shape Gitea follows. What names a repository, a ref or a commit
// is checked, because it reaches URLs and git. What only describes them is dropped when it is malformed.
import * as z from "zod";
import type { PersonFacts, RepoFacts } from "../../protocol/forge-events.js";
import { SdmError } from "../../support/errors.js";

/** Compiling halves a schema's time, but takes 15 ms, which a lone webhook should not wait for. */
const COMPILE_AFTER_USES = 200;
const used = new WeakMap<z.ZodType, { times: number; schema: z.ZodType }>();

function fastest<T>(schema: z.ZodType<T>): z.ZodType<T> {
  let use = used.get(schema);
  if (!use) used.set(schema, (use = { times: 0, schema }));
  if (++use.times === COMPILE_AFTER_USES) use.schema = z.compile(schema);
  return use.schema as z.ZodType<T>;
}

export function parseBody<T>(schema: z.ZodType<T>, type: string, body: unknown): T {
  const result = fastest(schema).safeParse(body);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const field = issue?.path.join(".") || "body";
  throw new SdmError("invalid", `The ${type} webhook has a missing or bad ${field}: ${issue?.message}.`);
}

export function optional<T>(schema: z.ZodType<T>): z.ZodCatch<z.ZodOptional<z.ZodNullable<z.ZodType<T>>>> {
  return schema.nullish().catch(undefined);
}

export const text = optional(z.string());
/** People follow such a link, so it cannot be a script. */
export const link = optional(z.url({ protocol: /^https?$/ }).max(2000));
export const flag = optional(z.boolean());

export const sha = z
  .string()
  .regex(/^(?:[0-9a-f]{40}|[0-9a-f]{64})$/i, "expected 40 or 64 hex digits")
  .toLowerCase();

// The rules of `git check-ref-format`.
// eslint-disable-next-line no-control-regex
const BAD_REF = /[\x00-\x20\x7f~^:?*[\\]|\.\.|@\{|\/\/|(?:^|\/)\.|\.lock(?:\/|$)|^\/|[/.]$|^$/;
export const refName = z
  .string()
  .max(1024)
  .refine((name) => !BAD_REF.test(name), "expected a name that git allows for a ref");

const pathSegment = z
  .string()
  .regex(/^(?!\.\.?$)[\w.-]{1,100}$/, "expected up to 100 letters, digits, dots, hyphens or underscores");

export const forgeId = z.union([z.int().nonnegative(), z.string().regex(/^[\w=-]{1,64}$/)], {
  error: "expected a whole number",
});

// Older bodies have the owner's login as `username` or `name`; newer ones use `name` for any text.
const owner = z
  .object({ login: text, username: text, name: text, type: text })
  .transform(({ login, username, name, type }) => ({
    login: login ?? username ?? name ?? "",
    type: type ?? "",
  }))
  .pipe(z.object({ login: pathSegment, type: z.string() }));

export const repository = z.object({
  id: forgeId,
  name: pathSegment,
  owner,
  default_branch: optional(refName),
  private: flag,
  updated_at: z.string().optional().catch(undefined),
});

export function toRepo(fields: z.infer<typeof repository>): RepoFacts {
  const type = fields.owner.type.toLowerCase();
  return {
    forgeId: String(fields.id),
    owner: fields.owner.login,
    ownerType: type === "user" || type === "organization" ? type : undefined,
    name: fields.name,
    defaultBranch: fields.default_branch ?? undefined,
    isPrivate: fields.private ?? false,
    updatedAt: toTime(fields.updated_at),
  };
}

export const person = optional(
  z.object({ login: text, username: text, name: text, full_name: text, email: text }),
);

export function toPerson(fields: z.infer<typeof person>): PersonFacts | undefined {
  if (!fields) return undefined;
  const login = fields.login || fields.username || undefined;
  const name = fields.full_name || fields.name || undefined;
  const email = fields.email || undefined;
  return login || name || email ? { login, name, email } : undefined;
}

const YEAR_10000 = Date.UTC(10_000, 0);

/** Gitea writes an unset time as the year 1. */
export function toTime(value: string | null | undefined): string | undefined {
  const time = value ? Date.parse(value) : NaN;
  return time >= 0 && time < YEAR_10000 ? new Date(time).toISOString() : undefined;
}
