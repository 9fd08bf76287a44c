// Jest's transformer. esbuild is far quicker than the TypeScript compiler, and keeps it out of each worker's memory.
import { transformSync, version } from "esbuild";
import { createHash } from "node:crypto";

const options = {
  loader: "ts",
  format: "esm",
  target: "es2023",
  sourcemap: "inline",
  sourcesContent: false,
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
};

export default {
  getCacheKey: (source, path) =>
    createHash("sha1")
      .update(JSON.stringify([version, options, path, source]))
      .digest("hex"),
  process: (source, path) => ({ code: transformSync(source, { ...options, sourcefile: path }).code }),
};
