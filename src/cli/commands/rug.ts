import type { Command } from "commander";
import type { RugOptions } from "../rug/rug.js";
import { repeatable, withExamples } from "./options.js";

const actions = () => import("../rug/rug.js");

export function rugCommands(program: Command): void {
  const rug = withExamples(program.command("rug"), "sdm rug init", "sdm rug list").description(
    "run the editors, generators, reviewers and tests in a project's .atomist folder",
  );
  const archiveCommand = (usage: string, description: string, ...examples: string[]): Command =>
    withExamples(rug.command(usage), ...examples)
      .description(description)
      .option("--archive <dir>", "the project that has the Rugs", ".")
      .option(
        "--source <dir|url>",
        "where to find the archives that it depends on; may be repeated",
        repeatable,
      )
      .option("--json", "print JSON");

  withExamples(rug.command("init [dir]"), "sdm rug init", "sdm rug init ../tidy --name @acme/tidy")
    .description("add a .atomist folder with an editor and its test")
    .option("--name <@group/artifact>", "the archive's name (default: from the folder's)")
    .action(async (dir: string | undefined, options: { name?: string }) =>
      (await import("../rug/init.js")).init(dir ?? ".", options.name),
    );

  archiveCommand("list", "list an archive's Rugs", "sdm rug list --archive ../tidy").action(
    async (options: RugOptions) => (await actions()).list(options),
  );

  archiveCommand("describe <name>", "show a Rug and its parameters", "sdm rug describe AddReadme").action(
    async (name: string, options: RugOptions) => (await actions()).describe(name, options),
  );

  archiveCommand(
    "edit <name> [key=value...]",
    "run an editor on a project; if it fails, nothing is changed",
    "sdm rug edit AddReadme 'summary=Sells things' --archive ../tidy -C ../shop",
  )
    .option("-C, --dir <dir>", "the project to edit", ".")
    .action(async (name: string, pairs: string[], options: RugOptions) =>
      (await actions()).edit(name, pairs, options),
    );

  archiveCommand(
    "generate <name> <project> [key=value...]",
    "make a new project in a folder of that name",
    "sdm rug generate NewService billing port=8080 --archive ../service-seed",
  )
    .option("-C, --dir <dir>", "where to make the folder", ".")
    .action(async (name: string, project: string, pairs: string[], options: RugOptions) =>
      (await actions()).generate(name, project, pairs, options),
    );

  archiveCommand(
    "review <name> [key=value...]",
    "run a reviewer on a project, and fail if it finds something broken",
    "sdm rug review FindTodos --archive ../tidy -C ../shop",
  )
    .option("-C, --dir <dir>", "the project to review", ".")
    .action(async (name: string, pairs: string[], options: RugOptions) =>
      (await actions()).review(name, pairs, options),
    );

  archiveCommand(
    "test [filter]",
    "run an archive's Gherkin features, or those whose file or scenario name has this text",
    "sdm rug test",
    "sdm rug test AddReadme --archive ../tidy",
  ).action(async (filter: string | undefined, options: RugOptions) =>
    (await actions()).test(filter, options),
  );
}
