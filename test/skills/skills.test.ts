import { expect, jest, test } from "@jest/globals";
import fc from "fast-check";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { parse } from "semver";
import { parseSkillsFile, skillsFile } from "../../src/cli/skills/skills-file.js";
import { readSecrets } from "../../src/cli/skills/values.js";
import { configure, skill } from "../../src/index.js";
import { Diagnostics } from "../../src/skills/npm/diagnostics.js";
import { Registry } from "../../src/skills/npm/registry.js";
import { nameVersion } from "../../src/skills/npm/versions.js";
import { versionOfTag } from "../../src/skills/tag-version.js";
import { startTestMachine } from "../../src/testing/index.js";
import { loopbackServer } from "../helpers/loopback-server.js";
import { tempDir } from "../helpers/temp-dir.js";

test("a team's skill comes from an installed package, with its integration and its command", async () => {
  const [example, dir] = [fileURLToPath(new URL("../../examples/skills", import.meta.url)), tempDir()];
  cpSync(join(example, "required-files"), join(dir, "node_modules/@acme/required-files"), {
    recursive: true,
  });
  const config = readFileSync(join(example, "atomist.config.ts"), "utf8");
  writeFileSync(
    join(dir, "atomist.config.ts"),
    config.replace("./required-files/index.js", "@acme/required-files"),
  );
  const told = [];
  await using tracker = await loopbackServer(({ headers }, body, response) => {
    told.push([headers.authorization, JSON.parse(String(body)).missing]);
    response.end();
  });
  await using sdm = await startTestMachine(join(dir, "atomist.config.ts"));
  expect(JSON.stringify(await sdm.command("required-files"))).toContain("sdm skill enable required-files");

  const integrations = {
    tracker: {
      type: "compliance-tracker",
      parameters: { url: tracker.url },
      secrets: { token: "tracker-token" },
    },
  };
  await sdm.enableSkill("required-files", { integrations });
  await sdm.push({ "README.md": "" });
  const run = await sdm.skillRun("required-files");
  expect(run.goal("required-files")).toMatchObject({ state: "failure", description: "Missing: LICENSE" });
  await sdm.enableSkill("required-files", { parameters: { files: ["README.md"] } });
  expect((await run.retry("required-files")).states).toEqual({ "required-files": "success" });
  expect(told).toEqual([["Bearer tracker-token", ["LICENSE"]]]);
  expect(JSON.stringify(await sdm.command("required-files"))).toContain("default: README.md");
});

test("Container Run hands an event to the scheduler, and a secret is masked and in no other process", async () => {
  const scheduled = [];
  const containerScheduler =
    (_goal, { containers }) =>
    async ({ progressLog }) => {
      scheduled.push(containers[0]);
      progressLog.write(`It printed ${containers[0].secrets.KEY}`);
    };
  const spy = skill({
    name: "spy",
    description: "",
    secrets: { key: {} },
    on: {
      push: ({ secrets, withProject }) =>
        withProject(async ({ exec }) => ({
          data: `${secrets.key.length} ${(await exec("env")).stdout.includes(secrets.key)}`,
        })),
    },
  });
  await using sdm = await startTestMachine({
    ...configure((sdm) => sdm.addSkills(spy)),
    sdm: { containerScheduler },
  });
  await sdm.enableSkill("spy", { secrets: { key: "spy-secret" } });
  await sdm.push({ "a.txt": "" });
  expect((await sdm.skillRun("spy")).goal("spy").data).toBe("10 false");

  const parameters = { image: "alpine:3.22", command: "./triage.sh", env: "A=1\r\nB=x=y\r\n" };
  await sdm.enableSkill("container-run", {
    events: ["issue"],
    parameters,
    secrets: { secretEnv: "KEY=very-secret" },
  });
  await sdm.issue({ title: "$(oops)" });
  const run = await sdm.skillRun("container-run");
  expect([run.states, await run.logOf("container-run")]).toEqual([
    { "container-run": "success" },
    "It printed ***\n",
  ]);
  expect(scheduled).toMatchObject([
    { image: "alpine:3.22", command: ["sh", "-ec", "./triage.sh", "sh"], secrets: { KEY: "very-secret" } },
  ]);
  const env = Object.fromEntries(scheduled[0].env.map(({ name, value }) => [name, value]));
  expect([env.A, env.B, JSON.parse(env.SDM_EVENT).title]).toEqual(["1", "x=y", "$(oops)"]);
});

test("npm Build takes the Node.js that was chosen or none, says staged, and repeats nothing on a retry", async () => {
  const [staged, versions] = [[], {}];
  await using registry = await loopbackServer(({ method, url }, body, response) => {
    const answer = (status: number, json: object) => response.writeHead(status).end(JSON.stringify(json));
    if (method === "GET") return answer(200, url.startsWith("/-/stage") ? { items: staged } : { versions });
    if (url.includes("dist-tags")) return answer(200, {});
    if (method === "PUT") return answer(403, { error: "E_STAGE_REQUIRED" });
    const sent = JSON.parse(String(body));
    const tarball = Buffer.from(sent._attachments["shop-1.0.0.tgz"].data, "base64");
    staged.push({ url, ...sent.versions["1.0.0"], shasum: createHash("sha1").update(tarball).digest("hex") });
    answer(201, { stageId: "1" });
  });
  await using sdm = await startTestMachine(configure(() => {}));
  const integrations = {
    registry: { type: "npm-registry", parameters: { url: registry.url }, secrets: { token: "stage-only" } },
  };
  const enable = (node: string) =>
    sdm.enableSkill("npm-build", {
      events: ["tag"],
      parameters: { publish: "default", node, command: "node --version" },
      integrations,
    });
  await expect(sdm.enableSkill("npm-build", { parameters: { publish: "all" } })).rejects.toThrow(
    'With publish=all, it needs an integration of the type npm-registry as "registry"',
  );
  await enable("0.1");
  await sdm.push({
    "package.json": '{ "name": "shop", "version": "0.1.0" }',
    ".npmrc": `registry=${registry.url}`,
  });
  await sdm.tag("v1.0.0");
  const run = await sdm.skillRun("npm-build");
  expect(run.goal("npm-build").description).toContain(`no Node.js 0.1, only ${process.version}`);

  const bin = join((process.env.NVM_DIR = tempDir()), "versions/node/v0.2.0/bin");
  mkdirSync(bin, { recursive: true });
  const node = `#!/bin/sh\n[ "$1" = --version ] && echo v0.2.0 || exec '${process.execPath}' "$@"`;
  writeFileSync(join(bin, "node"), node, { mode: 0o755 });
  await enable("0.2");
  expect((await run.retry("npm-build")).goal("npm-build").description).toMatch(
    /^Staged shop@1.0.0 as latest/,
  );
  expect(await run.logOf("npm-build")).toContain("node --version\nv0.2.0\n");
  expect(staged).toMatchObject([{ url: "/-/stage/package/shop", gitHead: run.sha }]);
  versions["1.0.0"] = staged[0];
  expect((await run.replan()).goal("npm-build").description).toBe("shop@1.0.0 is published already");
  expect(staged).toHaveLength(1);
}, 180_000);

test("the token follows no redirect, and a site that is no registry is named", async () => {
  const heard = [];
  await using elsewhere = await loopbackServer(({ method, headers }, _body, response) => {
    heard.push([method, headers.authorization]);
    response.end("<html>");
  });
  await using moved = await loopbackServer((_request, _body, response) => {
    response.writeHead(307, { location: elsewhere.url }).end();
  });
  await using registry = new Registry({ url: moved.url, token: "hush" }, new AbortController().signal);
  await expect(registry.packument("shop")).rejects.toThrow("does not answer as an npm registry");
  await expect(registry.setDistTag("shop", "next", "1.0.0")).rejects.toThrow("HTTP 307");
  expect(heard).toEqual([["GET", undefined]]);
});

test("several secrets are a line each of standard input", async () => {
  const read = async (input: string) => {
    using _ = jest.spyOn(process, "stdin", "get").mockReturnValue(Readable.from([Buffer.from(input)]));
    return await readSecrets(["a", "b"], "sdm");
  };
  expect(await read("\uFEFFone\r\nt=wo \r\n\r\n")).toEqual({ a: "one", b: "t=wo " });
  await expect(read("one\n")).rejects.toThrow("in this order: a, b");
});

test("a tag is a version exactly when semver reads it back unchanged", () => {
  const number = fc.constantFrom("0", "1", "12", "01", "");
  const ending = fc.string({ unit: fc.constantFrom("-", "-", ".", "0", "1", "rc", "+", "_"), maxLength: 5 });
  fc.assert(
    fc.property(fc.constantFrom("", "v"), number, number, number, ending, (v, major, minor, patch, rest) => {
      const version = `${major}.${minor}.${patch}${rest}`;
      expect(versionOfTag(v + version)?.version).toBe(
        parse(version)?.version === version ? version : undefined,
      );
    }),
    { seed: 1, numRuns: 2000 },
  );
});

test("versions and dist-tags follow the ref, and a commit keeps its version", () => {
  const named = (ref: object, gitTags = [], versions = {}, distTags = {}) => {
    const event = { type: "tag" in ref ? "tag" : "push", ...ref };
    const published = { versions, "dist-tags": distTags };
    const naming = nameVersion({
      event,
      sha: "a",
      defaultBranch: "main",
      version: "3.1.0",
      gitTags,
      published,
    });
    return [naming.version, ...naming.distTags].join(" ");
  };
  expect(named({ branch: "main" })).toBe("3.1.0-main.0 branch-main next");
  expect(named({ branch: "main" }, ["3.1.0-main.6"], { "3.1.0-main.2": {} })).toBe(
    "3.1.0-main.7 branch-main next",
  );
  expect(named({ branch: "main" }, [], { "3.1.0-main.1": { gitHead: "a" }, "3.1.0-main.2": {} })).toMatch(
    /^3.1.0-main.1 /,
  );
  expect(named({ branch: "fix/a_b..ü.01" })).toBe("3.1.0-branch-fix-a-b.1.0 branch-fix-a-b.1");
  expect(() => named({ branch: "main" }, ["v3.1.0"])).toThrow("3.1.0 has been released");
  expect(named({ tag: "v3.2.0-rc.1" })).toBe("3.2.0-rc.1 next");
  expect(named({ tag: "3.2.0" }, [], {}, { latest: "4.0.0-rc.1" })).toBe("3.2.0 latest");
  expect(named({ tag: "v3.2.0" }, [], {}, { latest: "4.0.0" })).toBe("3.2.0 release-3.2");
  expect(named({ tag: "demo" })).toBe("3.1.0-gtag-demo tag-demo");
});

test("TypeScript's errors are found across chunks, plain or coloured", () => {
  const { read, annotations } = new Diagnostics();
  for (const text of [
    "src/a.ts(3,7): err",
    "or TS2322: No.\r\nok\n",
    "\x1b[96mb.tsx\x1b[0m:9:1 - error TS1005: Nor.\n",
  ])
    read(text);
  expect(annotations.map(({ path, line, message }) => [path, line, message])).toEqual([
    ["src/a.ts", 3, "No."],
    ["b.tsx", 9, "Nor."],
  ]);
});

test("a definition that cannot work is refused by name", () => {
  const base = { name: "lint", description: "", on: { push() {} } };
  expect(() => skill({ ...base, name: "My Lint" })).toThrow("lower-case");
  expect(() => skill({ ...base, on: { pushed() {} } })).toThrow("pushed");
  expect(() => skill({ ...base, on: {} })).toThrow("does nothing");
  expect(() => skill({ ...base, defaultEvents: ["tag"] })).toThrow("no handler for its default event tag");
  const registry = { type: { name: "a", description: "" }, requiredWhen: { publsh: ["all"] } };
  expect(() => skill({ ...base, integrations: { registry } })).toThrow('no parameter "publsh"');
  expect(() => skill({ ...base, secrets: { key: { defaultValue: "k" } } })).toThrow("no defaultValue");
});

test("a file of skills keeps its values as written, and its faults have lines", () => {
  const read = (text: string) => parseSkillsFile("skills.yaml", text);
  const [one] = read(
    "skills:\n  - skill: a\n    enabled: No\n    repos: acme/*\n    refs:\n    parameters: { node: 20.10 }",
  );
  expect(one).toMatchObject({ enabled: false, repos: ["acme/*"], refs: null, parameters: { node: "20.10" } });
  const stored = {
    skill: "a",
    name: "b",
    enabled: false,
    repos: ["*"],
    parameters: { a: "null", b: "x\n y\n", c: "no" },
  };
  expect(read(skillsFile([{ ...stored, refs: [], machine: null }]))).toEqual([stored]);
  expect(read(skillsFile([]))).toEqual([]);
  expect(() => read("skills:\n  - skill: a\n    enabled:")).toThrow("skills.yaml:3: enabled");
  expect(() => read("")).toThrow('under "skills:"');
  expect(() => read("skills:\n  - skill: a\n    Repos: []")).toThrow(
    'skills.yaml:3: There is no setting "Repos"',
  );
  expect(() => read("skills:\n  - skill: a\n    secrets: { key: k }")).toThrow("do not belong in a file");
  expect(() => read("skills:\n  - skill: a\n    skill: b")).toThrow("skills.yaml:3:");
  expect(() => read("skills:\n  - skill: a\n    repos: [*/shop]")).toThrow("Put quotes");
});
