import { extname, join } from "node:path";
import picomatch from "picomatch";
import { type Declaration, declarationOf, type DeclaredParameter, type RugKind } from "../api/decorators.js";
import { unsupported } from "../model/members.js";
import type { RugManifest } from "./manifest.js";
import type { ModuleLoader } from "./modules.js";
import { definitionsOf, type RugParameters } from "./parameters.js";

export interface Rug {
  kind: RugKind;
  name: string;
  description: string;
  /** From the top of the archive. */
  file: string;
  tags: string[];
  intent: string[];
  parameters: RugParameters;
  /** What an event handler listens for. */
  expression?: string;
  /** The manifest hides it. The archive's own Rugs and tests can still use it. */
  isExcluded: boolean;
}

export interface LoadedRug extends Rug {
  instance: object;
  declaration: Declaration;
}

/** A file whose Rugs cannot be used. */
export interface RugProblem {
  file: string;
  message: string;
}

export const METHODS: Record<RugKind, string> = {
  editor: "edit",
  generator: "populate",
  reviewer: "review",
  "command-handler": "handle",
  "event-handler": "handle",
  "response-handler": "handle",
};

const OTHER_LANGUAGES: Record<string, string> = { ".rug": "The Rug DSL (.rug files)", ".py": "Python" };
const IN_RUG_FOLDER = /^\.atomist\/(editors|generators|reviewers|handlers)\//;

/** The modules among these files, without typings and without JavaScript that was compiled from one of them. */
export const sourceFiles = (paths: string[]): string[] =>
  paths.filter(
    (path) =>
      /(?<!\.d)\.ts$/.test(path) || (path.endsWith(".js") && !paths.includes(path.replace(/js$/, "ts"))),
  );

export function findRugs(
  paths: string[],
  manifest: RugManifest,
  loader: ModuleLoader,
): { rugs: LoadedRug[]; problems: RugProblem[] } {
  const files = paths.filter((path) => IN_RUG_FOLDER.test(path));
  const problems = files.flatMap((file) => {
    const language = OTHER_LANGUAGES[extname(file)];
    return language ? { file, message: unsupported(language, "Write it in TypeScript.").message } : [];
  });
  const found = new Map<object, LoadedRug>();
  const guarded = (file: string, work: () => void): void => {
    try {
      work();
    } catch (error) {
      problems.push({ file, message: loader.explain(error) });
    }
  };
  for (const file of sourceFiles(files)) {
    guarded(file, () => {
      for (const instance of Object.values(loader.load(join(loader.dir, file))).flat()) {
        if (typeof instance !== "object" || instance === null || found.has(instance)) continue;
        guarded(file, () => {
          const rug = rugOf(instance, file, manifest);
          if (rug) found.set(instance, rug);
        });
      }
    });
  }

  const rugs: LoadedRug[] = [];
  const all = [...found.values()];
  for (const rug of all) {
    // Several instances of one class, as of a shared response handler, are one Rug.
    const namesakes = all.filter(({ kind, name }) => kind === rug.kind && name === rug.name);
    const other = namesakes.find(({ declaration }) => declaration !== rug.declaration);
    if (other)
      problems.push({
        file: rug.file,
        message: `${other.file} also has the ${rug.kind} ${rug.name}. Rename one.`,
      });
    else if (namesakes[0] === rug) rugs.push(rug);
  }
  return { rugs, problems };
}

function rugOf(instance: object, file: string, { excludes }: RugManifest): LoadedRug | undefined {
  const declaration = declarationOf(instance).kind ? declarationOf(instance) : oldStyle(instance);
  const { kind, name, description = "", tags = [], intent = [], expression } = declaration;
  if (!kind || !name) return undefined;
  if (!(METHODS[kind] in instance)) throw new Error(`The ${kind} ${name} has no method ${METHODS[kind]}().`);
  const parameters = definitionsOf(Object.values(declaration.parameters ?? {}), instance);
  const isExcluded = picomatch.isMatch(name, (excludes[`${kind}s`] ?? []).filter(Boolean));
  return {
    kind,
    name,
    description,
    file,
    tags,
    intent,
    expression,
    parameters,
    isExcluded,
    instance,
    declaration,
  };
}

/** Before decorators, a Rug was a plain object with a name, a list of parameters and its method. */
function oldStyle(instance: object): Declaration {
  const {
    name,
    description,
    tags,
    parameters = [],
  } = instance as Omit<Declaration, "parameters"> & { parameters?: DeclaredParameter[] };
  const kind = (["generator", "editor", "reviewer"] as const).find((each) => METHODS[each] in instance);
  if (!kind || typeof name !== "string") return {};
  const listed = parameters.map((each) => [each.name, each] as const);
  return {
    kind,
    name,
    description,
    tags,
    parameters: { ...declarationOf(instance).parameters, ...Object.fromEntries(listed) },
  };
}
