import { LineCounter, parseDocument, stringify, type Document } from "yaml";
import * as z from "zod";
import type { SkillConfigurationInput, SkillSettingsFragment } from "../../protocol/generated/cli.js";
import { DEFAULT_CONFIGURATION, skillEvents } from "../../protocol/skills.js";
import { SdmError, messageOf } from "../../support/errors.js";

const text = z.string().nullish();
const listOf = <Item>(item: z.ZodType<Item>) =>
  z.preprocess((value) => (typeof value === "string" ? [value] : value), z.array(item).nullish());

const configuration = z.strictObject({
  skill: z.string(),
  name: z.string().optional(),
  enabled: z.stringbool("must be true or false").optional(),
  events: listOf(z.enum(skillEvents)),
  repos: listOf(z.string()),
  excludeRepos: listOf(z.string()),
  refs: listOf(z.string()),
  schedule: text,
  timeZone: text,
  machine: text,
  parameters: z.record(z.string(), z.unknown()).nullish(),
  integrations: z.record(z.string(), z.string()).nullish(),
});

const file = z.strictObject({ skills: z.array(configuration) });

/** Every value is read as text and gets its type from its parameter, so that `node: 20.10` is not 20.1. */
export function parseSkillsFile(path: string, source: string): SkillConfigurationInput[] {
  const lineCounter = new LineCounter();
  const refusal = (offset: number, problem: string): SdmError =>
    new SdmError("usage", `${path}:${lineCounter.linePos(offset).line}: ${problem}`);
  const options = { schema: "failsafe", customTags: ["null" as const], merge: true, prettyErrors: false };
  const document = parseDocument(source, { ...options, lineCounter });
  const [error] = document.errors;
  if (error?.code === "MULTIPLE_DOCS") throw refusal(error.pos[0], "Put all configurations in one document.");
  const hint = source.includes("\u00a0") ? " The file has no-break spaces: type plain ones." : "";
  if (error) throw refusal(error.pos[0], `${error.message}.${hint}`);

  const parsed = file.safeParse(dataOf(path, document));
  if (parsed.success) return parsed.data.skills;
  const issue = parsed.error.issues[0]!;
  if (issue.path.length < 2)
    throw refusal(0, 'It must hold only a list under "skills:", as sdm skill export prints.');
  if (issue.code !== "unrecognized_keys")
    throw refusal(
      offsetOf(document, issue.path),
      `${issue.path.slice(2).join(".") || "A configuration"}: ${issue.message}.`,
    );
  const [key = ""] = issue.keys;
  const fix =
    key === "secrets"
      ? 'Secrets do not belong in a file. Set one with "sdm skill enable SKILL --secret NAME".'
      : `There is no setting "${key}". There are: ${Object.keys(configuration.shape).join(", ")}.`;
  throw refusal(offsetOf(document, [...issue.path, key]), fix);
}

function dataOf(path: string, document: Document): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new SdmError(
      "usage",
      `${path}: ${messageOf(error)}. Put quotes around a value that starts with "*".`,
    );
  }
}

function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  const node = document.getIn(path, true) as { range?: number[] } | undefined;
  return node?.range?.[0] ?? (path.length > 0 ? offsetOf(document, path.slice(0, -1)) : 0);
}

/** Leaves out what is as it would be by default. */
export function skillsFile(configurations: readonly SkillSettingsFragment[]): string {
  const isUsual = ([key, value]: [string, unknown]): boolean =>
    value === true ||
    (key === "name" && value === DEFAULT_CONFIGURATION) ||
    (typeof value === "object" && Object.keys(value ?? {}).length === 0);
  const skills = configurations.map((one) =>
    Object.fromEntries(Object.entries(one).filter((entry) => !isUsual(entry))),
  );
  return stringify({ skills }, { lineWidth: 0, aliasDuplicateObjects: false });
}
