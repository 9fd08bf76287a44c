import { expect, test } from "@jest/globals";
import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join, resolve } from "node:path";
import { gitRepo } from "../helpers/git-repo.js";
import { sdm, spawnProgram } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

/** Adds one misuse. That it is the only error shows that the starter compiles, and that its types are not `any`. */
async function expectTypesIn(dir: string) {
  appendFileSync(join(dir, "atomist.config.ts"), 'script("a", "b", { approval: "yes" });\n');
  const { stdout } = await spawnProgram(process.execPath, [resolve("node_modules/typescript/bin/tsc")], {
    cwd: dir,
  }).exited;
  expect(stdout).toMatch(/^atomist.config.ts.*TS2322: Type 'string' is not assignable to type 'boolean.*\n$/);
}

test.concurrent(
  "with a global install, the starter plans, has types, and commits no path of this host",
  async () => {
    const repo = gitRepo({ "package.json": "{}", "deploy.sh": "" });
    expect((await sdm(["init"], { cwd: repo.dir })).code).toBe(0);
    expect(repo.git("status", "--porcelain")).toBe("?? atomist.config.ts\n?? tsconfig.json");
    const { goals } = JSON.parse((await sdm(["plan", "--json"], { cwd: repo.dir })).stdout);
    expect(goals.map(({ name }: { name: string }) => name)).toEqual(["describe", "lint", "test", "deploy"]);
    await expectTypesIn(repo.dir);
  },
);

test.concurrent("with a local install, it links nothing and the types come from that", async () => {
  const project = tempDir();
  const installed = join(project, "node_modules/open-sdm");
  mkdirSync(installed, { recursive: true });
  cpSync("package.json", join(installed, "package.json"));
  cpSync("dist", join(installed, "dist"), { recursive: true, filter: (path) => !path.endsWith(".js") });
  symlinkSync(resolve("node_modules"), join(installed, "node_modules"));

  const { stdout } = await sdm(["init", "delivery"], { cwd: project });
  expect(stdout).toContain("sdm plan PATH/TO/A/REPO --config delivery/atomist.config.ts");
  expect(readdirSync(join(project, "delivery"))).toEqual(["atomist.config.ts", "tsconfig.json"]);
  await expectTypesIn(join(project, "delivery"));
});

test.concurrent("never overwrites", async () => {
  const dir = tempDir();
  const files = ["atomist.config.ts", "tsconfig.json"].map((name) => join(dir, name));
  for (const file of files) writeFileSync(file, "mine");
  expect((await sdm(["init", dir])).stdout).toContain("atomist.config.ts, which already exists");
  expect(files.map((file) => readFileSync(file, "utf8"))).toEqual(["mine", "mine"]);
  expect(await sdm(["init", files[0]])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("as a folder"),
  });
});
