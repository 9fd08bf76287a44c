import type { NapiConfig, SgNode } from "@ast-grep/napi";
import { positionsIn, type TextPosition } from "../../microgrammar/index.js";
import { messageOf, SdmError } from "../../support/errors.js";
import type { File, Globs, Project } from "../project.js";
import { decode } from "../text.js";
import { indentAt, indented, splice, type Span } from "./bracketed.js";
import { languageOf, loadAstGrep } from "./syntax-languages.js";

/** Code with metavariables, such as `log($$$ARGS)`, or an ast-grep rule. */
export type SyntaxPattern = string | { rule: object; constraints?: object; utils?: object };

export interface SyntaxMatch extends TextPosition {
  readonly path: string;
  readonly text: string;
  /** The code that each metavariable of the pattern stood for, by its name without dollar signs. */
  readonly values: Readonly<Record<string, string>>;
}

/** Code with the pattern's metavariables, or a function. If that gives undefined, the match stays. */
export type SyntaxRewrite =
  string | ((match: SyntaxMatch) => string | undefined | Promise<string | undefined>);

export interface SyntaxOptions {
  /** Such as `typescript`. By default each file's extension tells, and files of no known language are passed over. */
  language?: string;
}

const METAVARIABLE = /\$(?:\$\$)?([A-Z][A-Z\d_]*)/g;

/** The code that matches by its syntax tree, whatever its spacing. Strings and comments never match as code. */
export async function findSyntax(
  project: Project,
  globs: Globs,
  pattern: SyntaxPattern,
  options: SyntaxOptions = {},
): Promise<SyntaxMatch[]> {
  const found: SyntaxMatch[][] = [];
  for (const file of await project.getFiles(globs)) {
    found.push((await search(file, pattern, options)).found.map(({ match }) => match));
  }
  return found.flat();
}

/**
 * Replaces each match, and gives those that it replaced. Of two nested matches, only the outer is replaced.
 *
 * ```ts
 * await rewriteSyntax(project, "src/*.ts", "console.log($$$ARGS)", "logger.info($$$ARGS)");
 * ```
 */
export async function rewriteSyntax(
  project: Project,
  globs: Globs,
  pattern: SyntaxPattern,
  rewrite: SyntaxRewrite,
  options: SyntaxOptions = {},
): Promise<SyntaxMatch[]> {
  const replaced: SyntaxMatch[] = [];
  for (const file of await project.getFiles(globs)) {
    const { text, found } = await search(file, pattern, options);
    const edits: (Span & { code: string })[] = [];
    for (const { match, start, end } of found) {
      if (start < (edits.at(-1)?.end ?? 0)) continue;
      const code =
        typeof rewrite === "string"
          ? fill(indented(rewrite, indentAt(text, start)), match)
          : await rewrite(match);
      if (code === undefined) continue;
      edits.push({ start, end, code });
      replaced.push(match);
    }
    if (edits.length > 0)
      await file.setContent(edits.reduceRight((all, edit) => splice(all, edit, edit.code), text));
  }
  return replaced;
}

/** A name that the pattern lacks is ordinary code, such as `$HOME`. */
const fill = (template: string, { values }: SyntaxMatch): string =>
  template.replace(METAVARIABLE, (written, name: string) => values[name] ?? written);

async function search(
  file: File,
  pattern: SyntaxPattern,
  options: SyntaxOptions,
): Promise<{ text: string; found: (Span & { match: SyntaxMatch })[] }> {
  const language = languageOf(file.extension, options.language);
  if (!language) return { text: "", found: [] };
  const { text, encoding } = decode(await file.getContentBuffer());
  if (encoding === "binary") return { text, found: [] };
  const root = (await (await loadAstGrep()).parseAsync(language, text)).root();

  let nodes: SgNode[];
  try {
    nodes = root.findAll(pattern as string | NapiConfig);
  } catch (cause) {
    const said = messageOf(cause).replace(/\s*\n[\s|>-]*/g, " ");
    throw new SdmError("invalid", `Cannot use ${JSON.stringify(pattern)} as a ${language} pattern: ${said}`, {
      cause,
    });
  }
  const names = [...JSON.stringify(pattern).matchAll(METAVARIABLE)].map(([, name = ""]) => name);
  const positionOf = positionsIn(text);
  const sourceOf = (node: SgNode, name: string): string => {
    const one = node.getMatch(name);
    const parts = one ? [one] : node.getMultipleMatches(name);
    return parts[0] ? text.slice(parts[0].range().start.index, parts.at(-1)!.range().end.index) : "";
  };
  const found = nodes.map((node) => {
    const [start, end] = [node.range().start.index, node.range().end.index];
    const values = Object.fromEntries(names.map((name) => [name, sourceOf(node, name)]));
    return {
      start,
      end,
      match: { path: file.path, ...positionOf(start), text: text.slice(start, end), values },
    };
  });
  return { text, found };
}
