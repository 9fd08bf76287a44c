import { posix } from "node:path";
import { SdmError } from "../../index.js";
import { expressionText, type PathExpression } from "../api/operations.js";
import type { Draft } from "../model/draft.js";
import { Artifact, RugDirectory, RugFile } from "../model/file.js";
import { JavaSource, javaTypesIn } from "../model/java.js";
import { refusingOthers, unsupported } from "../model/members.js";
import { Pom } from "../model/pom.js";
import { allSteps, evaluate, type Walk } from "./evaluate.js";
import { parsePath } from "./parse.js";

/** For each type that a path expression may name, the nodes of that type in a file. */
export type FileTypes = Record<string, (file: RugFile) => object[]>;

/** These search the whole tree below a folder, even after a single slash. */
const ALWAYS_DEEP = new Set(["EveryPom", "JavaSource", "JavaType"]);

function builtInTypes(draft: Draft): FileTypes {
  const poms = ({ name, path }: RugFile) =>
    name === "pom.xml" ? [refusingOthers("Pom", new Pom(draft, path))] : [];
  const sources = ({ path }: RugFile) => (path.endsWith(".java") ? [new JavaSource(draft, path)] : []);
  return {
    Pom: poms,
    EveryPom: poms,
    JavaSource: (file) => sources(file).map((source) => refusingOthers("JavaSource", source)),
    JavaType: (file) => sources(file).flatMap(javaTypesIn),
  };
}

function walkOf(draft: Draft, types: FileTypes): Walk {
  // One node for each path, so that what is reached in two ways is matched once.
  const nodes = new Map<string, Artifact>();
  const children = new Map<string, Artifact[]>();
  const add = (node: Artifact): void => {
    const folder = posix.dirname(node.path).replace(/^\.$/, "");
    if (folder && !nodes.has(folder)) add(refusingOthers("Directory", new RugDirectory(draft, folder)));
    nodes.set(node.path, node);
    children
      .set(folder, children.get(folder) ?? [])
      .get(folder)
      ?.push(node);
  };
  for (const path of draft.paths()) add(refusingOthers("File", new RugFile(draft, path)));
  const below = (path: string, deep: boolean): Artifact[] =>
    (children.get(path) ?? []).flatMap((child) => (deep ? [child, ...below(child.path, true)] : child));

  return (node, { deep, name, type }) => {
    const path = node instanceof Artifact ? node.path : "draft" in node ? "" : undefined;
    if (path === undefined) return [];
    const found = below(path, deep || ALWAYS_DEEP.has(type ?? ""));
    if (type === undefined) return found.filter((each) => name === undefined || each.name === name);
    if (type === "Directory") return found.filter((each) => each instanceof RugDirectory);
    const files = found.filter((each) => each instanceof RugFile);
    if (type === "File") return files;
    return (node instanceof RugFile ? [node] : files).flatMap((file) => types[type]?.(file) ?? []);
  };
}

/** Rug's `PathExpressionEngine`, for the files of a project. */
export function pathExpressionEngine(ownDraft: Draft, extraTypes: FileTypes): object {
  const matchesOf = (root: object, expression: string | PathExpression): object[] => {
    const { draft = ownDraft } = "draft" in root ? (root as { draft: Draft }) : {};
    const types = { ...builtInTypes(draft), ...extraTypes };
    const known = ["File", "Directory", ...Object.keys(types)];
    const steps = parsePath(expressionText(expression));
    for (const { type, edge } of allSteps(steps)) {
      if (edge) throw unsupported(`The axis ${edge}::`);
      if (type && !known.includes(type))
        throw unsupported(`The type ${type}()`, `It has ${known.join(", ")}.`);
    }
    return evaluate(root, steps, walkOf(draft, types));
  };
  return refusingOthers("PathExpressionEngine", {
    evaluate: (root: object, expression: string) => ({ root, matches: matchesOf(root, expression) }),
    with(root: object, expression: string, action: (node: object) => void) {
      for (const node of matchesOf(root, expression)) action(node);
    },
    scalar(root: object, expression: string) {
      const matches = matchesOf(root, expression);
      if (matches.length === 1) return matches[0];
      throw new SdmError(
        "failed",
        `${expressionText(expression)} must match one node, but matches ${matches.length}.`,
      );
    },
  });
}
