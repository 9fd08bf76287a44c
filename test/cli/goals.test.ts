import { afterAll, beforeAll, expect, jest, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { approve, retry } from "../../src/cli/goals/actions.js";
import { logs } from "../../src/cli/goals/logs.js";
import { replan } from "../../src/cli/goals/replan.js";
import { status } from "../../src/cli/goals/status.js";
import { setsAtRest } from "../../src/cli/goals/wait.js";
import { describeLocalPush } from "../../src/cli/local/local-push.js";
import { findTarget } from "../../src/cli/remote/target.js";
import { listRepos } from "../../src/cli/repos/list.js";
import { watch } from "../../src/cli/repos/watch.js";
import { why } from "../../src/cli/why/why.js";
import { pretendPullRequest } from "../../src/hub/pushes/pretend-push.js";
import { anySatisfied, AnyPush, configure, isBranch, isPullRequest, script } from "../../src/index.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import {
  FindSetsDocument,
  OpenPullRequestsDocument,
  PushRefDocument,
} from "../../src/protocol/generated/cli.js";
import { startThrowaway } from "../../src/testing/throwaway.js";
import { gitRepo } from "../helpers/git-repo.js";
import { sdm as cli } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

// One story, in order: a repository that had its commits before the hub knew of it.
const repo = gitRepo({ a: "1" }, "my work/shop");
const [parent, sha] = [repo.head(), repo.commit({ a: "2" })];
repo.git("branch", "topic");
const mended = join(tempDir(), "mended");
let sdm;

beforeAll(async () => {
  const checks = ["lint", "unit", "e2e"].map((name) =>
    script(name, name === "lint" ? "echo tidy" : `echo ${name} ran; test -e '${mended}'`),
  );
  const once = ["one", "two"].map((name) => script(name, "false", { retry: false }));
  const goals = [checks, script("deploy", "true", { preApproval: true })];
  const machine = await assembleMachine(
    configure(() => ({
      all: { test: anySatisfied(isPullRequest(), AnyPush), goals },
      once: { test: isBranch(/^once$/), goals: [once] },
    })),
  );
  sdm = await startThrowaway(machine, { slots: 4, local: { canPush: false } });
  Object.assign(process.env, { SDM_HUB_URL: sdm.address.hubUrl, SDM_API_KEY: sdm.address.apiKey });
});
afterAll(() => sdm[Symbol.asyncDispose]());

async function printedBy(command: () => Promise<void>) {
  let text = "";
  const spies = [process.stdout, process.stderr].map((stream) =>
    jest.spyOn(stream, "write").mockImplementation((chunk) => Boolean((text += chunk))),
  );
  try {
    await command();
    return text;
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

const waitHere = (...args: string[]) => cli(["status", ".", "--wait", ...args], { cwd: repo.dir });

test("a branch that has had no push is planned by replan, as a push of its last commit", async () => {
  await printedBy(() => watch(repo.dir, {}));
  expect(await printedBy(() => listRepos({}))).toMatch(/^my work\/shop +git +main /m);
  expect(await printedBy(() => status("shop", { limit: 5 }))).toContain("sdm replan 'my work/shop'");
  await expect(replan("shop@gone", {})).rejects.toMatchObject({ code: "not-found" });
  await expect(replan("shop", { machine: "one" })).rejects.toMatchObject({ code: "usage" });
  expect(await printedBy(() => replan("shop", {}))).toContain(`@${sha.slice(0, 7)} had no plan`);

  const { Push } = await sdm.graph.query({ query: "{ Push { branch isHead before { sha } repo { id } } }" });
  expect(Push).toMatchObject([{ branch: "main", isHead: true, before: { sha: parent } }]);
  const again = sdm.graph.request(PushRefDocument, { repoId: Push[0].repo.id, name: "main" });
  await expect(again).rejects.toMatchObject({ code: "conflict" });
});

test("status waits for this folder's commit, and fails with it", async () => {
  const { code, stdout } = await waitHere();
  expect(stdout).toMatch(/✔ lint[^]*✘ unit[^]*✘ e2e[^]*sdm logs 'my work\/shop@/);
  expect(code).toBe(1);
});

test("with no goal, logs shows what failed, retry runs it again, and approve only says what waits", async () => {
  const failures = await printedBy(() => logs("shop", undefined, {}));
  expect(failures).toMatch(/^The log of unit .*\(main\):\n[^]*unit ran[^]*The log of e2e[^]*e2e ran/);
  expect(failures).not.toContain("tidy");
  await expect(logs("shop", undefined, { follow: true })).rejects.toThrow("lint, unit, e2e, deploy");
  await expect(approve("shop", undefined, {})).rejects.toMatchObject({ code: "not-found" });

  writeFileSync(mended, "");
  expect(await printedBy(() => retry("shop", undefined, {}))).toMatch(/^.* unit .*\n.* e2e .*\n$/);
  const { code, stdout } = await waitHere("--json");
  expect([code, JSON.parse(stdout).goalSets[0].goals.at(-1).state]).toEqual([0, "waiting_for_pre_approval"]);
  expect(await printedBy(() => logs("shop", undefined, {}))).toContain("tidy");
  await expect(approve("shop", undefined, {})).rejects.toThrow(
    `sdm approve 'my work/shop@${sha.slice(0, 7)}' deploy`,
  );
});

test("a branch, and its pull request, can each be named when they share a commit with another", async () => {
  await printedBy(() => replan("shop@topic", {}));
  const { pullRequest, event } = await describeLocalPush(repo.dir, { pullRequest: true, branch: "topic" });
  await pretendPullRequest(sdm.hub, pullRequest, event.head);
  await printedBy(() => status("shop#1", { limit: 5, wait: true }));
  await printedBy(() => status("shop", { limit: 5, wait: true, branch: "topic" }));

  const headings = async (target: string) =>
    [
      ...(await printedBy(() => why(target, undefined, {}))).matchAll(/^my work\/shop@\w+ {2}(.*?) {2}/gm),
    ].map(([, of]) => of);
  expect(await headings("shop@topic")).toEqual(["pull request #1", "topic"]);
  expect(await headings("shop#1")).toEqual(["pull request #1"]);

  await expect(approve("shop@topic", "deploy", {})).rejects.toThrow("OWNER/REPO#NUMBER");
  expect(await printedBy(() => approve("shop@topic", "deploy", { branch: "topic" }))).toMatch(
    / topic .* deploy/,
  );
  const { stdout } = await cli(["approve", "shop#1", "deploy", "--json"]);
  expect(JSON.parse(stdout).goals).toMatchObject([{ sha, pullRequest: 1, name: "deploy" }]);
});

test("status also waits for the plan of the branch's pull request, which the forge tells of later", async () => {
  repo.git("switch", "-q", "topic");
  repo.commit({ a: "3" });
  const { pullRequest, event } = await describeLocalPush(repo.dir, { pullRequest: true });
  const target = await findTarget(sdm.graph, `shop@${event.after}`);
  await setsAtRest(sdm.graph, target, { branch: "topic" });

  // The event comes only once the wait has seen the push at rest.
  let told;
  const request = (document, variables) => {
    if (document === OpenPullRequestsDocument)
      told ??= pretendPullRequest(sdm.hub, { ...pullRequest, action: "synchronize" }, event.head);
    return sdm.graph.request(document, variables);
  };
  const sets = await setsAtRest({ ...sdm.graph, request }, target, {});
  expect(sets.map(({ triggerType }) => triggerType)).toEqual(["pull_request", "push"]);
});

test("status waits for this folder's branch, though its commit has had goals on another", async () => {
  repo.git("switch", "-q", "main");
  const target = { ...(await findTarget(sdm.graph, "shop@topic")), revision: repo.git("rev-parse", "topic") };
  let looks = 0;
  const request = (document, variables) => {
    if (document === FindSetsDocument && ++looks === 2) repo.git("merge", "-q", "--ff-only", "topic");
    return sdm.graph.request(document, variables);
  };
  const sets = await setsAtRest({ ...sdm.graph, request }, { ...target, branchHere: "main" }, {});
  expect(sets.map(({ branch }) => branch)).toContain("main");
});

test("retry says which of several goals the hub refused, and fails", async () => {
  repo.git("switch", "-qc", "once");
  repo.commit({ a: "4" });
  await waitHere();
  const { code, stderr } = await cli(["retry", "shop@once"]);
  expect(stderr).toMatch(/"one".*retry: false[^]*"two".*retry: false/);
  expect(code).toBe(1);
});
