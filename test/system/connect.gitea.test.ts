import { expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { testGitea } from "../helpers/gitea.js";
import { configFile, KEY, sdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const gitea = testGitea();

test("sdm connect is all that a push needs to get goals, and a disconnect takes the webhook away", async () => {
  const config = configFile(`import { configure, script } from "open-sdm";
    export const configuration = configure(() => ({ all: { goals: script("test", "test -f a") } }), { name: "sdm" });`);
  const hub = await startSdm(["start", "--config", config], { env: { SDM_WEBHOOK_SECRET: undefined } });
  const org = await gitea.createOrg();
  const [remote, clone] = [await gitea.createRepo(org), gitRepo({ a: "" })];
  clone.git("push", "-q", gitea.pushUrl(remote), "main", "main:old");
  const hooks = () => gitea.call("GET", `/orgs/${org}/hooks`);
  await eventually(async () =>
    expect(await gitea.call("GET", `/repos/${org}/shop/branches`)).toHaveLength(2),
  );

  const env = { SDM_HUB_URL: hub.url, SDM_API_KEY: KEY };
  const connected = await sdm(["connect", "gitea", org, "--url", `${gitea.url}/`], {
    env,
    input: `${gitea.token}\n`,
  });
  expect(connected).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`${org}: 1 repository, and a webhook`),
  });
  const file = join(tempDir(), "token.txt");
  writeFileSync(file, `\uFEFF${gitea.token}\r\n`);
  expect((await hub.cli("connect", "gitea", "--token-file", file)).code).toBe(0);
  const elsewhere = { ...env, SDM_GITEA_URL: "https://other.invalid", GITEA_TOKEN: "for-the-other" };
  expect(await sdm(["connect", "gitea", "--id", "gitea"], { env: elsewhere })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Not using GITEA_TOKEN"),
  });
  expect(await hooks()).toHaveLength(1);

  const sha = clone.commit({ b: "" });
  clone.git("push", "-q", gitea.pushUrl(remote), "main");
  await eventually(async () =>
    expect((await gitea.statuses(remote, sha)).map(({ state }) => state)).toEqual(["success", "success"]),
  );
  expect((await hub.graphql("{ SdmGoalSet { sha } }")).SdmGoalSet).toEqual([{ sha }]);

  expect((await hub.cli("connections")).stdout).toMatch(/^gitea +http.* token +1 repository +acme-/m);
  await hub.cli("disconnect", "gitea");
  expect(await hooks()).toEqual([]);
  expect(JSON.stringify([hub.output, connected])).not.toContain(gitea.token);
}, 120_000);
