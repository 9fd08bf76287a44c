import type * as AstGrep from "@ast-grep/napi";
import { SdmError } from "../../support/errors.js";

/** What a package such as `@ast-grep/lang-java` exports. */
export interface SyntaxLanguage {
  libraryPath: string;
  extensions: string[];
  languageSymbol?: string;
  metaVarChar?: string;
  expandoChar?: string;
}

const BUILT_IN: Record<string, string[]> = {
  javascript: ["js", "jsx", "mjs", "cjs"],
  typescript: ["ts", "mts", "cts"],
  tsx: ["tsx"],
  html: ["html", "htm"],
  css: ["css"],
};

// ast-grep keeps its languages for the whole process, and takes them only once.
const added = new Map<string, SyntaxLanguage>();
let loading: Promise<typeof AstGrep> | undefined;

/**
 * Teaches `findSyntax` and `rewriteSyntax` a language. Call it at the top of the config, before any search.
 *
 * ```ts
 * import java from "@ast-grep/lang-java";
 * addSyntaxLanguage("java", java);
 * ```
 */
export function addSyntaxLanguage(name: string, language: SyntaxLanguage): void {
  if (added.has(name)) return;
  if (typeof language?.libraryPath !== "string") {
    throw new SdmError("config", `addSyntaxLanguage takes a name, and what @ast-grep/lang-${name} exports.`);
  }
  if (loading) {
    throw new SdmError(
      "config",
      `Add the language ${name} before the first search, at the top of the config.`,
    );
  }
  added.set(name, { ...language });
}

export function loadAstGrep(): Promise<typeof AstGrep> {
  return (loading ??= import("@ast-grep/napi").then((astGrep) => {
    if (added.size > 0) astGrep.registerDynamicLanguage(Object.fromEntries(added));
    return astGrep;
  }));
}

export function languageOf(extension: string, named: string | undefined): string | undefined {
  const known = [
    ...Object.entries(BUILT_IN),
    ...[...added].map(([name, { extensions }]) => [name, extensions] as const),
  ];
  if (named === undefined)
    return known.find(([, extensions]) => extensions.includes(extension.toLowerCase()))?.[0];
  const language = known.find(([name]) => name.toLowerCase() === named.toLowerCase())?.[0];
  if (language) return language;
  throw new SdmError(
    "config",
    `There is no language ${named}. Install @ast-grep/lang-${named}, and pass it to addSyntaxLanguage.`,
  );
}
