import { createRequire } from "node:module";
import type * as AstGrep from "@ast-grep/napi";
import type * as Esbuild from "esbuild";

export const MEMBER_HELPER = "__rugMember";

/** Both are heavy, and are needed in the middle of a synchronous `require`. */
const load = createRequire(import.meta.url);

/** Properties that were methods before Rug 0.25. */
const FORMER_METHODS = "content|name|path|filename|files|context|pathExpressionEngine|matches|root|fileCount";

/** Makes CommonJS of one file. Types are not checked, and imports that only name types are dropped. */
export function compile(source: string, path: string): { code: string; map: string } {
  const esbuild = load("esbuild") as typeof Esbuild;
  try {
    return esbuild.transformSync(allowFormerMethods(source), {
      loader: path.endsWith(".ts") ? "ts" : "js",
      format: "cjs",
      target: "node20",
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      tsconfigRaw: {
        compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false, alwaysStrict: true },
      },
    });
  } catch (error) {
    const [first] = (error as Partial<Esbuild.TransformFailure>).errors ?? [];
    throw first ? new SyntaxError(`${path}:${first.location?.line ?? 1}: ${first.text}`) : error;
  }
}

/** No value is both a string and a function, so `file.content()` becomes a call that takes either. */
function allowFormerMethods(source: string): string {
  if (!new RegExp(`\\.(${FORMER_METHODS})\\(\\)`).test(source)) return source;
  const { parse, Lang } = load("@ast-grep/napi") as typeof AstGrep;
  const isFormerMethod = new RegExp(`^(${FORMER_METHODS})$`);
  const rewrite = (node: AstGrep.SgNode): string => {
    const edits = [];
    let end = -1;
    for (const call of node.findAll("$TARGET.$NAME()")) {
      const [target, name] = [call.getMatch("TARGET"), call.getMatch("NAME")?.text() ?? ""];
      const isPlain = target?.kind() !== "super" && !call.text().includes("?.");
      // A call inside one that is already replaced was rewritten with it.
      if (!target || !isPlain || !isFormerMethod.test(name) || call.range().start.index < end) continue;
      const lineBreaks = "\n".repeat(call.range().end.line - target.range().end.line);
      edits.push(call.replace(`${MEMBER_HELPER}(${rewrite(target)},${lineBreaks} "${name}")`));
      end = call.range().end.index;
    }
    return node.commitEdits(edits);
  };
  // The tree starts at the first token, and line numbers must stay.
  return /^\s*/.exec(source)?.[0] + rewrite(parse(Lang.TypeScript, source).root());
}
