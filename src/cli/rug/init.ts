import { mkdirSync } from "node:fs";
import { folderProject } from "../../project/folder-project.js";
import { SdmError } from "../../support/errors.js";
import { plain, print, shellWord } from "../print/output.js";

const EDITOR = `import { Project } from "@atomist/rug/model/Project";
import { Editor, Parameter } from "@atomist/rug/operations/Decorators";
import { Pattern } from "@atomist/rug/operations/RugOperation";

@Editor("AddReadme", "adds a README.md to a project that has none")
class AddReadme {
  @Parameter({ description: "what the project does", pattern: Pattern.any, maxLength: 200 })
  summary: string;

  edit(project: Project) {
    if (project.fileExists("README.md")) return;
    project.merge("README.md.mustache", "README.md", { name: project.name, summary: this.summary });
  }
}

export const addReadme = new AddReadme();
`;

const FEATURE = `Feature: Add a README

  Scenario: A project that has none
    Given an empty project
    When AddReadme runs with the summary Sells things
    Then changes were made
    And file at README.md should contain Sells things
`;

const STEPS = `import { When } from "@atomist/rug/test/project/Core";

When("AddReadme runs with the summary (.*)", (project, world, summary) => {
  world.editWith(world.editor("AddReadme"), { summary });
});
`;

/** Makes any project a Rug project. One that already has a `.atomist` folder is left alone. */
export async function init(dir: string, name?: string): Promise<void> {
  if (name !== undefined && !/^(@[\w.-]+\/)?[\w.-]+$/.test(name)) {
    throw new SdmError("usage", `The name must look like @acme/tidy, not "${plain(name)}".`);
  }
  mkdirSync(dir, { recursive: true });
  const project = folderProject(dir);
  if (await project.hasDirectory(".atomist")) {
    throw new SdmError(
      "usage",
      `${plain(dir)} already has a .atomist folder. See what is in it with "sdm rug list".`,
    );
  }
  const manifest = {
    name: name ?? `@local/${project.name.toLowerCase().replace(/[^\w.-]+/g, "-")}`,
    version: "0.1.0",
    atomist: { requires: "[1.0.0,2.0.0)" },
  };
  const files = {
    "package.json": `${JSON.stringify(manifest, undefined, 2)}\n`,
    ".gitignore": "node_modules/\n",
    "editors/AddReadme.ts": EDITOR,
    "templates/README.md.mustache": "# {{{name}}}\n\n{{{summary}}}\n",
    "tests/project/AddReadme.feature": FEATURE,
    "tests/project/AddReadmeSteps.ts": STEPS,
  };
  for (const [path, text] of Object.entries(files)) {
    await project.addFile(`.atomist/${path}`, text);
    print(`Wrote .atomist/${path}`);
  }
  print("", plain(`Next: sdm rug test${dir === "." ? "" : ` --archive ${shellWord(dir)}`}`));
}
