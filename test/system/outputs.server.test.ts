import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configure, script } from "../../src/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { KEY, configFile, joinHub, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

test("200 MB pass from one machine to another, though the hub is killed during the upload", async () => {
  const config = configFile(`
    import { configure, script } from "open-sdm";
    const env = { WHO: process.env.WHO };
    export const configuration = configure(() => ({ all: { goals: [
      script("build", "mkdir out; head -c 200000000 /dev/urandom > out/big; cksum out/big > out/sum; echo $WHO > out/by",
        { env, output: [{ classifier: "big", pattern: { directory: "out" } }] }),
      script("check", "cksum out/big | cmp - out/sum; echo $(wc -c < out/big) from $(cat out/by) to $WHO",
        { env, input: ["big"], preApproval: true }),
    ] } }), { name: "pair", version: "1.0.0", policy: "durable" });`);
  let hub = await startSdm(["hub"], { env: { SDM_DATABASE_URL: await testDatabaseUrl() } });
  const machine = (WHO: string) => joinHub(hub.url, config, [], { env: { WHO } });
  const repo = gitRepo({ "README.md": "" });
  const [first] = await Promise.all([machine("first"), hub.cli("watch", repo.dir)]);
  const reached = (name: string, state: string) =>
    eventually(async () => {
      const [goal] = (await hub.graphql(`{ SdmGoal(uniqueName: "${name}") { id state description } }`))
        .SdmGoal;
      expect(goal).toMatchObject({ state });
      return goal.id;
    });
  const logOf = async (id: string) =>
    (await fetch(`${hub.url}/goals/${id}/log`, { headers: { authorization: `Bearer ${KEY}` } })).text();
  const stored = () => readdirSync(join(hub.data, "archives"), { recursive: true });

  repo.commit();
  await eventually(() => expect(stored().length).toBeGreaterThan(4));
  await hub.stop("SIGKILL");
  hub = await hub.restart();
  expect(await logOf(await reached("build", "success"))).toMatch(/Waiting for the hub[^]*Saved output "big"/);

  await Promise.all([first.stop(), machine("second")]);
  await hub.graphql(
    `mutation { approveGoal(id: "${await reached("check", "waiting_for_pre_approval")}") { id } }`,
  );
  expect(await logOf(await reached("check", "success"))).toContain("200000000 from first to second");
  expect(stored().filter((name) => name.includes("incoming/"))).toEqual([]);
}, 120_000);

test("a second push of an npm project gets its dependencies from the cache", async () => {
  const dir = tempDir();
  const write = (path: string, text: string) => writeFileSync(join(dir, path), text);
  mkdirSync(join(dir, "package"));
  write("package/package.json", JSON.stringify({ name: "greet", version: "1.0.0", bin: "greet.js" }));
  write("package/greet.js", '#!/usr/bin/env node\nconsole.log("hello from greet");');
  execFileSync("tar", ["-czf", "greet.tgz", "package"], { cwd: dir });
  write("package.json", JSON.stringify({ dependencies: { greet: "file:greet.tgz" } }));
  write(".npmrc", `offline=true\naudit=false\nfund=false\nupdate-notifier=false\ncache=${tempDir()}\n`);
  execFileSync("npm", ["install", "--package-lock-only"], { cwd: dir });
  const names = ["package.json", "package-lock.json", "greet.tgz", ".npmrc"];

  const cache = [
    { classifier: "npm", keyFiles: "package-lock.json", pattern: { directory: "node_modules" } },
  ];
  const goal = script("test", "[ -d node_modules ] || npm ci; node_modules/.bin/greet", { cache });
  await using sdm = await startTestMachine(configure(() => ({ node: { goals: [goal] } })));

  const first = await sdm.push(
    Object.fromEntries(names.map((name) => [name, readFileSync(join(dir, name))])),
  );
  expect(await first.logOf("test")).toMatch(/added 1 package[^]*hello from greet\nSaved cache "npm"/);
  // With the tarball gone, only the cache can have the package.
  const second = await sdm.push({ "greet.tgz": null });
  expect(second.stateOf("test")).toBe("success");
  expect(await second.logOf("test")).toMatch(/Restored cache "npm"[^]*hello from greet\n$/);
});
