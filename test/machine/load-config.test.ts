import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { openMirrors } from "../../src/git/mirrors.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { loadConfig } from "../../src/machine/config/load-config.js";
import { planGoals } from "../../src/machine/planning/index.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, sdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { triggerOf } from "./planning-kit.js";

const modules = { "open-sdm": () => import("../../src/index.js") };

/** Loads the first file. */
async function load(files: Record<string, string | Buffer>) {
  const dir = join(tempDir(), "team #1");
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return assembleMachine(await loadConfig(join(dir, Object.keys(files)[0]), { modules }));
}

const goalsOf = async (files) => (await load(files)).goals.map((goal) => goal.uniqueName);

const imports = 'import { configure, script, isBranch, type Configuration } from "open-sdm";\n';
const made = 'configure(() => ({ all: { goals: script("größe", "true") } }))';
const config = `${imports}export const configuration: Configuration = ${made};\n`;

describe("a config loads", () => {
  test.each([
    ["a.ts", config],
    ["a.mts", `${imports}await Promise.resolve();\nexport default ${made};`],
    ["a.js", `#!/usr/bin/env node\nimport { configure, script } from "open-sdm";\nexport default ${made};`],
    [
      "a.cjs",
      `const { configure, script } = require("open-sdm");\nrequire("os");\nexports.configuration = ${made};`,
    ],
    ["b.cjs", `const { configure, script } = require("open-sdm");\nmodule.exports = ${made};`],
    [
      "plain.ts",
      `${imports}export default { machine: () => ({ all: { goals: script("größe", "true") } }) };`,
    ],
    [
      "machine.ts",
      'import * as sdm from "open-sdm";\nexport default sdm.createSoftwareDeliveryMachine({ name: "m" }, sdm.onAnyPush().setGoals(sdm.script("größe", "true")));',
    ],
    ["bom.ts", `\ufeff${config.replaceAll("\n", "\r\n")}`],
    ["utf16.ts", Buffer.from(`\ufeff${config}`, "utf16le")],
  ])("from %s", async (name, content) => {
    expect(await goalsOf({ [name]: content })).toEqual(["größe"]);
  });

  test("with its own files and packages, each of which knows where it is", async () => {
    const names = await goalsOf({
      "a.ts": `${imports}import { folder } from "./lib/where.js"; import plain from "plain"; import { shared } from "rules";
        export default configure(() => ({ all: { goals: [script(folder, "true"), script(plain, "true"), shared] } }));`,
      "lib/where.ts":
        'export const folder: string = new URL(".", import.meta.url).pathname.split("/").at(-2)!;',
      "node_modules/plain/index.js": 'module.exports = require("path").basename(__dirname);',
      "node_modules/rules/package.json":
        '{"name":"rules","type":"module","peerDependencies":{"open-sdm":"*"}}',
      "node_modules/rules/index.js":
        'import { script } from "open-sdm"; export const shared = script("shared", "true");',
    });
    expect(names).toEqual(["lib", "plain", "shared"]);
  });

  test("with the methods of the first Atomist releases", async () => {
    const { commands, listeners } = await load({
      "a.ts": `${imports}export default configure((sdm) => sdm
        .addEditors(() => ({ name: "edit", transform() {} }), { name: "again", transform() {} })
        .addGenerators(() => ({ name: "make", startingPoint: "." }))
        .addCapabilities((own) => own.addTagListeners(() => {}, () => {}).addNewRepoWithCodeActions(() => {})));`,
    });
    expect(commands.map(({ name }) => name)).toEqual(["edit", "again", "make"]);
    expect([listeners.tag.length, listeners.firstPush.length]).toEqual([2, 1]);
  });

  test("named by its options, else the nearest package.json, else its folder", async () => {
    const manifest = '\ufeff{"name":"shop-sdm","version":"2.1.0"}';
    const unnamed = 'import * as sdm from "open-sdm"; export default sdm.createSoftwareDeliveryMachine({});';
    expect((await load({ "a.ts": unnamed, "package.json": manifest })).name).toBe("shop-sdm");
    expect(
      (await load({ "a.ts": unnamed.replace("{}", '{ name: "m" }'), "package.json": manifest })).name,
    ).toBe("m");
    expect(await load({ "ci/a.ts": config, "package.json": manifest })).toMatchObject({
      name: "shop-sdm",
      version: "2.1.0",
    });
    expect(await load({ "a.ts": config })).toMatchObject({
      name: "team #1",
      version: "0.0.0",
      policy: undefined,
    });
    const own = `${imports}export default configure((sdm) => { sdm.configuration.apiKey = "k"; },
      { name: "own", policy: "ephemeral", workspaceIds: ["W"] });`;
    expect(await load({ "a.ts": own, "package.json": manifest })).toMatchObject({
      name: "own",
      version: "2.1.0",
      policy: "ephemeral",
      apiKey: "k",
      workspaceIds: ["W"],
    });
  });

  test("with a hash of its files' text, wherever they stand", async () => {
    const hashOf = async (helper) =>
      (await load({ "a.ts": `import "./b";${config}`, "b.ts": helper })).configHash;
    expect(await hashOf("// one\n")).toBe(await hashOf("// one\r\n"));
    expect(await hashOf("// one\n")).not.toBe(await hashOf("// two\n"));
  });

  test("and its plans give lines of that file", async () => {
    const machine = await load({
      "a.ts": `${imports}
        export default configure(() => ({
          first: { goals: script("a", "true") },
          second: {
            test: isBranch("x"),
            goals: script("b", "true"),
          },
        }));`,
    });
    const { rules } = await planGoals(machine, triggerOf(), { mirrors: openMirrors(tempDir()) });
    expect(rules).toMatchObject([{ source: "a.ts:4" }, { source: "a.ts:5", tests: [{ source: "a.ts:6" }] }]);
  });
});

describe("a fault in a config is one error, with its place", () => {
  test.each([
    ["\nconst = 1;", /a\.ts:3: Expected identifier/],
    ['import x from "./absent.js"; x();', /a\.ts:2: Could not resolve "\.\/absent\.js"/],
    ['import x from "absent"; x();', /a\.ts:2: Cannot find the package "absent". Install it/],
    ['import { goal } from "@atomist/sdm"; goal();', /a\.ts:2: .*Import from "open-sdm" instead/],
    [
      'import { hasfile } from "open-sdm"; hasfile();',
      /a\.ts:2: No matching export in "open-sdm" for import "hasfile"/,
    ],
    ['import x from "open-sdm/packs/x"; x();', /a\.ts:2: There is no "open-sdm\/packs\/x"/],
    ["\n\n(undefined as any).x;", /a\.ts:4: TypeError: Cannot read/],
    ['throw "plain text";', /a\.ts: plain text/],
    ['export default configure(async () => {\n  await 1;\n  throw new Error("boom");\n});', /a\.ts:4: boom/],
    ['export default configure(() => ({\n  x: { goals: script("x", "") },\n}));', /a\.ts:3: A script needs/],
    [
      'export default configure(() => ({\n\n  x: { dependsOn: "y", goals: [] },\n}));',
      /a\.ts:4: Goal set "x"/,
    ],
    ["export const config = configure(() => {});", /a\.ts: It exports no configuration/],
    [
      'import { createSoftwareDeliveryMachine as make } from "open-sdm"; export default make({ deployers: [] });',
      /a\.ts:2: .*no option "deployers"\. Builds and deploys are goals/,
    ],
    ["export default () => {};", /a\.ts: It exports \[Function/],
    ["export default { build: { goals: [] } };", /a\.ts: .*no setting "build"/],
    ['export default configure(() => {}, { policy: "x" as any });', /a\.ts: .*policy is wrong/],
  ])("%j", async (body, message) => {
    await expect(load({ "a.ts": imports + body })).rejects.toMatchObject({
      code: "config",
      message: expect.stringMatching(message),
    });
  });

  test("in an imported file, a package.json or an encoding, or a missing file", async () => {
    await expect(load({ "a.ts": 'import "./b";', "b.ts": "\nthrow new Error('x');" })).rejects.toThrow(
      /b\.ts:2: x/,
    );
    await expect(load({ "a.ts": config, "package.json": "{" })).rejects.toThrow(
      /package\.json: It is not valid JSON/,
    );
    await expect(load({ "a.ts": Buffer.from(config, "latin1") })).rejects.toThrow(
      /a\.ts:2: This line is not UTF-8/,
    );
    await expect(loadConfig("absent.ts", { modules })).rejects.toThrow(
      /absent\.ts: There is no such config file/,
    );
  });
});

test.concurrent.each([
  ["await new Promise(() => {});", 2, "awaits a promise that never settles"],
  ["export default configure(() => new Promise(() => {}));", 2, "atomist.config.ts:2: It awaits"],
  [
    'export default configure(() => ({ x: { test: Promise.reject(new Error("boom")), goals: [] } }));',
    1,
    'of rule "x" (atomist.config.ts:2) failed: boom',
  ],
])("a promise that hangs or rejects is one message: %s", async (line, exitCode, message) => {
  const config = configFile(`import { configure } from "open-sdm";\n${line}`);
  const { code, stderr } = await sdm(["plan", gitRepo({ a: "" }).dir, "--config", config]);
  expect([code, stderr]).toEqual([exitCode, expect.stringContaining(message)]);
});
