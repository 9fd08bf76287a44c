import { basename, resolve } from "node:path";
import { describeGenerated, type GeneratorCommand } from "../../machine/generators/generator-command.js";
import { SdmError } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { plain, print } from "../print/output.js";
import { RepoFinder } from "./find-repos.js";
import { givenBy, loadCommand, localInvocation, printedLog, type RunOptions } from "./local-run.js";
import { ownMirrors } from "./own-mirrors.js";

export interface GenerateOptions extends RunOptions {
  repo?: string;
  dir?: string;
  description?: string;
  public?: boolean;
}

export async function generate(name: string, words: string[], options: GenerateOptions): Promise<void> {
  const [owner, repo, more] = options.repo?.split("/") ?? [];
  if (options.repo !== undefined && (!owner || !repo || more !== undefined)) {
    throw new SdmError("usage", "--repo must look like acme/cart. For a folder, use --dir.");
  }
  const dir = options.dir === undefined ? undefined : resolve(options.dir);
  const given = {
    ...(dir && { "target.owner": "local", "target.repo": basename(dir).replace(/[^\w.-]+/g, "-") }),
    ...givenBy(words, {
      "target.owner": owner,
      "target.repo": repo,
      "target.description": options.description,
      "target.visibility": options.public ? "public" : undefined,
    }),
  };
  if (options.hub) return (await import("./through-hub.js")).throughHub(name, given, options);
  if (given["target.repo"] === undefined)
    throw new SdmError("usage", "Say where to make it, with --repo OWNER/NAME or --dir DIR.");

  const { command, machine } = await loadCommand<GeneratorCommand>("generator", name, options);
  const invocation = localInvocation(command, machine, given);
  await using mirrors = ownMirrors(options.data);
  const fleet = new RepoFinder(options, invocation.signal);
  const progressLog = options.verbose ? printedLog(command.name) : undefined;
  const generated = await command.run(invocation, { fleet, mirrors, dir, progressLog });
  if (options.json) printJson(generated);
  else print(...describeGenerated(generated).map(plain));
}
