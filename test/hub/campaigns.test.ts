import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { join } from "node:path";
import { openMirrors } from "../../src/git/mirrors.js";
import { decideCampaign, isOpen, isRed } from "../../src/hub/campaigns/decide-campaign.js";
import { afterFailure, awaitingChecks, decidePart } from "../../src/hub/campaigns/decide-part.js";
import { lengthsFrom } from "../../src/hub/retention/periods.js";
import { sweep } from "../../src/hub/retention/sweep.js";
import { UNSTARTED } from "../../src/hub/campaigns/tables.js";
import { configure, editModes, makeBuildAware, Secrets } from "../../src/index.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { startMachine } from "../../src/machine/start-machine.js";
import { silentLogger } from "../../src/support/logger.js";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { KEY, testHub } from "../helpers/test-hub.js";

/** A campaign in memory, with a forge whose every move the test makes. It checks each step as it is taken. */
function simulate(rules, ends: string[]) {
  let now = 0;
  const course = { state: "running", rules };
  const repos = ends.map((end) => ({
    end,
    part: { ...UNSTARTED, changedAt: 0 },
    forge: { head: undefined, verdicts: {}, pull: undefined, tasks: new Set(), isTaskOver: false },
  }));
  const parts = () => repos.map(({ part }) => part);

  function advance() {
    const wasChecking = parts().some(({ checks, turn }) => checks === "pending" || turn === "running");
    const { state, admit } = decideCampaign(
      course,
      parts().map((part) => ({ ...part, count: 1 })),
    );
    if (rules.waveSize > 0) expect(admit).toBeLessThanOrEqual(wasChecking ? 0 : rules.waveSize);
    course.state = state;
    for (const part of parts()
      .filter(({ turn }) => turn === "held")
      .slice(0, admit))
      part.turn = "due";
  }

  const standing = ({ pull }) =>
    ({
      open: { state: "pull_request", pullNumber: 1 },
      closed: { state: "closed", checks: null },
      merged: { state: "merged", mergeSha: "merge", ...awaitingChecks(now) },
    })[pull];

  function act(kind, { part, forge }, facts) {
    const verdict = facts.verdict.kind;
    const refresh = () => ({
      ...{ seen: facts.news, refreshedAt: now },
      ...(part.pullNumber && forge.pull !== "open"
        ? standing(forge)
        : forge.head !== part.sha && { sha: forge.head, ...awaitingChecks(now) }),
    });
    if (kind === "start" || (kind === "merge" && part.approvedSha !== part.sha)) {
      expect(course.state).toBe("running");
      if (rules.haltOnRed) expect(parts().filter((one) => isRed(one) && !one.excused)).toEqual([]);
    }
    switch (kind) {
      case "start":
        forge.tasks.add(part.runs + 1);
        return { turn: "running", runs: part.runs + 1, state: "running" };
      case "propose":
        if (rules.buildAware) expect(["passed", "none"]).toContain(verdict);
        forge.pull ??= "open";
        return { since: now, ...standing(forge) };
      case "report":
        expect([rules.buildAware, verdict === "passed", part.reportedSha === part.sha]).toEqual([
          true,
          false,
          false,
        ]);
        return { state: "issue", reportedSha: part.sha };
      case "merge":
        expect(rules.merge === "unchecked" ? ["passed", "none"] : ["passed"]).toContain(verdict);
        expect(now - part.since).toBeGreaterThanOrEqual(10_000);
        if (rules.merge === "manual") expect(part.approvedSha).toBe(part.sha);
        if (forge.pull === "open" && forge.head === part.sha) forge.pull = "merged";
        return refresh();
      case "close":
        if (forge.pull === "open") forge.pull = "closed";
        return forge.pull === "merged" ? standing(forge) : { state: "closed", checks: null };
      default:
        return kind === "trace" ? { seen: facts.news } : refresh();
    }
  }

  /** False if there was nothing to do. With `crash`, the forge has the effect and the hub never hears of it. */
  function look(repo, fault?: "crash" | "refusal") {
    const { part, forge, end } = repo;
    const pushed = end === "changed" ? { branch: "b", base: "main", sha: "first", proposal: {} } : undefined;
    const facts = {
      task: forge.isTaskOver ? { kind: end, pushed } : undefined,
      verdict: { kind: forge.verdicts[part.mergeSha ?? part.sha] ?? "pending", description: "" },
      ...{ news: "", refreshMs: 300_000, isOnForge: true },
    };
    const step = decidePart(course, part, facts, now);
    if (step.kind === "wait") return false;
    if (step.kind === "note") Object.assign(part, step.change);
    else if (fault === "refusal")
      Object.assign(part, afterFailure(part, step.kind, { message: "", mayPass: true }, facts, now));
    else {
      const change = act(step.kind, repo, facts);
      if (!fault) Object.assign(part, change, { failures: 0 });
    }
    if (step.kind === "note" || fault !== "crash") part.changedAt = now;
    advance();
    return true;
  }

  const events = {
    look: (repo) => look(repo),
    crash: (repo) => look(repo, "crash"),
    refusal: (repo) => look(repo, "refusal"),
    settle() {
      for (let rounds = 0; repos.filter((repo) => look(repo)).length > 0; rounds++)
        expect(rounds).toBeLessThan(100);
    },
    endTask({ forge }) {
      forge.isTaskOver = forge.tasks.size > 0;
      if (forge.isTaskOver) forge.head ??= "first";
    },
    ...Object.fromEntries(
      ["passed", "failed", "stopped", "none", "pending"].map((kind) => [
        kind,
        ({ forge }) => (forge.verdicts[forge.pull === "merged" ? "merge" : forge.head] = kind),
      ]),
    ),
    push: ({ forge }) => forge.head && (forge.head += "+"),
    closePull: ({ forge }) => forge.pull === "open" && (forge.pull = "closed"),
    mergePull: ({ forge }) => forge.pull === "open" && (forge.pull = "merged"),
    approve: ({ part }) => part.checks === "passed" && (part.approvedSha = part.sha),
    wait: () => (now += 400_000),
    resume() {
      for (const part of parts().filter(isRed)) part.excused = 1;
      if (course.state === "halted") course.state = "running";
      advance();
    },
  };
  advance();
  return { course, repos, events, parts };
}

test("whatever happens, a campaign merges only what is green, starts each repository once, and comes to an end", () => {
  const rules = fc.record({
    buildAware: fc.boolean(),
    haltOnRed: fc.boolean(),
    waveSize: fc.nat(2),
    merge: fc.constantFrom("manual", "green", "unchecked"),
    checksTimeoutSeconds: fc.constant(600),
  });
  const ends = fc.array(fc.constantFrom("changed", "changed", "changed", "unchanged", "skipped", "failed"), {
    minLength: 1,
    maxLength: 4,
  });
  const often = Array(3).fill(["look", "settle", "endTask", "passed", "wait"]).flat();
  const event = fc.tuple(fc.constantFrom(...often, ...Object.keys(simulate({}, []).events)), fc.nat(3));
  const property = fc.property(
    rules,
    ends,
    fc.array(event, { maxLength: 120, size: "max" }),
    fc.boolean(),
    (given, outcomes, history, closes) => {
      const { course, repos, events, parts } = simulate(given, outcomes);
      for (const [name, index] of history) events[name](repos[index % repos.length]);

      if (closes) course.state = "closing";
      for (let round = 0; round < 5 * repos.length + 2; round++) {
        for (const name of ["endTask", "passed"]) repos.forEach((repo) => events[name](repo));
        for (const name of ["resume", "settle", "wait"]) events[name]();
      }
      expect(repos.filter(({ part, forge }) => forge.tasks.size > 1 || part.turn !== "done")).toEqual([]);
      const open = parts().filter(isOpen);
      expect(
        open.filter(({ state }) => state !== "pull_request" || closes || given.merge !== "manual"),
      ).toEqual([]);
      expect(course.state).toBe(closes ? "closed" : open.length > 0 ? "running" : "done");
    },
  );
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test("outside builds steer the waves, through a halt and a rate limit, with one message and on two hubs", async () => {
  const github = await fakeGitHub();
  const repos = Object.fromEntries(
    ["a", "b", "c", "d"].map((name) => [name, gitRepo({ version: "1\n" }, `acme/${name}`)]),
  );
  for (const [name, repo] of Object.entries(repos)) {
    github.addRepo("acme", name);
    github.repos[`acme/${name}`] = join(repo.dir, ".git");
    github.repo(`acme/${name}`).branches = Object.assign(new Map([["main", ""]]), {
      get: (branch) => repo.git("rev-parse", branch),
    });
  }
  const postgresUrl = await testDatabaseUrl();
  const options = { env: { ...github.env, SDM_ENCRYPTION_KEY: "k".repeat(40) }, postgresUrl };
  const hub = await testHub(options);
  const other = postgresUrl ? await testHub(options) : hub;

  const finished = [];
  const bump = makeBuildAware({
    name: "bump",
    role: "viewer",
    parameters: { token: { declarationType: "secret", uri: Secrets.stored("TOKEN") } },
    transform: (project, { parameters }) => project.addFile("version", `2 ${parameters.token}\n`),
    transformPresentation: () => new editModes.PullRequest("two", "Use 2"),
    onTransformResults: (results) => finished.push(...results.map(({ repoId, kind }) => [repoId.repo, kind])),
  });
  const machine = await assembleMachine(
    configure((sdm) => void sdm.addCodeTransformCommand(bump), { name: "sdm" }),
  );
  await using mirrors = openMirrors(tempDir());
  const running = await startMachine({
    ...{ machine, mirrors, hubUrl: other.url, apiKey: KEY, workspace: "local", policy: "durable" },
    ...{ slots: 2, dataDir: tempDir(), logger: silentLogger },
  });
  await using _machine = { [Symbol.asyncDispose]: () => running.stop({ graceMs: 0 }) };
  await hub.graphql('mutation { setSecret(name: "TOKEN", value: "hunter2-hunter2") { name } }');

  const post = async (path, body, key = KEY) => {
    const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
    return (await fetch(hub.url + path, { method: "POST", headers, body: JSON.stringify(body) })).json();
  };
  const build = (name, status, number = 1) =>
    post("/hooks/build", {
      repo: `acme/${name}`,
      sha: repos[name].git("rev-parse", "two"),
      name: "CI",
      number,
      status,
    });
  const campaign = async () =>
    (
      await other.graphql(
        "{ Campaign { id state parameters parts { state checks problem change { diff } } } }",
      )
    ).Campaign[0];
  const until = (state, ...parts) =>
    eventually(async () => {
      const now = await campaign();
      expect([now.state, ...now.parts.map((part) => `${part.state} ${part.checks ?? ""}`.trim())]).toEqual([
        state,
        ...parts,
      ]);
    });
  const age = () =>
    hub.store.write(({ db }) =>
      db
        .updateTable("campaignPart")
        .set({ since: 1, lookAt: 1 })
        .where("state", "in", ["branch", "pull_request"])
        .execute(),
    );

  const parameters = {
    "targets.owner": "acme",
    "targets.repos": ".*",
    "campaign.waveSize": 2,
    "campaign.haltOnRed": true,
    "campaign.merge": "green",
  };
  expect(await post("/commands/bump", { parameters }, await hub.createKey("reader", "viewer"))).toMatchObject(
    {
      code: 1,
      message: expect.stringContaining("needs the operator role"),
    },
  );
  const { data } = await post("/commands/bump", { parameters });
  expect([data.campaign.waiting, finished]).toEqual([
    2,
    [
      ["a", "changed"],
      ["b", "changed"],
    ],
  ]);
  const { id, ...shown } = await campaign();
  expect(shown.parts[0].change.diff).toContain("-1\n+2 ");
  expect(JSON.stringify([shown, await hub.graphql("{ Task { parameters } }")])).not.toContain("hunter2");

  github.failNext({
    status: 403,
    message: "You have exceeded a secondary rate limit",
    headers: { "retry-after": "1" },
  });
  await build("a", "failed");
  await build("b", "passed");
  await until("halted", "issue failed", "pull_request passed", "waiting", "waiting");
  await age();
  await hub.graphql(`mutation { resumeCampaign(id: "${id}") { id } }`);
  await until("running", "issue failed", "merged pending", "waiting", "waiting");
  const { merge_commit_sha: sha } = github.repo("acme/b").pulls[0];
  await post("/hooks/build", { repo: "acme/b", sha, name: "CI", number: 2, status: "passed" });
  await until("running", "issue failed", "merged passed", "branch pending", "branch pending");

  // One build never ends, and nothing builds the last repository.
  await build("c", "started");
  // A pull request starts the wait for checks anew.
  await eventually(async () => {
    await age();
    const [, , c, d] = (await campaign()).parts;
    expect([c.checks, d.state, d.checks]).toEqual(["timeout", "pull_request", "none"]);
  });
  await until("halted", "issue failed", "merged passed", "issue timeout", "pull_request none");
  expect(await hub.graphql(`mutation { mergeCampaign(id: "${id}") { count } }`)).toEqual({
    mergeCampaign: { count: 0 },
  });
  expect(github.repo("acme/d").pulls).toMatchObject([{ state: "open" }]);
  expect(github.repo("acme/c").issues).toMatchObject([
    { body: expect.stringContaining("Timed out: CI: started") },
  ]);
  const writes = github.requests.filter(({ method, path }) => method !== "GET" && /pulls|issues/.test(path));
  expect(writes.map(({ path }) => path.replace("/repos/acme/", "")).sort()).toEqual([
    "a/issues",
    "b/pulls",
    "b/pulls/1/merge",
    "c/issues",
    "d/pulls",
  ]);

  const { db } = hub.store;
  expect(
    await db.selectFrom("chatMessage").select("body").where("key", "like", "campaign/%").execute(),
  ).toEqual([{ body: expect.stringContaining("is halted: 1 pull request, 2 issues, 1 merged") }]);
  const audited = await db
    .selectFrom("audit")
    .select("action")
    .where("action", "like", "campaign.%")
    .orderBy("id")
    .execute();
  expect(audited.map(({ action }) => action)).toEqual([
    "campaign.start",
    "campaign.resume",
    "campaign.merge",
  ]);

  await hub.graphql(`mutation { closeCampaign(id: "${id}") { id } }`);
  await until("closed", "closed", "merged passed", "closed", "closed");
  const removeOld = async () => {
    for await (const _ of sweep(hub, lengthsFrom({}), Date.now()));
  };
  await removeOld();
  expect(await campaign()).toBeDefined();
  await hub.store.write((tx) => tx.db.updateTable("campaign").set({ updatedAt: 1 }).execute());
  await removeOld();
  expect([await campaign(), await db.selectFrom("campaignChange").select("id").execute()]).toEqual([
    undefined,
    [],
  ]);
  expect(hub.logged.filter((line) => line.includes("campaign"))).toEqual([]);
}, 120_000);
