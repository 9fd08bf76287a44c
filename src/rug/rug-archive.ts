import { type Project, type ProjectReview, type ReviewComment, SdmError } from "../index.js";
import type { RugKind } from "./api/decorators.js";
import type { ReviewResult } from "./api/operations.js";
import type { Archive } from "./archive/archive.js";
import type { LoadedRug, Rug, RugProblem } from "./archive/find-rugs.js";
import { openArchive, type RugArchiveOptions } from "./archive/open.js";
import { valuesOf } from "./archive/parameters.js";
import type { ScenarioResult } from "./features/run-features.js";
import { Draft, type FileChange } from "./model/draft.js";

type RugValues = Readonly<Record<string, unknown>>;

/** A project with an `.atomist/` folder, loaded. A name may also be that of a Rug in a direct dependency. */
export interface RugArchive {
  /** `id` is `group:artifact`. */
  readonly manifest: { id: string; version: string; description?: string };
  /** The versions that were picked, by `group:artifact`. */
  readonly dependencies: Record<string, string>;
  /** Those that the manifest does not exclude. */
  readonly rugs: Rug[];
  readonly problems: RugProblem[];
  /** Such as an unmet `requires`, or an unknown extension. */
  readonly warnings: string[];
  find(name: string, kind?: RugKind): Rug;
  /** If it rejects, the project is as it was. */
  edit(name: string, project: Project, parameters?: RugValues): Promise<FileChange[]>;
  /** Adds the generated files to `project`, which has the new name. */
  generate(name: string, project: Project, parameters?: RugValues): Promise<FileChange[]>;
  review(name: string, project: Project, parameters?: RugValues): Promise<ProjectReview>;
  /** Runs the Gherkin features, or those whose file or name contains `filter`. */
  test(filter?: string): Promise<ScenarioResult[]>;
}

const SEVERITIES: ReviewComment["severity"][] = ["info", "info", "warn", "error"];

/** Reads the manifest, resolves the dependencies, and runs the archive's modules to find its Rugs. */
export async function loadRugArchive(dir: string, options: RugArchiveOptions = {}): Promise<RugArchive> {
  const { archive, warnings } = await openArchive(dir, options);
  return publicFace(archive, warnings);
}

export function publicFace(archive: Archive, warnings: string[]): RugArchive {
  const described = ({ instance: _instance, declaration: _declaration, ...rug }: LoadedRug): Rug => rug;
  const offered = (kind: RugKind | undefined, name: string): [Archive, LoadedRug] => {
    const found = archive.find(kind, name);
    if (found[1].isExcluded)
      throw new SdmError("usage", `The manifest of ${archive.manifest.id} excludes ${name}.`);
    return found;
  };
  const others = [...archive.surroundings.archives.values()].filter((each) => each !== archive);
  const { id, version, description } = archive.manifest;
  return {
    manifest: { id, version, description },
    dependencies: Object.fromEntries(others.map(({ manifest }) => [manifest.id, manifest.version])),
    rugs: archive.rugs.filter(({ isExcluded }) => !isExcluded).map(described),
    problems: archive.problems,
    warnings,
    find: (name, kind) => described(offered(kind, name)[1]),

    async edit(name, project, parameters = {}) {
      offered("editor", name);
      const draft = await Draft.of(project);
      archive.edit(draft, project.name, name, parameters);
      return draft.save(project);
    },

    async generate(name, project, parameters = {}) {
      offered("generator", name);
      const generated = archive.generate(project.name, name, parameters);
      const draft = await Draft.of(project);
      for (const path of generated.paths()) draft.copy(generated, path, path);
      return draft.save(project);
    },

    async review(name, project, parameters = {}) {
      const [owner, rug] = offered("reviewer", name);
      const values = valuesOf(rug.parameters, parameters);
      const result = owner.call(rug, values, [owner.project(await Draft.of(project), project.name), values]);
      const { comments } = Object(result) as Partial<ReviewResult>;
      if (!Array.isArray(comments))
        throw new SdmError("failed", `The reviewer ${name} must return a ReviewResult.`);
      return {
        repoId: project.id,
        comments: comments.map(({ comment, severity, fileName, line }) => ({
          severity: SEVERITIES[severity] ?? "warn",
          category: rug.name,
          detail: String(comment),
          ...(fileName && { sourceLocation: { path: fileName, lineFrom1: line } }),
        })),
      };
    },

    test: async (filter) => (await import("./features/run-features.js")).runFeatures(archive, filter),
  };
}
