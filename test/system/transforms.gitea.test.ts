import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { gitRepo } from "../helpers/git-repo.js";
import { testGitea } from "../helpers/gitea.js";
import { configFile, KEY, sdm, startSdm } from "../helpers/sdm-process.js";

const gitea = testGitea();
const exampleIn = (page) => /```ts\n(.*?)```/s.exec(readFileSync(`docs/${page}.md`, "utf8"))[1];
const throughHub = (hub, ...args) =>
  sdm([...args, "--hub", hub.url, "--json"], { env: { SDM_API_KEY: KEY } });

async function orgWith(repos) {
  const org = await gitea.createOrg();
  for (const [name, files] of Object.entries(repos)) {
    const remote = await gitea.createRepo(org, name);
    if (files) gitRepo(files).git("push", "-q", gitea.pushUrl(remote), "main");
  }
  return org;
}

test("an organisation gets one pull request a repository with no hub, and a hub adds none", async () => {
  const manifest = { "package.json": '{ "engines": { "node": ">=18" } }\n' };
  const config = configFile(exampleIn("transforms"));
  const starting = startSdm(["start", "--config", config], { env: gitea.env });
  const org = await orgWith({ shop: manifest, old: manifest, empty: undefined });
  await gitea.call("PATCH", `/repos/${org}/old`, { archived: true });
  const command = ["transform", "bump-node", "version=22", "--org", org];
  const here = async (...more) =>
    JSON.parse((await sdm([...command, "--config", config, "--json", ...more], { env: gitea.env })).stdout);
  const pulls = async () =>
    (await gitea.call("GET", `/repos/${org}/shop/pulls`)).map(({ head, title }) => [head.ref, title]);

  const pushed = await here("--no-pull-request");
  expect(pushed.results.flatMap(({ reason }) => reason ?? []).sort()).toEqual([
    "it has no commits",
    "it is archived",
  ]);
  expect(await pulls()).toEqual([]);
  expect((await here()).summary).toEqual({ changed: 1, unchanged: 0, skipped: 2, failed: 0 });
  const again = JSON.parse((await throughHub(await starting, ...command)).stdout);
  expect(again.data.summary).toEqual({ changed: 0, unchanged: 1, skipped: 2, failed: 0 });
  expect(await pulls()).toEqual([["node-22", "Use Node 22"]]);
}, 180_000);

test("a generator creates a repository from a private seed, finishes an empty one, and leaves others alone", async () => {
  const org = await orgWith({
    "service-seed": { "package.json": '{ "name": "seed", "config": { "port": 1 } }' },
    till: undefined,
  });
  const config = configFile(exampleIn("generators").replace('"acme"', `"${org}"`));
  const hub = await startSdm(["start", "--config", config], { env: gitea.env });
  const here = (name) =>
    sdm(["generate", "service", "--repo", `${org}/${name}`, "--config", config], { env: gitea.env });

  const made = await Promise.all([
    throughHub(hub, "generate", "service", "port=81", "--repo", `${org}/cart`),
    here("till"),
  ]);
  expect(made.map(({ code, stderr }) => [code, stderr])).toEqual([
    [0, ""],
    [0, "till is ready.\n"],
  ]);
  expect(await here("cart")).toMatchObject({ code: 1, stderr: expect.stringContaining("exists already") });

  expect(await gitea.call("GET", `/repos/${org}/cart/raw/package.json`)).toEqual({
    name: "cart",
    config: { port: 81 },
  });
  expect(await gitea.call("GET", `/repos/${org}/till`)).toMatchObject({ private: true });
});
