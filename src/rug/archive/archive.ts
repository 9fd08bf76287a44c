import { basename } from "node:path";
import { types } from "node:util";
import { createContext, Script } from "node:vm";
import { SdmError } from "../../index.js";
import type { RugKind } from "../api/decorators.js";
import { Result, Status } from "../api/operations.js";
import type { Draft } from "../model/draft.js";
import { unsupported } from "../model/members.js";
import { rugProject, type RugProject } from "../model/project.js";
import { type Extensions, loadExtensions } from "./extensions.js";
import { findRugs, type LoadedRug, METHODS, type RugProblem } from "./find-rugs.js";
import type { RugManifest } from "./manifest.js";
import { ModuleLoader } from "./modules.js";
import { valuesOf } from "./parameters.js";
import type { ArchiveFolder } from "./sources.js";

/** What all the archives of one dependency graph share. */
export interface Surroundings {
  rootDir: string;
  archives: Map<string, Archive>;
  console: Console;
  timeoutMs: number;
  warn(this: void, warning: string): void;
}

const MAX_DEPTH = 50;
const [RUN, context] = [new Script("run()"), createContext()];

/** One archive's Rugs, and the means to run them on drafts. */
export class Archive {
  readonly manifest: RugManifest;
  readonly loader: ModuleLoader;
  readonly extensions: Extensions;
  readonly rugs: LoadedRug[];
  readonly problems: RugProblem[];
  #depth = 0;

  constructor(
    { dir, manifest }: ArchiveFolder,
    readonly files: Draft,
    readonly surroundings: Surroundings,
  ) {
    this.manifest = manifest;
    this.loader = new ModuleLoader(dir, surroundings.rootDir, surroundings.console);
    this.extensions = loadExtensions(manifest, this.loader, surroundings.warn);
    ({ rugs: this.rugs, problems: this.problems } = findRugs(files.paths(".atomist"), manifest, this.loader));
  }

  /** Looks here, then in the direct dependencies. `group:artifact:Name` picks the archive. */
  find(kind: RugKind | undefined, fullName: string): [Archive, LoadedRug] {
    const [, id, name] = /^(?:(.+):)?(.*)$/s.exec(fullName) ?? [];
    const visible = [
      this,
      ...this.manifest.dependencies.flatMap((each) => this.surroundings.archives.get(each.id) ?? []),
    ];
    const archives = visible.filter(({ manifest }) => !id || manifest.id === id);
    const candidates = archives.flatMap((archive) =>
      archive.rugs
        .filter((rug) => (rug.kind === kind || !kind) && (archive === this || !rug.isExcluded))
        .map((rug): [Archive, LoadedRug] => [archive, rug]),
    );
    const found = candidates.find(([, rug]) => rug.name === name);
    if (found) return found;
    const broken = archives
      .flatMap(({ problems }) => problems)
      .find(
        ({ file, message }) => basename(file).split(".")[0] === name || message.includes(`${kind} ${name}`),
      );
    if (broken) throw new SdmError("config", `${name} cannot be used. ${broken.file}: ${broken.message}`);
    const known = candidates.filter(([, rug]) => !rug.isExcluded).map(([, rug]) => rug.name);
    const others = known.length > 0 ? `There are: ${known.join(", ")}.` : "There are none.";
    throw new SdmError("usage", `${this.manifest.id} has no ${kind ?? "Rug"} named ${fullName}. ${others}`);
  }

  project(draft: Draft, name: string): RugProject {
    return rugProject(draft, name, {
      files: this.files,
      types: this.extensions.types,
      log: (line) => this.surroundings.console.log(line),
      editWith: (...args) => this.edit(...args),
    });
  }

  /** Says whether it changed anything. If it fails, the draft is as it was. */
  edit(draft: Draft, projectName: string, name: string, given: object): boolean {
    const [archive, rug] = this.find("editor", name);
    const values = valuesOf(rug.parameters, given);
    return draft.attempt(() => archive.call(rug, values, [archive.project(draft, projectName), values]));
  }

  generate(projectName: string, name: string, given: object): Draft {
    const [archive, rug] = this.find("generator", name);
    const values = valuesOf(rug.parameters, { project_name: projectName, ...given });
    const seed = archive.files.fresh();
    seed.removeFolder(".atomist");
    const project = archive.project(seed, projectName);
    const start =
      "startingPoint" in rug.instance &&
      archive.call(rug, values, [project, project.context], "startingPoint");
    const { draft } = (start || project) as RugProject;
    archive.call(rug, values, [archive.project(draft, projectName), values]);
    return draft;
  }

  /** Calls a Rug's method on a copy of it that has these values. */
  call(rug: LoadedRug, values: object, args: unknown[], method = METHODS[rug.kind]): unknown {
    const copy = Object.assign(Object.create(rug.instance), values) as Record<
      string,
      (...args: unknown[]) => unknown
    >;
    try {
      if (++this.#depth > MAX_DEPTH)
        throw new SdmError("failed", `Editors call each other over ${MAX_DEPTH} deep.`);
      const result = this.limited(() => copy[method]?.(...args));
      if (result instanceof Result && result.status === Status.Error) throw new Error(result.message);
      return result;
    } catch (cause) {
      if (cause instanceof RugFailure && cause.rug === rug) throw cause;
      throw new RugFailure(
        rug,
        cause instanceof RugFailure ? cause.message : this.loader.explain(cause),
        cause,
      );
    } finally {
      this.#depth--;
    }
  }

  /** A Rug holds the event loop while it runs, so one that never ends must be stopped. */
  limited<T>(run: () => T): T {
    const depth = this.#depth;
    try {
      const options = { timeout: this.surroundings.timeoutMs, displayErrors: false };
      const result = (depth > 1 ? run() : RUN.runInContext(Object.assign(context, { run }), options)) as T;
      if (!types.isPromise(result)) return result;
      result.catch(() => undefined);
      throw unsupported("An async function", "Rugs and their steps are synchronous.");
    } finally {
      // Code that is stopped runs none of its own `finally` blocks.
      this.#depth = depth;
    }
  }
}

export class RugFailure extends SdmError {
  constructor(
    readonly rug: LoadedRug,
    reason: string,
    cause: unknown,
  ) {
    super("failed", `The ${rug.kind} ${rug.name} failed: ${reason}`, { cause });
  }
}
