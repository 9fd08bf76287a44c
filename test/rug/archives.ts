import { Console } from "node:console";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PassThrough } from "node:stream";
import { loadRugArchive, type RugArchiveOptions } from "../../src/rug/index.js";
import { tempDir } from "../helpers/temp-dir.js";

type Files = Record<string, string | Buffer>;

export const IMPORTS = `import { Project } from "@atomist/rug/model/Project";
import { EditProject } from "@atomist/rug/operations/ProjectEditor";
import { CommandHandler, Editor, EventHandler, Generator, Intent, MappedParameter, Parameter, ParseJson, ResponseHandler, Reviewer, Secrets, Tags } from "@atomist/rug/operations/Decorators";
import { ChannelAddress, CommandPlan, DirectedMessage, EventPlan, MappedParameters, ResponseMessage } from "@atomist/rug/operations/Handlers";
import { Pattern, ReviewComment, ReviewResult, Severity } from "@atomist/rug/operations/RugOperation";
`;

export const manifest = (name = "tidy", version = "1.0.0", atomist = {}, more = {}) => ({
  ".atomist/package.json": JSON.stringify({
    name: `@acme/${name}`,
    version,
    atomist: { requires: "[1.0.0-m.4,2.0.0)", ...atomist },
    ...more,
  }),
});

/** An editor whose `edit(project)` has this body, which starts on line 8. */
export const editor = (name: string, body: string, fields = "") => ({
  [`.atomist/editors/${name}.ts`]: `${IMPORTS}@Editor("does things")
class ${name} implements EditProject { ${fields} edit(project: Project) {
${body}
} }
export const rug = new ${name}();`,
});

export function folderOf(files: Files, dir = tempDir()) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return dir;
}

const quiet = new Console(new PassThrough().resume());

export const archiveOf = (files: Files, options: RugArchiveOptions = {}) =>
  loadRugArchive(folderOf({ ...manifest(), ...files }), { console: quiet, ...options });
