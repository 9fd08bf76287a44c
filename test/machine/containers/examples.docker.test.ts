import { expect, test } from "@jest/globals";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { gitRepo } from "../../helpers/git-repo.js";
import { configFile, sdm } from "../../helpers/sdm-process.js";
import { tempDir } from "../../helpers/temp-dir.js";
import { withEngine } from "./docker-kit.js";

// Configs in each shape that Atomist's article on container goals has. None names a scheduler.
const engine = withEngine();

const nodeProject = {
  ".npmrc": "offline=true\naudit=false\nupdate-notifier=false\n",
  "package.json": JSON.stringify({
    scripts: { test: "mkdir -p node_modules/left-pad && echo tested in $NODE_ENV" },
  }),
};

const npm = (image: string) => `containers: [{
  args: ["sh", "-c", "npm install && npm test"],
  env: [{ name: "NODE_ENV", value: "testing" }],
  image: ${image},
  name: "npm",
}]`;

async function run(files: Record<string, string>, body: string, slug?: string) {
  const config = configFile(`
    import { Autofix, CompressingGoalCache, configure, container, hasFile } from "open-sdm";
    import * as os from "os";
    import * as path from "path";
    export const configuration = configure(async sdm => { ${body} });`);
  const [repo, home] = [gitRepo(files, slug), tempDir()];
  const { code, stdout, stderr } = await sdm(["run", repo.dir, "--config", config, "--json", "--verbose"], {
    env: { HOME: home },
  });
  expect({ code, stderr }).toMatchObject({ code: 0 });
  expect(engine.everything()).toEqual([]);
  const waits = Object.fromEntries(JSON.parse(stdout).goals.map(({ name, after }) => [name, after]));
  return { waits, log: stderr, home, sha: repo.head() };
}

test("one container goal", async () => {
  const { waits, log } = await run(
    nodeProject,
    `return { node: { goals: [container("unit", { ${npm('"node:22"')} })] } };`,
  );
  expect(waits).toEqual({ unit: [] });
  expect(log).toContain("tested in testing");
});

test("a container goal after an autofix", async () => {
  const { waits } = await run(
    nodeProject,
    `const fix = new Autofix().with({ name: "nothing", transform: async () => {} });
     return { node: { test: hasFile("package.json"), goals: [fix, container("unit", { ${npm('"node:22"')} })] } };`,
  );
  expect(waits).toEqual({ autofix: [], unit: ["autofix"] });
});

test("versions mapped to parallel goals, in sets with push tests", async () => {
  const body = `return {
    node: {
      test: hasFile("package.json"),
      goals: [["20.1.0", "22.2.0"].map(v => container("node" + v.split(".")[0], { ${npm('"node:" + v')} }))],
    },
    jvm: {
      test: hasFile("pom.xml"),
      goals: [["17", "21"].map(v => container("mvn" + v, {
        containers: [{ args: ["mvn", "verify"], image: "maven:3-jdk-" + v, name: "maven" }],
      }))],
    },
  };`;
  expect((await run(nodeProject, body)).waits).toEqual({ node20: [], node22: [] });
  const jvm = await run({ "pom.xml": "" }, body);
  expect(jvm.waits).toEqual({ mvn17: [], mvn21: [] });
  expect(jvm.log).toContain("mvn verify");
  expect([...engine.images].sort()).toEqual([
    "maven:3-jdk-17",
    "maven:3-jdk-21",
    "node:20.1.0",
    "node:22.2.0",
  ]);
});

const withImageBuild = (registration: string) => `
  sdm.configuration.sdm.cache = {
    enabled: true,
    path: path.join(os.homedir(), "outputs"),
    store: new CompressingGoalCache(),
  };
  return {
    node: {
      test: hasFile("package.json"),
      goals: [container("unit", {
        ${npm('"node:22"')},
        output: [{ classifier: "modules", pattern: { directory: "node_modules" } }],
      })],
    },
    docker: {
      test: hasFile("Dockerfile"),
      dependsOn: ["node"],
      goals: [container("image", { ${registration}, input: ["modules"] })],
    },
  };`;

test("an output that a later set takes as input, in a cache with a path", async () => {
  const { waits, log, home } = await run(
    { ...nodeProject, Dockerfile: "" },
    withImageBuild('containers: [{ args: ["--no-push"], image: "example.com/kaniko:1", name: "kaniko" }]'),
  );
  expect(waits).toEqual({ unit: [], image: ["unit"] });
  expect(log).toMatch(/kaniko --no-push\n.*left-pad/);
  expect(readdirSync(join(home, "outputs"))).toHaveLength(1);
});

test("a callback that adds to the first of no containers, and then returns its own", async () => {
  const { log, sha } = await run(
    { ...nodeProject, Dockerfile: "" },
    withImageBuild(`
      callback: async (reg, proj) => {
        const flag = "--destination=" + proj.id.owner.replace(/\\W/g, "") + "/" + proj.id.repo + ":" + proj.id.sha;
        reg.containers[0].args.push(flag);
        return { containers: [{ args: [flag], image: "example.com/kaniko:1", name: "kaniko" }] };
      },
      containers: []`),
    "big-co/shop",
  );
  expect(log).toMatch(new RegExp(`kaniko --destination=\\w+/shop:${sha}\n.*left-pad`));
});
