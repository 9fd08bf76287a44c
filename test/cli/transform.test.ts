import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { withOwnScript } from "../../src/cli/fleet/own-script.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, KEY, sdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const [, example] = /```ts\n(.*?)```/s.exec(readFileSync("docs/transforms.md", "utf8"));
const config = configFile(example);
const manifest = { "package.json": '{\n  "engines": { "node": ">=18" }\n}\n' };

test("--script gets no credentials, and one failure stops no other repository", async () => {
  const [good, bad, empty] = [gitRepo({ a: "" }, "acme/good"), gitRepo({ b: "" }, "acme/bad"), gitRepo()];
  const cwd = tempDir();
  writeFileSync(join(cwd, "fix.sh"), '#!/bin/sh\ncat a && echo "$SDM_REPO$GITEA_TOKEN" > a\n', {
    mode: 0o755,
  });
  const args = [
    "transform",
    "--script",
    "./fix.sh; true",
    "--branch",
    "fix",
    "--json",
    "--repo",
    bad.dir,
    good.dir,
    empty.dir,
  ];

  const { code, stdout } = await sdm(args, { cwd, env: { GITEA_TOKEN: "secret" } });

  const { summary, results } = JSON.parse(stdout);
  expect([code, summary]).toEqual([1, { changed: 1, unchanged: 0, skipped: 1, failed: 1 }]);
  expect(results[0].error).toContain("No such file");
  expect([good.git("show", "fix:a"), good.git("status", "-sb")]).toEqual(["acme/good", "## main"]);
});

test("--script finds the user's own file by a path with spaces, and runs it though it has a BOM and CRLF", () => {
  const file = join(tempDir(), "my fix.sh");
  writeFileSync(file, '\ufeff#!/bin/sh\r\necho "café $1"\r\n');
  const path = `./${relative(".", file)}`;
  const outputOf = (line: string) =>
    execFileSync("sh", ["-c", withOwnScript(line)], { cwd: "/", encoding: "utf8" });
  expect([path, file, `'${path}' one`, `"${path}" two && echo 3`].map(outputOf)).toEqual([
    "café \n",
    "café \n",
    "café one\n",
    "café two\n3\n",
  ]);
  expect(withOwnScript("./not-here.sh a")).toBe("./not-here.sh a");
});

test("the docs' transform and inspection run here, and through a hub with an Apply button", async () => {
  const [shop, cart] = [gitRepo(manifest), gitRepo({ README: "" }, "acme/cart")];
  const repos = ["--config", config, "--repo", shop.dir, cart.dir];
  const [hub, preview, table] = await Promise.all([
    startSdm(["start", "--config", config]),
    sdm(["transform", "bump-node", "--preview", ...repos, "version=22"]),
    sdm(["inspect", "node-version", ...repos]),
  ]);
  expect(preview.stdout).toContain('+  "engines": { "node": ">=22" }');
  expect(preview.stdout).toContain("1 would change, 0 unchanged, 1 skipped, 0 failed");
  expect(table.stdout).toBe("repository  node\nacme/shop   >=18\n");

  for (const { dir } of [shop, cart]) await hub.graphql(`mutation { watchRepo(url: "${dir}") { id } }`);
  const post = async (parameters) => {
    const headers = { authorization: `Bearer ${KEY}`, "content-type": "application/json" };
    const body = JSON.stringify({ parameters });
    return (await fetch(`${hub.url}/commands/bump-node`, { method: "POST", headers, body })).json();
  };
  expect(await post({ version: 22 })).toMatchObject({
    code: 1,
    message: expect.stringContaining("targets.repo="),
  });
  const { messages } = await post({
    version: 22,
    "targets.owner": "acme",
    "targets.repos": ".*",
    "dry-run": true,
  });
  expect(messages[1].file.content).toContain(">=22");
  expect(shop.git("branch")).toBe("* main");

  const [pressed, found] = await Promise.all([
    hub.cli("chat", "press", messages[2].id, messages[2].actions[0].id),
    hub.cli("match", '"node": "${range}"', "package.json", "--all"),
  ]);
  expect(pressed.stdout).toContain("1 changed, 0 unchanged, 0 skipped, 0 failed");
  expect(shop.git("show", "node-22:package.json")).toContain(">=22");
  expect(found.stdout).toBe('acme/shop:package.json:2:16: "node": ">=18"\n');

  const again = (more) => post({ version: 22, "targets.repo": "acme/cart", ...more });
  const [same, filtered] = await Promise.all([again({}), again({ "targets.ifFile": "Dockerfile" })]);
  expect(pressed.stdout).toContain(same.data.campaign.id);
  expect(filtered.data.campaign.id).not.toBe(same.data.campaign.id);
});
