import { parseDocument } from "yaml";
import * as z from "zod";
import { type Project, SdmError } from "../../index.js";
import { parseVersionRange, type VersionRange } from "./ranges.js";

/** Another archive, or an extension. */
export interface Requirement {
  /** `group:artifact` */
  id: string;
  range: VersionRange;
}

export interface RugManifest {
  /** `group:artifact` */
  id: string;
  version: string;
  description?: string;
  requires: VersionRange;
  dependencies: Requirement[];
  extensions: Requirement[];
  /** Globs of names to hide, under keys such as `editors` and `command-handlers`. */
  excludes: Record<string, string[]>;
  /** The npm packages that it depends on. */
  packages: string[];
}

const PACKAGE_JSON = ".atomist/package.json";
const MANIFEST_YML = ".atomist/manifest.yml";

/** An empty key is null in JSON, and "" in YAML read without types. */
const optional = <T extends z.ZodType>(schema: T) =>
  z.preprocess(
    (value) => ([null, "", "~", "null"].includes(value as string) ? undefined : value),
    schema.optional(),
  );
const text = optional(z.string().trim());
const ranges = z.record(z.string(), z.string());
const requirements = optional(
  z.union(
    [z.array(z.string()), ranges],
    'write {"group:artifact": "range"} or a list of group:artifact:range',
  ),
);
const excludes = z.record(z.string(), optional(z.array(z.string())));
const section = z.object({
  requires: text,
  dependencies: requirements,
  extensions: requirements,
  excludes: optional(
    z.union([excludes, z.array(excludes)], "write lists of names under editors, generators and so on"),
  ),
});
const manifestYml = section.extend({ group: text, artifact: text, version: text });
const packageJson = z.object({
  name: text,
  group: text,
  version: text,
  description: text,
  dependencies: optional(ranges),
  atomist: optional(section),
});

export const hasManifest = (files: Project): boolean =>
  files.fileExistsSync(PACKAGE_JSON) || files.fileExistsSync(MANIFEST_YML);

/** Merges package.json and the older manifest.yml, field by field. `place` names the archive in errors. */
export function readManifest(files: Project, place: string): RugManifest {
  const refuse = (problem: string): never => {
    throw new SdmError("config", `${place}: ${problem}`);
  };
  const read = <T>(path: string, schema: z.ZodType<T>, parse: (text: string) => unknown): T => {
    const content = files.findFileSync(path)?.getContentSync();
    try {
      return schema.parse(content === undefined ? {} : parse(content));
    } catch (error) {
      const [issue] = error instanceof z.ZodError ? error.issues : [];
      const reason = issue
        ? `${issue.path.join(".") || "its top level"}: ${issue.message}`
        : (error as Error).message;
      return refuse(`${path} cannot be read: ${reason}`);
    }
  };
  if (!hasManifest(files))
    refuse(`there is no ${PACKAGE_JSON}. Name a Rug project, or make one with "sdm rug init".`);
  const npm = read(PACKAGE_JSON, packageJson, JSON.parse);
  const old = read(MANIFEST_YML, manifestYml, parseYaml);
  // Beside a manifest.yml, a package.json without this section is only there for npm, and its version is often stale.
  const [first, second] = npm.atomist ? [identityOf(npm), old] : [old, identityOf(npm)];
  const need = (value: string | undefined, key: string, example: string): string =>
    value ?? refuse(`the manifest has no ${key}. Add ${example} to ${PACKAGE_JSON}.`);
  const artifact = need(first.artifact ?? second.artifact, "name", '"name": "@group/artifact"');
  const rangeOf = (key: string, range: string): VersionRange => {
    try {
      return parseVersionRange(range);
    } catch (error) {
      return refuse(`${key}: ${(error as Error).message}`);
    }
  };
  const listed = (key: "dependencies" | "extensions"): Requirement[] =>
    [...new Map([...entriesOf(old[key]), ...entriesOf(npm.atomist?.[key])])].map(([id, range]) =>
      /^[^:\s]+:[^:\s]+$/.test(id)
        ? { id, range: rangeOf(id, range) }
        : refuse(
            `${key}: "${id}" must be a group and an artifact, such as "acme:tidy", with a version range.`,
          ),
    );
  const requires = npm.atomist?.requires ?? old.requires;
  return {
    id: `${first.group ?? second.group ?? artifact}:${artifact}`,
    version: need(first.version ?? second.version, "version", '"version": "0.1.0"'),
    description: npm.description,
    requires: rangeOf("requires", need(requires, "requires", '"atomist": { "requires": "[1.0.0,2.0.0)" }')),
    dependencies: listed("dependencies"),
    extensions: listed("extensions"),
    excludes: Object.fromEntries(
      [old.excludes ?? [], npm.atomist?.excludes ?? []]
        .flat()
        .flatMap((lists) => Object.entries(lists).map(([kind, globs]) => [kind, globs ?? []])),
    ),
    packages: Object.keys(npm.dependencies ?? {}),
  };
}

/** Without types, so that version 1.10 does not become 1.1. */
function parseYaml(content: string): unknown {
  const document = parseDocument(content.replace(/\r\n?/g, "\n"), { schema: "failsafe" });
  if (document.errors[0]) throw document.errors[0];
  return document.toJS() ?? {};
}

function identityOf({ name, group, version }: z.infer<typeof packageJson>) {
  const [, scope, artifact] = /^(?:@([^/]+)\/)?(.+)$/.exec(name ?? "") ?? [];
  return { group: scope ?? group, artifact, version };
}

function entriesOf(listed: string[] | Record<string, string> = []): [string, string][] {
  if (!Array.isArray(listed)) return Object.entries(listed);
  return listed.map((line) => {
    const [, id = line, range = ""] = /^([^:]*:[^:]*):(.*)$/.exec(line) ?? [];
    return [id, range];
  });
}
