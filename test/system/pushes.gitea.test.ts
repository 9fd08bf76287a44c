import { expect, test } from "@jest/globals";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { testGitea } from "../helpers/gitea.js";
import { goalsOf, reaches } from "../helpers/goal-states.js";
import { configFile, SECRET, startSdm } from "../helpers/sdm-process.js";

const gitea = testGitea();

/** A hub and a machine with these goal sets, and a repository on Gitea whose webhooks go to them. */
async function connected(goalSets) {
  const config = configFile(`
    import { Autofix, configure, hasFile, isMaterialChange, isPullRequest, isTag, script, ToDefaultBranch } from "open-sdm";
    const trim = { name: "Trim", transform: async (project) => void (await (await project.findFile("notes.txt")).replace(/ +$/gm, "")) };
    export const configuration = configure(() => (${goalSets}), { name: "sdm" });
  `);
  const hub = await startSdm(["start", "--config", config], { env: gitea.env });
  const org = await gitea.createOrg();
  await gitea.createHook(org, { url: `${hub.url}/webhooks/gitea`, secret: SECRET });
  const [remote, clone] = [await gitea.createRepo(org), gitRepo()];
  return {
    hub,
    remote,
    clone,
    push: (...refs) => clone.git("push", "-q", gitea.pushUrl(remote), ...refs),
    shows: (sha, expected) =>
      eventually(async () => {
        const statuses = await gitea.statuses(remote, sha);
        const sdm = Object.values(expected).includes("failure") ? "failure" : "success";
        expect(Object.fromEntries(statuses.map(({ context, state }) => [context, state]))).toEqual({
          sdm,
          ...expected,
        });
      }),
  };
}

test("a git push runs a real npm test in a working copy, and the statuses appear on the commit", async () => {
  const { hub, remote, clone, push, shows } = await connected(`{
    node: { test: hasFile("package.json"), goals: [script("test", "npm test"), script("pack", "npm pack --dry-run")] },
    api: { test: isMaterialChange({ globs: ["api/**"] }), goals: script("api", 'git branch --show-current | grep -Fx "$SDM_BRANCH"') },
    release: { test: isTag("v*"), goals: script("release", 'test "$(git describe)" = "$SDM_TAG"') },
  }`);
  const manifest = JSON.stringify({ name: "shop", version: "1.0.0", scripts: { test: "node sum.js" } });
  const good = clone.commit({
    "package.json": manifest,
    "sum.js": 'require("assert").equal(1 + 1, 2)',
    "api/a": "",
  });
  push("main");
  await shows(good, { "sdm/test": "success", "sdm/pack": "success", "sdm/api": "success" });

  clone.git("tag", "-a", "v1.0.0", "-m", "Release");
  push("v1.0.0");
  await shows(good, {
    "sdm/test": "success",
    "sdm/pack": "success",
    "sdm/api": "success",
    "sdm/release (tag)": "success",
  });

  // Gitea lists the last five commits, so only git knows of the change to api/.
  clone.git("checkout", "-qb", "feat/größe#12+50%");
  clone.commit({ "api/a": "changed" });
  for (let index = 0; index < 8; index++) clone.commit({ other: `${index}` });
  const bad = clone.commit({ "sum.js": 'require("assert").equal(1 + 1, 3)' });
  await gitea.call("PATCH", `/repos/${remote.owner}/shop`, { name: "Store" });
  remote.name = "Store";
  push("HEAD");
  await shows(bad, { "sdm/test": "failure", "sdm/pack": "error", "sdm/api": "success" });
  expect((await hub.cli("logs", `${remote.owner}/Store@${bad}`, "test")).stdout).toContain("2 == 3");
  expect(await hub.graphql("{ Repo { name } SdmGoalSet { id } }")).toMatchObject({
    Repo: [{ name: "Store" }],
    SdmGoalSet: { length: 3 },
  });
  expect(hub.output.stderr).not.toContain(gitea.token);
}, 120_000);

test("an autofix pushes one commit, and the new commit's goals run", async () => {
  const { hub, remote, clone, push, shows } = await connected(`{
    all: { goals: [new Autofix().with(trim), script("check", "! grep ' $' notes.txt")] },
  }`);
  const untidy = clone.commit({ "notes.txt": "a line  \n" });
  push("main");
  await reaches(hub, untidy, { autofix: "stopped", check: "skipped" });
  const history = () => gitea.call("GET", `/repos/${remote.owner}/shop/commits`);
  const [fix] = await history();
  await shows(fix.sha, { "sdm/autofix": "success", "sdm/check": "success" });
  expect((await history()).map(({ commit }) => commit.message.split("\n")[0])).toEqual([
    "Autofix: Trim",
    "Change things",
  ]);
}, 120_000);

test("an autofix can open a pull request instead, once, and that gets goals of its own", async () => {
  const { hub, remote, clone, push, shows } = await connected(`{
    fix: { test: ToDefaultBranch, goals: new Autofix({ transformPresentation: () => ({ branch: "tidy", title: "Tidy up" }) }).with(trim) },
    review: { test: isPullRequest(), goals: script("check", "! grep ' $' notes.txt") },
  }`);
  const first = clone.commit({ "notes.txt": "a line  \n" });
  push("main");
  await reaches(hub, first, { autofix: "success" });
  const second = clone.commit({ other: "" });
  push("main");
  await reaches(hub, second, { autofix: "success" });
  const pulls = await gitea.call("GET", `/repos/${remote.owner}/shop/pulls`);
  expect(pulls).toMatchObject([{ title: "Tidy up", head: { ref: "tidy" }, base: { ref: "main" } }]);
  await shows(pulls[0].head.sha, { "sdm/check (pull request)": "success" });
  expect((await goalsOf(hub, second)).autofix.description).toContain("Left tidy alone");
}, 120_000);
