import { expect, test } from "@jest/globals";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { goalsOf, reaches } from "../helpers/goal-states.js";
import { configFile, joinHub, SECRET, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { postWebhook, pushBody } from "../helpers/webhooks.js";

const live = async (hub) => {
  const { Deployment } = await hub.graphql("{ Deployment(live: true) { environment sha } }");
  return Object.fromEntries(Deployment.map(({ environment, sha }) => [environment, sha]));
};

test("20 racing deploys never overlap and end on the newest commit, which only a rollback or a reset undoes", async () => {
  const repo = gitRepo({ file: "0" });
  const commits = [repo.head(), ...Array.from({ length: 20 }, () => repo.commit())];
  await using github = await fakeGitHub({ repos: { "acme/shop": repo.dir } });
  const record = join(tempDir(), "record");
  const config = configFile(`
    import { configure, script } from "open-sdm";
    const deploy = script("deploy", 'echo "in $SDM_SHA" >> "$RECORD"; git status > /dev/null; echo "out $SDM_SHA" >> "$RECORD"', {
      environment: "production", deploys: true, lock: "shop/production", env: { RECORD: ${JSON.stringify(record)} },
    });
    export const configuration = configure((sdm) => {
      sdm.addDeploymentListener(({ deployment }) => console.log("LIVE", deployment.sha));
      return { deploy: { goals: deploy } };
    }, { name: "deployer", version: "1" });
  `);
  const hub = await startSdm(["hub"], { env: { ...github.env, SDM_DATABASE_URL: await testDatabaseUrl() } });
  const machines = await Promise.all([joinHub(hub.url, config), joinHub(hub.url, config)]);
  const push = (before, after) =>
    postWebhook(hub.url, { event: "push", secret: SECRET, body: pushBody({ before, after }) });
  for (const index of [2, 1, 3, 7, 5, 4, 6, 12, 8, 11, 9, 10, 15, 20, 13, 14, 19, 16, 18, 17])
    await push(commits[index - 1], commits[index]);
  await eventually(async () => {
    const { SdmGoal } = await hub.graphql("{ SdmGoal(state: [success, skipped]) { id } }");
    expect(SdmGoal).toHaveLength(20);
    expect((await hub.graphql("{ SdmGoalSet(pending: [true]) { id } }")).SdmGoalSet).toEqual([]);
  });

  const lines = readFileSync(record, "utf8").trim().split("\n");
  const deployed = lines
    .filter((line) => line.startsWith("in"))
    .map((line) => commits.indexOf(line.slice(3)));
  expect(lines).toEqual(deployed.flatMap((index) => [`in ${commits[index]}`, `out ${commits[index]}`]));
  expect(deployed).toEqual(deployed.toSorted((a, b) => a - b));
  expect(await live(hub)).toEqual({ production: commits[20] });
  await eventually(() =>
    expect(machines.map(({ output }) => output.stdout).join()).toContain(`LIVE ${commits[20]}`),
  );

  const [{ sha: late }] = (await hub.graphql("{ SdmGoal(state: [skipped]) { sha } }")).SdmGoal;
  const old = `acme/shop@${late}`;
  expect(await hub.cli("retry", old, "deploy")).toMatchObject({ code: 0, stderr: "" });
  expect((await reaches(hub, late, { deploy: "skipped" })).deploy.description).toContain("sdm rollback");
  expect((await hub.cli("rollback", old, "deploy")).code).toBe(0);
  await reaches(hub, late, { deploy: "success" });
  expect((await hub.cli("deployments")).stdout).toContain(`production   acme/shop@${late.slice(0, 7)}`);
  expect((await hub.cli("audit")).stdout).toMatch(/goal.rollback +deploy of acme\/shop/);

  repo.git("reset", "-q", "--hard", commits[0]);
  const rewritten = repo.commit({ file: "rewritten" });
  await push(commits[20], rewritten);
  await reaches(hub, rewritten, { deploy: "success" });
}, 120_000);

test("the example deploys a real server, verifies it, promotes it, and undeploys it with its branch", async () => {
  const deploys = tempDir();
  const config = fileURLToPath(new URL("../../examples/deploy/atomist.config.ts", import.meta.url));
  const hub = await startSdm(["start", "--config", config], {
    env: { DEPLOY_DIR: deploys, SDM_DATABASE_URL: await testDatabaseUrl() },
  });
  const repo = gitRepo({ "README.md": "A server" });
  await hub.cli("watch", repo.dir);
  const answerOf = async (goal) => (await fetch(goal.externalUrls[0].url)).text();
  try {
    const server =
      'require("http").createServer((_, answer) => answer.end(process.env.COMMIT)).listen(process.env.PORT, "127.0.0.1");';
    const release = repo.commit({ "server.js": server });
    await reaches(hub, release, {
      "verify-staging": "success",
      "deploy-production": "waiting_for_pre_approval",
    });
    await hub.cli("approve", "acme/shop@main", "deploy-production");
    const goals = await reaches(hub, release, { "verify-production": "success" });
    expect(await answerOf(goals["deploy-production"])).toBe(release);

    repo.git("checkout", "-q", "--detach");
    const draft = repo.commit({ "README.md": "A better server" });
    repo.git("branch", "feat/größe");
    await reaches(hub, draft, { "verify-preview": "success" });
    expect(await live(hub)).toEqual({ staging: release, production: release, "preview/feat/größe": draft });
    repo.git("branch", "-qD", "feat/größe");
    await eventually(async () => expect(await live(hub)).toEqual({ staging: release, production: release }));
    await eventually(async () =>
      expect(answerOf((await goalsOf(hub, draft))["deploy-preview"])).rejects.toThrow(),
    );
  } finally {
    for (const place of readdirSync(deploys))
      process.kill(JSON.parse(readFileSync(join(deploys, place, "server.json"), "utf8")).pid);
  }
});
