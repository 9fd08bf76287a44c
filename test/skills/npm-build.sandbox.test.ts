import { expect, test } from "@jest/globals";
import { execFile, execFileSync } from "node:child_process";
import { promisify } from "node:util";
import { configure } from "../../src/index.js";
import { startTestMachine } from "../../src/testing/index.js";
import { gitRepo } from "../helpers/git-repo.js";
import { loopbackServer } from "../helpers/loopback-server.js";
import { tempDir } from "../helpers/temp-dir.js";

test("npm Build works in the sandbox, sends what npm publish sends, and follows no link out", async () => {
  const sent = [];
  await using registry = await loopbackServer(({ method }, body, response) => {
    if (method === "PUT") {
      const { versions, _attachments } = JSON.parse(String(body));
      const input = Buffer.from(_attachments["@acme/shop-1.0.0.tgz"].data, "base64");
      sent.push({ ...versions["1.0.0"], packed: execFileSync("tar", ["-tzvf", "-"], { input }).toString() });
    }
    response.writeHead(method === "PUT" ? 201 : 404).end("{}");
  });
  const manifest = (prepack: string) =>
    JSON.stringify({
      name: "@acme/shop",
      version: "1.0.0",
      directories: { bin: "./tools" },
      files: ["tools", "*.gyp"],
      dependencies: { inner: "file:inner" },
      bundledDependencies: ["inner"],
      scripts: { test: 'test "$HOME" = /sandbox/home', prepack },
    });
  const files = {
    "package.json": manifest("echo {} > binding.gyp"),
    "README.md": "# Shop\n",
    "tools/sell": "true\n",
    "inner/package.json": '{ "name": "inner", "version": "1.0.0" }',
    ".npmrc": `registry=${registry.url}\n${registry.url.replace("http:", "")}/:_authToken=own\nupdate-notifier=false\n`,
  };
  await using sdm = await startTestMachine(configure(() => {}, { sandbox: true }));
  await sdm.enableSkill("npm-build", {
    events: ["tag"],
    parameters: { publish: "default", scripts: ["test"] },
    integrations: {
      registry: { type: "npm-registry", parameters: { url: registry.url }, secrets: { token: "hush" } },
    },
  });
  const build = async (tag: string, changes: Record<string, string>) => {
    await sdm.push(changes);
    await sdm.tag(tag);
    return (await sdm.skillRun("npm-build")).goal("npm-build").description;
  };
  expect(await build("v1.0.0", files)).toBe("Published @acme/shop@1.0.0 as latest");

  const byHand = { cwd: gitRepo(files).dir, env: { PATH: process.env.PATH, HOME: tempDir() } };
  const steps =
    "npm install --no-audit; npm version 1.0.0 --allow-same-version --no-git-tag-version; npm publish";
  await promisify(execFile)("sh", ["-ec", steps], byHand);
  const [ours, npms] = sent.map(({ bin, scripts, gypfile, bundleDependencies, readme, packed, dist }) => ({
    ...{ bin, scripts, gypfile, bundleDependencies, readme, packed },
    integrity: dist.integrity,
  }));
  expect(ours).toMatchObject({ bin: { sell: "tools/sell" }, gypfile: true, bundleDependencies: ["inner"] });
  expect(ours).toEqual(npms);

  const link = "mkdir out && for dir in .git/npm-*; do rmdir $dir && ln -s ../out $dir; done";
  expect(await build("v1.0.1", { "package.json": manifest(link) })).toContain("has put a link");
  expect(sent).toHaveLength(2);
}, 240_000);
