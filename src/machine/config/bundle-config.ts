import { createHash } from "node:crypto";
import { isBuiltin } from "node:module";
import { dirname, extname, isAbsolute, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, BuildOptions, Loader, Plugin } from "esbuild";
import { configError } from "./config-error.js";
import { nearestPackage } from "./nearest-package.js";
import { readText } from "./read-text.js";

/** `open-sdm` and its subpaths, each with a function that loads it from the running copy. */
export type RunningModules = Record<string, () => Promise<object>>;

const PACKAGE = "open-sdm";
const FILE_FACTS = "__sdmFile";

/** Makes one ES module of a config and the local files that it imports. Returns a hash of those files. */
export async function bundleConfig(file: string, outfile: string, modules: RunningModules): Promise<string> {
  const sources: string[] = [];
  const dir = dirname(file);
  try {
    await build({
      entryPoints: [file],
      outfile,
      absWorkingDir: dir,
      bundle: true,
      format: "esm",
      platform: "node",
      target: "node20",
      // Without this, esbuild prefers files meant for bundlers, which Node may be unable to load.
      conditions: [],
      // A handler is named after its class, which bundling might otherwise rename.
      keepNames: true,
      sourcemap: "inline",
      sourcesContent: false,
      logLevel: "silent",
      tsconfigRaw: { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } },
      banner: {
        js:
          'import { createRequire as __sdmRequire } from "node:module"; ' +
          `const require = __sdmRequire(${JSON.stringify(file)});`,
      },
      define: {
        "import.meta.url": `${FILE_FACTS}.url`,
        "import.meta.dirname": `${FILE_FACTS}.dirname`,
        "import.meta.filename": `${FILE_FACTS}.filename`,
        __dirname: `${FILE_FACTS}.dirname`,
        __filename: `${FILE_FACTS}.filename`,
      },
      plugins: [runningCopy(modules), installedPackages(), sourceFiles(sources)],
    });
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first) throw error;
    const { location, text } = first;
    const place = location ? { file: resolve(dir, location.file), line: location.line } : { file };
    throw configError(place, text.replace(`"${PACKAGE}:`, '"'), error);
  }
  return createHash("sha256").update(sources.sort().join("\0")).digest("hex").slice(0, 16);
}

let builds = 0;

async function build(options: BuildOptions): Promise<void> {
  const esbuild = await import("esbuild");
  builds++;
  try {
    await esbuild.build(options);
  } finally {
    // Its helper process would otherwise stay for as long as the machine does.
    if (--builds === 0) await esbuild.stop();
  }
}

/** Serves `open-sdm` from this process, so that a config needs no install and shares our classes. */
function runningCopy(modules: RunningModules): Plugin {
  const shared = globalThis as Record<symbol, Record<string, object> | undefined>;
  const loaded = (shared[Symbol.for(PACKAGE)] ??= {});
  return {
    name: "running copy",
    setup(plugin) {
      plugin.onResolve({ filter: /^open-sdm($|\/)/ }, ({ path }) => {
        if (Object.hasOwn(modules, path)) return { path, namespace: PACKAGE };
        return {
          errors: [{ text: `There is no "${path}". There are: ${Object.keys(modules).join(", ")}.` }],
        };
      });
      plugin.onLoad({ filter: /./, namespace: PACKAGE }, async ({ path }) => {
        const exports = (loaded[path] = (await modules[path]?.()) ?? {});
        const names = Object.keys(exports).filter((name) => name !== "default");
        const from = `globalThis[Symbol.for("${PACKAGE}")][${JSON.stringify(path)}]`;
        return { contents: `export const { ${names.join(", ")} } = ${from};` };
      });
    },
  };
}

/** Leaves a config's dependencies to Node, but for those that need compiling or our running copy. */
function installedPackages(): Plugin {
  const resolving = Symbol("resolving");
  return {
    name: "installed packages",
    setup(plugin) {
      plugin.onResolve({ filter: /^[^./]/ }, async ({ path, kind, resolveDir, pluginData }) => {
        if (pluginData === resolving || isBuiltin(path)) return undefined;
        const found = await plugin.resolve(path, { kind, resolveDir, pluginData: resolving });
        if (found.errors.length > 0) {
          // A `require` or `import()` may be guarded by a `catch`, so it fails only when it runs.
          if (kind !== "import-statement") return { path, external: true };
          const fix = path.startsWith("@atomist/") ? `Import from "${PACKAGE}" instead.` : "Install it.";
          return { errors: [{ text: `Cannot find the package "${path}". ${fix}` }] };
        }
        if (!isAbsolute(found.path) || mustBundle(found.path)) return undefined;
        return {
          path: kind === "require-call" ? found.path : pathToFileURL(found.path).href,
          external: true,
        };
      });
    },
  };
}

function mustBundle(file: string): boolean {
  if (/\.([cm]?ts|tsx|json)$/.test(file) || !file.includes("/node_modules/")) return true;
  const { dependencies, peerDependencies } = nearestPackage(dirname(file)) ?? {};
  return PACKAGE in { ...dependencies, ...peerDependencies };
}

/** Reads each file in its own encoding, and gives it its own `import.meta.url` and `__dirname`. */
function sourceFiles(sources: string[]): Plugin {
  return {
    name: "source files",
    setup(plugin) {
      plugin.onLoad({ filter: /./, namespace: "file" }, ({ path }) => {
        const extension = extname(path).toLowerCase();
        if (!/^\.([cm]?[jt]s|[jt]sx|json)$/.test(extension)) return undefined;
        const text = readText(path);
        sources.push(text);
        const loader = extension.slice(1).replace(/^[cm]/, "") as Loader;
        const damaged = text.split("\n").findIndex((line) => line.includes("\ufffd"));
        if (damaged !== -1) {
          const location = { file: path, line: damaged + 1 };
          return { errors: [{ text: "This line is not UTF-8. Save the file as UTF-8.", location }] };
        }
        if (loader === "json") return { contents: text, loader };
        // On the first line, so that line numbers stay.
        const facts = { url: pathToFileURL(path).href, dirname: dirname(path), filename: path };
        return {
          contents: `var ${FILE_FACTS} = ${JSON.stringify(facts)};${text.replace(/^#!/, "//")}`,
          loader,
        };
      });
    },
  };
}
