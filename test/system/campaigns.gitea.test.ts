import { beforeAll, expect, test } from "@jest/globals";
import { setTimeout as pause } from "node:timers/promises";
import { eachRepo } from "../../src/machine/fleet/each-repo.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo, type Files } from "../helpers/git-repo.js";
import { testGitea } from "../helpers/gitea.js";
import { configFile, SECRET, spawnProgram, startSdm } from "../helpers/sdm-process.js";

const gitea = testGitea();
const config = `
import { configure, goal, hasFile, makeBuildAware, ToDefaultBranch } from "open-sdm";
import { bumpDependency } from "open-sdm/packs/node";
const details = { safeToRepeat: true };
const pass = goal({ ...details, uniqueName: "lint" }, () => {});
const fail = goal({ ...details, uniqueName: "test", secrets: ["TOKEN"] }, ({ progressLog, secrets }) => {
  progressLog.write("pad is not a function, with " + secrets.TOKEN + "\\n\`\`\`\\n@everyone");
  return { code: 1 };
});
const deploy = goal({ ...details, uniqueName: "deploy", environment: "production", deploys: true }, () => {});
export const configuration = configure((sdm) => {
  sdm.addCodeTransformCommand(makeBuildAware(bumpDependency));
  return {
    lint: { goals: pass },
    test: { test: hasFile("broken"), goals: fail },
    ship: { test: ToDefaultBranch, goals: deploy },
  };
});`;
const BRANCH = "bump-left-pad-1.3.0";
const manifest = '{\n  "dependencies": { "left-pad": "^1.0.0" }\n}\n';
const numbered = (prefix: string, count: number) =>
  Array.from({ length: count }, (_, index) => `${prefix}-${10 + index}`);
const all = <T>(items: string[], visit: (item: string) => Promise<T>) =>
  eachRepo(items, { concurrency: 4, signal: new AbortController().signal }, visit);

let hub: Awaited<ReturnType<typeof startSdm>>;
beforeAll(async () => {
  hub = await startSdm(["start", "--config", configFile(config), "--slots", "4"], { env: gitea.env });
  await hub.graphql('mutation { setSecret(name: "TOKEN", value: "hunter2-hunter2") { name } }');
});

const source = (files: Files = {}) => gitRepo({ "package.json": manifest, ...files });

async function publish(owner: string, name: string, from: { dir: string }, ...refs: string[]) {
  const branch = refs[0].split(":").at(-1);
  await gitea.call("POST", `/orgs/${owner}/repos`, { name, private: true, default_branch: branch });
  const pushed = await spawnProgram("git", ["push", "-q", gitea.pushUrl({ owner, name }), ...refs], {
    cwd: from.dir,
  }).exited;
  expect(pushed).toMatchObject({ code: 0 });
}

/** Waits until the newest campaign's parts, by repository, pass the check. */
const untilParts = (check: (parts) => void) =>
  eventually(async () => {
    await pause(500);
    const { Campaign } = await hub.graphql(
      "{ Campaign(first: 1) { parts { repo { name } state checks detail problem environments } } }",
    );
    const parts = Object.fromEntries(Campaign[0].parts.map((part) => [part.repo.name, part]));
    check(parts);
    return parts;
  }, 240_000);
const statesOf = (parts) => Object.fromEntries(Object.keys(parts).map((name) => [name, parts[name].state]));
const each = (names: string[], state: string) => Object.fromEntries(names.map((name) => [name, state]));

// Seven are awkward, and the rest plain.
const REPOSITORIES = process.env.TEST_ALL ? 30 : 10;

test("a campaign over many repositories is killed halfway, and does everything once", async () => {
  const org = await gitea.createOrg();
  const red = numbered("red", Math.floor(REPOSITORIES / 7));
  const plain = numbered("app", REPOSITORIES - 7 - red.length);
  const [usual, broken, withModule, helped] = [source(), source({ broken: "" }), source(), source()];
  withModule.git("update-index", "--add", "--cacheinfo", `160000,${usual.head()},vendor`);
  withModule.git("commit", "-qm", "Add a submodule");
  helped.git("checkout", "-qb", BRANCH);
  const personsCommit = helped.commit({ "NOTES.md": "Mind the padding" });
  const windows = `\ufeff${manifest.replaceAll("\n", "\r\n")}`;
  await all(plain, (name) => publish(org, name, usual, "main"));
  await all(red, (name) => publish(org, name, broken, "main"));
  await Promise.all([
    gitea.createRepo(org, "empty"),
    publish(org, "archived", usual, "main").then(() =>
      gitea.call("PATCH", `/repos/${org}/archived`, { archived: true }),
    ),
    publish(org, "trunk", usual, "main:trunk"),
    publish(org, "windows", source({ "package.json": windows }), "main"),
    publish(org, "without", source({ "package.json": "{}" }), "main"),
    publish(org, "submodule", withModule, "main"),
    publish(org, "helped", helped, "main", BRANCH),
  ]);
  await gitea.createHook(org, { url: `${hub.url}/webhooks/gitea`, secret: SECRET });
  const green = [...plain, "trunk", "windows", "submodule", "helped"];

  const command = [
    "transform",
    "bump-dependency",
    "package=left-pad",
    "version=1.3.0",
    "--hub",
    "--org",
    org,
  ];
  const parameters = {
    package: "left-pad",
    version: "1.3.0",
    "targets.owner": org,
    "targets.repos": ".*",
    "campaign.merge": "green",
  };
  await hub.graphql(
    'mutation ($parameters: JSON) { runCommand(name: "bump-dependency", parameters: $parameters) { id } }',
    { parameters },
  );
  const before = await untilParts((parts) =>
    expect(Object.values(statesOf(parts))).toContain("pull_request"),
  );
  await hub.stop("SIGKILL");
  expect(
    Object.values(statesOf(before)).filter((state) => ["waiting", "running", "branch"].includes(state)),
  ).not.toEqual([]);
  hub = await hub.restart();

  const ends = {
    ...each(green, "live"),
    ...each(red, "issue"),
    ...each(["empty", "archived"], "skipped"),
    without: "unchanged",
  };
  const parts = await untilParts((now) => expect(statesOf(now)).toEqual(ends));
  expect([parts.empty.detail, parts.archived.detail, parts.trunk.environments]).toEqual([
    "it has no commits",
    "it is archived",
    ["production"],
  ]);

  const again = JSON.parse(
    (await hub.cli(...command, "--match", "^(app-10|red-10|helped)$", "--json")).stdout,
  );
  expect(again.data.summary).toEqual({ changed: 0, unchanged: 3, skipped: 0, failed: 0 });
  const { stdout } = await hub.cli("campaign", "status", "bump-dependency");
  expect(stdout).toContain(`${again.data.campaign.id} is running: ${red.length} issue`);
  expect(stdout).toContain(`, ${green.length} live, 2 skipped, 1 unchanged`);

  await all([...green, ...red], async (name) => {
    const repo = `/repos/${org}/${name}`;
    const made = await gitea.call("GET", `${repo}/issues?state=all`);
    const commits = await gitea.call(
      "GET",
      `${repo}/commits?sha=${BRANCH}&stat=false&files=false&verification=false`,
    );
    expect([name, made.map(({ pull_request }) => (pull_request?.merged ? "merged" : "issue"))]).toEqual([
      name,
      [green.includes(name) ? "merged" : "issue"],
    ]);
    expect(commits.filter(({ commit }) => commit.message.includes("Sdm-Transform"))).toHaveLength(1);
    if (name === "helped") expect(commits.map(({ sha }) => sha)).toContain(personsCommit);
    if (green.includes(name)) return;
    expect(made[0].body).toMatch(/\n````\n# test\n.*pad is not a function.*\n```\n@everyone\n````\n/s);
    expect(made[0].body).not.toContain("hunter2");
  });
  const file = (name, path) => gitea.call("GET", `/repos/${org}/${name}/contents/${path}`);
  expect(Buffer.from((await file("windows", "package.json")).content, "base64").toString()).toBe(
    windows.replace("1.0.0", "1.3.0"),
  );
  expect(await file("submodule", "vendor")).toMatchObject({ type: "submodule" });
}, 500_000);

test("with no webhooks, it notices what people do on the forge, and closes without losing their work", async () => {
  const org = await gitea.createOrg();
  const [usual, broken] = [source(), source({ broken: "" })];
  await all(["closed", "left", "merged", "pushed", "mended"], (name) =>
    publish(org, name, name === "mended" ? broken : usual, "main"),
  );
  const branch = "bump-left-pad-1.2.0";
  const started = await hub.cli(
    "transform",
    "bump-dependency",
    "package=left-pad",
    "version=1.2.0",
    "--hub",
    "--org",
    org,
    "--json",
  );
  const { id } = JSON.parse(started.stdout).data.campaign;
  const proposed = { ...each(["closed", "left", "merged", "pushed"], "pull_request"), mended: "issue" };
  await untilParts((parts) => expect(statesOf(parts)).toEqual(proposed));

  const call = (method, path, body?) => gitea.call(method, `/repos/${org}/${path}`, body);
  await call("PATCH", "closed/pulls/1", { state: "closed" });
  await eventually(() =>
    call("POST", "merged/pulls/1/merge", { Do: "squash", delete_branch_after_merge: true }),
  );
  await call("POST", "pushed/contents/broken", { branch, content: "eA==" });
  await call("DELETE", "mended/contents/broken", { branch, sha: broken.git("rev-parse", "HEAD:broken") });

  // The hub still takes all four for green.
  expect((await hub.cli("campaign", "merge", id)).stdout).toContain("Merging 4 pull requests");
  await untilParts((parts) =>
    expect(parts).toMatchObject({
      closed: { state: "closed" },
      left: { state: "live" },
      merged: { state: "live" },
      pushed: { state: "pull_request", checks: "failed" },
    }),
  );
  await hub.cli("campaign", "resume", id);
  await untilParts(({ mended }) => expect(mended).toMatchObject({ state: "pull_request", checks: "passed" }));
  expect(await call("GET", "mended/issues/1/comments")).toMatchObject([
    { body: expect.stringContaining("#2") },
  ]);

  await hub.cli("campaign", "close", id, "--delete-branches");
  await untilParts((parts) => expect(statesOf(parts)).toMatchObject(each(["mended", "pushed"], "closed")));
  expect(await call("GET", "pushed/pulls/1")).toMatchObject({ state: "closed", merged: false });
  expect(await call("GET", `pushed/branches/${branch}`)).toMatchObject({ name: branch });
}, 300_000);
