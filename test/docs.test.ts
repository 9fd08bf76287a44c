import { describe, expect, test } from "@jest/globals";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse as parseYaml } from "yaml";
import { createProgram } from "../src/cli/program.js";
import { parseSkillsFile } from "../src/cli/skills/skills-file.js";
import { assembleMachine } from "../src/machine/assemble.js";
import { checkConfiguration } from "../src/machine/config/check-configuration.js";
import { checkDetails } from "../src/machine/goals/goal-details.js";
import { loadConfigFile } from "../src/testing/config-file.js";
import { commandReference } from "./cli/reference.js";
import { tempDir } from "./helpers/temp-dir.js";
import { testHub } from "./helpers/test-hub.js";
import { register } from "./helpers/wire-machine.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(root, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(root, page), "utf8");
const proseOf = (page) => textOf(page).replace(/^```[^]*?^```/gm, "");

const blocksOf = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(
      ([, code], index) => ({
        name: `${page.replaceAll("/", "-")}-${index + 1}`,
        code,
      }),
    ),
  );

// docs/projects.md leaves out its imports.
const ASSUMED = 'import { InMemoryProject, editYaml, projectUtils, rewriteSyntax } from "open-sdm";\n';

// The examples that are no configs are run by the docs tests of test/microgrammar, test/project and test/testing.
describe("the TypeScript in the docs", () => {
  const dir = tempDir();
  const examples = blocksOf("ts").map(({ name, code }) => {
    const file = join(dir, `${name}.ts`);
    const assumed = name.startsWith("docs-projects") ? ASSUMED : "";
    writeFileSync(file, assumed + code);
    return { file, isConfig: /^export (const configuration|default)\b/m.test(code) };
  });
  writeFileSync(join(dir, "assumed.d.ts"), 'declare const project: import("open-sdm").GitProject;');
  const written = examples.filter(({ isConfig }) => isConfig).map(({ file }) => file);
  const configs = [
    ...written,
    join(root, "atomist.config.ts"),
    join(root, "examples/organisation/atomist.config.ts"),
    join(root, "examples/deploy/atomist.config.ts"),
    join(root, "examples/skills/atomist.config.ts"),
  ];

  test("compiles against the built package", async () => {
    mkdirSync(join(dir, "node_modules"));
    symlinkSync(root, join(dir, "node_modules/open-sdm"));
    writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
    writeFileSync(
      join(dir, "published.ts"),
      `import * as sdm from "open-sdm";
      export const handlers = sdm.createSoftwareDeliveryMachine().commandHandlers;
      export const made = { command: sdm.command({ name: "a", listener() {} }), mode: new sdm.editModes.PullRequest("a", "b") };`,
    );
    const typeRoots = [join(root, "node_modules/@types")];
    const compilerOptions = {
      strict: true,
      noEmit: true,
      // As a published pack would, which must be able to name the type of all that it exports.
      declaration: true,
      preserveSymlinks: true,
      skipLibCheck: true,
      module: "NodeNext",
      target: "ES2023",
      types: ["node"],
      typeRoots,
    };
    writeFileSync(
      join(dir, "tsconfig.json"),
      JSON.stringify({ compilerOptions, files: configs, include: ["*.ts"] }),
    );
    const tsc = [join(root, "node_modules/typescript/bin/tsc"), "-p", dir];
    const outcome = await new Promise((resolve) =>
      execFile(process.execPath, tsc, (error, stdout) => resolve([error?.code, stdout])),
    );
    expect(outcome).toEqual([undefined, ""]);
  });

  test("loads where it is a config, and has rules or handlers", async () => {
    expect(written.length).toBeGreaterThan(10);
    for (const file of configs) {
      const { triggerTypes, commands, skills, listeners } = await assembleMachine(await loadConfigFile(file));
      const handlers = [commands, skills, ...Object.values(listeners)].flat();
      expect([file, triggerTypes.includes("push") || handlers.length > 0]).toEqual([file, true]);
    }
  });
});

test("a hub takes every GraphQL example", async () => {
  const hub = await testHub();
  expect(blocksOf("graphql").length).toBeGreaterThan(1);
  for (const { code } of blocksOf("graphql")) {
    if (code.startsWith("subscription"))
      expect((await register(hub, { subscriptions: [code] })).status).toBe(200);
    else expect(await hub.graphql(code)).not.toBeNull();
  }
});

test("the JSON and YAML examples parse", () => {
  for (const { code } of blocksOf("yaml")) expect(parseYaml(code)).toEqual(expect.any(Object));
  const skillsFile = blocksOf("yaml").find(({ code }) => code.startsWith("skills:"));
  expect(parseSkillsFile(skillsFile.name, skillsFile.code)).toHaveLength(2);
  // A log has a document on each line.
  const documents = blocksOf("json").flatMap(({ code }) => code.split(/\n(?=\{)/));
  for (const document of documents) expect(JSON.parse(document)).toEqual(expect.any(Object));
});

test("every sdm command and option that a page names exists", () => {
  const inBlocks = blocksOf("(?:sh|console)").flatMap(({ code }) => [
    ...code.matchAll(/(?<![\w=/-])sdm ([^#|\n]+)/g),
  ]);
  const inProse = pages.flatMap((page) => [...proseOf(page).matchAll(/`sdm ([a-z][^`]*)`/g)]);
  expect(Math.min(inBlocks.length, inProse.length)).toBeGreaterThan(50);
  const program = createProgram();
  const unknown = [...inBlocks, ...inProse].filter(([, line]) => {
    const words = line
      .replace(/"[^"]*"|'[^']*'/g, "text")
      .trim()
      .split(/\s+/);
    let command = program;
    while (command?.commands.length > 0 && words.length > 0) {
      const name = words.shift();
      command = command.commands.find((known) => known.name() === name);
    }
    const isOption = (word) => command.options.some(({ long }) => long === word.split("=")[0]);
    return !command || !words.filter((word) => word.startsWith("--")).every(isOption);
  });
  expect(unknown.map(([line]) => line)).toEqual([]);
});

test("every link leads to a file, and to a heading in it", () => {
  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const links = pages.flatMap((page) =>
    [
      ...proseOf(page)
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g),
    ].map(([, path, anchor]) => ({ page, target: path ? join(dirname(page), path) : page, anchor })),
  );
  expect(links.length).toBeGreaterThan(200);
  const broken = links.filter(
    ({ target, anchor }) =>
      !existsSync(join(root, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

describe("the reference has", () => {
  const missingFrom = (page, names) => names.filter((name) => !textOf(page).includes(`\`${name}\``));

  /** The keys that a strict check lists when it refuses another. */
  function keysTakenBy(check) {
    try {
      check({ unknown: true });
    } catch (error) {
      return /It takes ([\w, ]+)\./.exec(error.message)[1].split(", ");
    }
  }

  test.each(["", "packs/jvm", "packs/node", "rug", "testing"])("every export of open-sdm/%s", (entry) => {
    const code = pages.flatMap((page) => textOf(page).match(/^```[^]*?^```|`[^`]+`/gm) ?? []);
    const words = new Set(code.join(" ").match(/\w+/g));
    const names = textOf(join("src", entry, "index.ts")).match(/\w+(?=\s*\}|,[\w\s,]*\})/g);
    expect(names.length).toBeGreaterThan(5);
    expect(
      names.filter((name) => !words.has(name) && !words.has(name.replace(/(?<=Listener)Invocation$/, ""))),
    ).toEqual([]);
  });

  test("every page, in the README", () => {
    expect(pages.slice(1).filter((page) => !textOf("README.md").includes(`](${page})`))).toEqual([]);
  });

  test("every command as it is now: TEST_WRITE_DOCS=1 writes them", () => {
    const [head] = /^[^]*?-->\n\n?/.exec(textOf("docs/cli.md"));
    const page = `${head.trimEnd()}\n\n${commandReference(createProgram())}`;
    if (process.env.TEST_WRITE_DOCS) writeFileSync(join(root, "docs/cli.md"), page);
    expect(textOf("docs/cli.md")).toBe(page);
  });

  test("every key of a configuration, and every detail of a goal", () => {
    expect(missingFrom("docs/configuration.md", keysTakenBy(checkConfiguration))).toEqual([]);
    expect(missingFrom("docs/goals.md", keysTakenBy(checkDetails))).toEqual([]);
  });

  test("every SDM_ variable of the source, and no other", () => {
    const variablesIn = (text) => [...new Set(text.match(/\bSDM_[A-Z0-9_]*[A-Z0-9]\b/g))].sort();
    const source = readdirSync(join(root, "src"), { recursive: true })
      .filter((file) => file.endsWith(".ts"))
      .map((file) => textOf(join("src", file)));
    expect(variablesIn(textOf("docs/environment.md"))).toEqual(variablesIn(source.join("\n")));
  });
});
