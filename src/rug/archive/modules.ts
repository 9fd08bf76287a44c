import { readFileSync, statSync } from "node:fs";
import { createRequire, isBuiltin, SourceMap, type SourceMapPayload } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { compileFunction } from "node:vm";
import { folderProject } from "../../index.js";
import { isRugModule, rugModule } from "../api/modules.js";
import { member } from "../model/members.js";
import { compile, MEMBER_HELPER } from "./compile.js";

type Exports = Record<string, unknown>;

/** Runs an archive's code as CommonJS, with our own modules in the place of `@atomist/rug`. */
export class ModuleLoader {
  readonly #loaded = new Map<string, { exports: Exports }>();
  readonly #sourceMaps = new Map<string, string>();

  /** An npm package that the archive lacks is sought in `fallbackDir`, since a tag comes with none installed. */
  constructor(
    readonly dir: string,
    readonly fallbackDir: string,
    readonly console: Console,
  ) {}

  load(file: string): Exports {
    const known = this.#loaded.get(file);
    if (known) return known.exports;
    const module = { exports: {} as Exports };
    this.#loaded.set(file, module);
    try {
      if (file.endsWith(".json")) return (module.exports = JSON.parse(textOf(file)) as Exports);
      const scope = {
        module,
        exports: module.exports,
        require: (name: string) => this.#require(name, file),
        __filename: file,
        __dirname: dirname(file),
        console: this.console,
        [MEMBER_HELPER]: member,
      };
      const run = compileFunction(this.#codeOf(file), Object.keys(scope), { filename: file });
      run.apply(module.exports, Object.values(scope));
      return module.exports;
    } catch (error) {
      this.#loaded.delete(file);
      throw error;
    }
  }

  /** The file that an npm package's name leads to. */
  findPackage(name: string, from = join(this.dir, ".atomist/package.json")): string | undefined {
    for (const start of [from, join(this.fallbackDir, ".atomist/package.json")]) {
      try {
        return createRequire(start).resolve(name);
      } catch {
        const source = sourceAt(join(dirname(start), "node_modules", name));
        if (source) return source;
      }
    }
    return undefined;
  }

  /** What was thrown, with the line of the archive's code that it came from. */
  explain(error: unknown): string {
    const { message = String(error), stack = "" } = Object(error) as Partial<Error>;
    for (const [, file = "", line, column] of stack.matchAll(/^ +at (?:.*? \()?(\/.+):(\d+):(\d+)\)?$/gm)) {
      const map = this.#sourceMaps.get(file);
      const entry =
        map &&
        new SourceMap(JSON.parse(map) as SourceMapPayload).findEntry(Number(line) - 1, Number(column) - 1);
      if (entry && "originalLine" in entry)
        return `${message} (${relative(this.dir, file)}:${entry.originalLine + 1})`;
    }
    return message;
  }

  #codeOf(file: string): string {
    if (/\/node_modules\/.*\.c?js$/.test(file)) {
      const text = readFileSync(file, "utf8");
      if (!/^(import|export)\s/m.test(text)) return text;
    }
    const { code, map } = compile(textOf(file), relative(this.dir, file));
    this.#sourceMaps.set(file, map);
    return code;
  }

  #require(name: string, from: string): unknown {
    if (isRugModule(name)) return rugModule(name);
    if (isBuiltin(name)) return createRequire(from)(name);
    const isPath = /^[./]/.test(name);
    const file = (isPath && sourceAt(resolve(dirname(from), name))) || this.findPackage(name, from);
    if (file) return file.endsWith(".node") ? createRequire(from)(file) : this.load(file);
    const fix = isPath ? "" : ` Run "npm install --ignore-scripts" in ${join(this.fallbackDir, ".atomist")}.`;
    throw Object.assign(new Error(`Cannot find "${name}".${fix}`), { code: "MODULE_NOT_FOUND" });
  }
}

/** In whatever encoding it was saved. */
const textOf = (file: string): string =>
  folderProject(dirname(file)).findFileSync(basename(file))?.getContentSync() ?? readFileSync(file, "utf8");

/** An archive's TypeScript comes before JavaScript that was once compiled from it. An installed package's does not. */
function sourceAt(path: string): string | undefined {
  const stem = path.replace(/\.js$/, "");
  const endings = path.includes("/node_modules/") ? [".js", ".ts"] : [".ts", ".js", "/index.ts"];
  return [...endings.map((ending) => stem + ending), path].find((file) =>
    statSync(file, { throwIfNoEntry: false })?.isFile(),
  );
}
