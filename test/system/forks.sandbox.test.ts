import { expect, test } from "@jest/globals";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { goalsOf, reaches } from "../helpers/goal-states.js";
import { configFile, KEY, sdm, SECRET, startSdm } from "../helpers/sdm-process.js";
import { postWebhook, pullRequestBody } from "../helpers/webhooks.js";

test("a fork's branch named main runs only confined goals, once its commit is approved", async () => {
  const config = configFile(`
    import { AutoCodeInspection, configure, container, doWithProject, goal, isPullRequest, script, spawnLog, ToDefaultBranch } from "open-sdm";
    const comments = [{ severity: "warn", category: "style", detail: "Terse", sourceLocation: { path: "theirs", lineFrom1: 1 } }];
    const refuse = async () => { throw new Error("A fork reached the store"); };
    const cache = { store: { put: refuse, retrieve: refuse, remove: refuse } };
    const volumes = [{ name: "host", hostPath: { path: "/made-up" } }];
    export const configuration = configure(() => ({
      release: { test: [isPullRequest(), ToDefaultBranch], goals: script("release", "true", { sandbox: true }) },
      review: { test: isPullRequest(), goals: [[
        script("test", 'test -f theirs && test "$SDM_BRANCH" = pull/1', { sandbox: true }),
        script("open", "true"),
        goal({ uniqueName: "quiet", sandbox: true }, doWithProject(({ project }) =>
          spawnLog("sh", ["-c", 'test "$HOME" = /sandbox/home'], { cwd: project.baseDir, log: { write() {} } }))),
        script("saves", "true", { sandbox: true, output: [{ classifier: "all", pattern: { globPattern: "theirs" } }] }),
        goal({ uniqueName: "token", sandbox: true }, async ({ credentials }) => void (await credentials.token())),
        container("mounts", { containers: [{ name: "main", image: "none" }], volumes }),
        new AutoCodeInspection({ uniqueName: "lint", sandbox: true }).with({ name: "style", inspection: () => ({ comments }) }),
      ]] },
    }), { name: "sdm", sdm: { cache } });`);
  const origin = gitRepo({ a: "" });
  const base = { branch: "main", sha: origin.head() };
  const head = { branch: "main", sha: origin.commit({ theirs: "" }, "Trust me [skip ci]") };
  origin.git("update-ref", "refs/pull/1/head", head.sha);
  origin.git("reset", "-q", "--hard", base.sha);
  const github = await fakeGitHub({ repos: { "acme/shop": origin.dir } });
  github.addRepo("acme", "shop", { id: 1, size: 1 });
  const hub = await startSdm(["start", "--config", config], { env: { SDM_GITHUB_URL: github.url } });
  const asAdmin = { env: { SDM_HUB_URL: hub.url, SDM_API_KEY: KEY }, input: github.app.privateKey };
  expect(
    await sdm(["connect", "github", "--url", github.url, "--app-id", github.app.id], asAdmin),
  ).toMatchObject({ code: 0 });

  const body = pullRequestBody({ head, base, headRepo: { id: 2, owner: "ada", name: "shop" } });
  await postWebhook(hub.url, { secret: SECRET, event: "pull_request", body });
  const runOf = (name: string) => github.repo("acme/shop").runs.findLast((run) => run.name === name);
  await eventually(() => expect(runOf("sdm").output.title).toContain("approve"));
  expect((await hub.cli("status")).stdout).toContain(`sdm approve acme/shop@${head.sha}`);
  expect(await hub.cli("approve", `acme/shop@${head.sha.slice(0, 7)}`)).toMatchObject({ code: 2 });
  expect(await hub.cli("approve", `acme/shop@${head.sha}`)).toMatchObject({ code: 0 });

  await reaches(hub, head.sha, {
    test: "success",
    open: "skipped",
    quiet: "success",
    saves: "success",
    token: "failure",
    mounts: "skipped",
    lint: "success",
  });
  expect((await goalsOf(hub, head.sha)).token.description).toContain("gets no token");
  await eventually(() =>
    expect(runOf("sdm/lint (pull request)").annotations).toMatchObject([
      { path: "theirs", message: "Terse" },
    ]),
  );
}, 60_000);
