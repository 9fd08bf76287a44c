import { describe, expect, test } from "@jest/globals";
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { createProgram } from "../src/cli/program.js";
import { assembleMachine } from "../src/machine/assemble.js";
import { loadConfigFile } from "../src/testing/config-file.js";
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

const blocksOf = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, "gm"))].map(
      ([, code], index) => ({
        name: `${page.replaceAll("/", "-")}-${index + 1}`,
        code,
      }),
    ),
  );

describe("the configs in the docs", () => {
  const dir = tempDir();
  const written = blocksOf("ts")
    .filter(({ code }) => /^export (const configuration|default)\b/m.test(code))
    .map(({ name, code }) => {
      writeFileSync(join(dir, `${name}.ts`), code);
      return join(dir, `${name}.ts`);
    });
  const configs = [
    ...written,
    join(root, "atomist.config.ts"),
    join(root, "examples/organisation/atomist.config.ts"),
    join(root, "examples/deploy/atomist.config.ts"),
    join(root, "examples/skills/atomist.config.ts"),
  ];

  test("compile against the built package", async () => {
    mkdirSync(join(dir, "node_modules"));
    symlinkSync(root, join(dir, "node_modules/open-sdm"));
    writeFileSync(join(dir, "package.json"), '{ "type": "module" }');
    const typeRoots = [join(root, "node_modules/@types")];
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: "NodeNext",
      target: "ES2023",
      types: ["node"],
      typeRoots,
    };
    writeFileSync(join(dir, "tsconfig.json"), JSON.stringify({ compilerOptions, files: configs }));
    const tsc = [join(root, "node_modules/typescript/bin/tsc"), "-p", dir];
    const outcome = await new Promise((resolve) =>
      execFile(process.execPath, tsc, (error, stdout) => resolve([error?.code, stdout])),
    );
    expect(outcome).toEqual([undefined, ""]);
  });

  test("load, and have rules or handlers", async () => {
    expect(written.length).toBeGreaterThan(10);
    for (const file of configs) {
      const { triggerTypes, commands, skills } = await assembleMachine(await loadConfigFile(file));
      expect([file, triggerTypes.includes("push") || commands.length + skills.length > 0]).toEqual([
        file,
        true,
      ]);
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

test("every sdm command and option in a shell example exists", () => {
  const lines = blocksOf("sh").flatMap(({ code }) =>
    [...code.matchAll(/(?<![\w=-])sdm ([^#|\n]+)/g)].map(([, line]) => line),
  );
  expect(lines.length).toBeGreaterThan(10);
  for (const line of lines) {
    const words = line
      .replace(/"[^"]*"|'[^']*'/g, "text")
      .trim()
      .split(/\s+/);
    let command = createProgram();
    while (command?.commands.length > 0) {
      const name = words.shift();
      command = command.commands.find((known) => known.name() === name);
    }
    const unknown = words.filter(
      (word) => word.startsWith("--") && !command?.options.some(({ long }) => long === word.split("=")[0]),
    );
    expect([line, Boolean(command), unknown]).toEqual([line, true, []]);
  }
});

test("every link leads to a file", () => {
  const links = pages.flatMap((page) =>
    [
      ...textOf(page)
        .replace(/```[^]*?```|`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]+)/g),
    ].map(([, path]) => join(root, dirname(page), path)),
  );
  expect(links.length).toBeGreaterThan(20);
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});
