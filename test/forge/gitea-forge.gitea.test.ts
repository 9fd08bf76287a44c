import { afterEach, describe, expect, test } from "@jest/globals";
import { forgesFromEnvironment } from "../../src/forge/forges.js";
import type { ForgeEvent } from "../../src/protocol/forge-events.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { testGitea } from "../helpers/gitea.js";
import { loopbackServer } from "../helpers/loopback-server.js";

const SECRET = "a webhook secret";
const gitea = testGitea();
const forgeWith = (token: string) => forgesFromEnvironment({ ...gitea.env, GITEA_TOKEN: token })[1];
const forge = forgeWith(gitea.token);

const refusals: unknown[] = [];
afterEach(() => expect(refusals.splice(0)).toEqual([]));

/** A repository with one pushed commit, whose webhooks come here. */
async function hookedRepo(contentType: "json" | "form" = "json") {
  const events: ForgeEvent[] = [];
  const server = await loopbackServer(({ headers }, body, response) => {
    try {
      events.push(...forge.readWebhook({ headers, body }, SECRET).events);
    } catch (error) {
      refusals.push(error);
    }
    response.end();
  });
  const org = await gitea.createOrg();
  await gitea.createHook(org, { url: server.url, secret: SECRET, contentType });
  const repo = await gitea.createRepo(org);
  const work = gitRepo({ "README.md": "A shop" });
  const push = (...args: string[]) => work.git("push", "-q", gitea.pushUrl(repo), ...args);

  /** The first event with these fields. */
  const received = (fields: Record<string, unknown>) =>
    eventually(() => {
      const wanted = expect.objectContaining(fields);
      expect(events).toContainEqual(wanted);
      return events.find((event) => wanted.asymmetricMatch(event))!;
    }, 20_000);

  push("main");
  await received({ kind: "ref", name: "main" });
  const path = `/repos/${org}/${repo.name}`;
  return { ...server, repo, path, work, push, received };
}

describe("webhooks from a real Gitea", () => {
  test("a new repository, its pushes and its deletion", async () => {
    await using shop = await hookedRepo();
    const before = shop.work.head();
    const repo = { forgeId: String(shop.repo.id), owner: shop.repo.owner, name: "shop", isPrivate: true };
    expect(await shop.received({ kind: "repo", action: "created" })).toMatchObject({ repo });
    expect(await shop.received({ kind: "ref" })).toMatchObject({ before: null, after: before });

    const shas = ["One", "Two", "Größe 🚀"].map((message) => shop.work.commit({}, message));
    shop.push("main");
    expect(await shop.received({ after: shas[2] })).toMatchObject({
      repo: { ...repo, defaultBranch: "main" },
      refType: "branch",
      before,
      commits: shas.map((sha) => ({ sha })),
      head: {
        message: "Größe 🚀\n",
        timestamp: expect.stringMatching(/Z$/),
        author: { name: "Test Author", email: "author@example.com" },
      },
      pusher: { login: gitea.user },
    });

    await gitea.call("DELETE", shop.path);
    expect(await shop.received({ kind: "repo", action: "deleted" })).toMatchObject({ repo });
  });

  test("tags name their commit, and deletions have no `after`", async () => {
    await using shop = await hookedRepo();
    const branch = "feat/größe#12+50%";
    shop.work.git("tag", "-a", "v1.0.0", "-m", "First");
    shop.work.git("tag", "light");
    shop.push("v1.0.0", "light", `main:refs/heads/${branch}`);

    const after = shop.work.head();
    for (const name of ["v1.0.0", "light"]) {
      const event = await shop.received({ name });
      expect(event).toMatchObject({ refType: "tag", before: null, after, head: { sha: after } });
      expect(event).not.toHaveProperty("unpeeled");
    }
    expect(await shop.received({ name: branch })).toMatchObject({ refType: "branch", before: null, after });

    shop.push(":v1.0.0", `:${branch}`);
    expect(await shop.received({ name: "v1.0.0", after: null })).toMatchObject({ refType: "tag" });
    expect(await shop.received({ name: branch, after: null })).toMatchObject({ refType: "branch" });
  });

  test("a form-encoded hook is read like JSON", async () => {
    await using shop = await hookedRepo("form");
    const after = shop.work.commit({}, "50% + größe & 🚀");
    shop.push("main");
    expect(await shop.received({ after })).toMatchObject({ head: { message: "50% + größe & 🚀\n" } });
  });

  test("a renamed repository keeps its id, and a status sent to its old name arrives", async () => {
    await using shop = await hookedRepo();
    await gitea.call("PATCH", shop.path, { name: "store" });
    const renamed = { ...shop.repo, name: "store" };
    const sha = shop.work.commit();
    shop.work.git("push", "-q", gitea.pushUrl(renamed), "main");
    expect((await shop.received({ after: sha })).repo).toMatchObject({
      forgeId: String(renamed.id),
      name: "store",
    });

    await forge.api!.setCommitStatus(shop.repo, { sha, context: "build", state: "success", description: "" });
    expect(await gitea.statuses(renamed, sha)).toMatchObject([{ context: "build", state: "success" }]);
  });

  test("an issue is opened, assigned, labelled and closed", async () => {
    await using shop = await hookedRepo();
    const me = { login: gitea.user };
    await gitea.call("POST", `${shop.path}/issues`, { title: "It breaks", body: "Often" });
    expect(await shop.received({ kind: "issue", action: "opened" })).toMatchObject({
      number: 1,
      title: "It breaks",
      body: "Often",
      state: "open",
      author: me,
      assignees: [],
      closedAt: null,
    });

    await gitea.call("PATCH", `${shop.path}/issues/1`, { assignees: [gitea.user] });
    expect(await shop.received({ action: "assigned" })).toMatchObject({ kind: "issue", assignees: [me] });

    const label = await gitea.call("POST", `${shop.path}/labels`, { name: "bug", color: "#ff0000" });
    await gitea.call("POST", `${shop.path}/issues/1/labels`, { labels: [label.id] });
    expect(await shop.received({ action: "labeled" })).toMatchObject({ kind: "issue", number: 1 });

    await gitea.call("PATCH", `${shop.path}/issues/1`, { state: "closed" });
    expect(await shop.received({ action: "closed" })).toMatchObject({
      state: "closed",
      closedBy: me,
      closedAt: expect.stringMatching(/Z$/),
    });
  });

  test("a pull request is opened, updated and merged", async () => {
    await using shop = await hookedRepo();
    const base = { branch: "main", sha: shop.work.head() };
    const first = shop.work.commit({ "a.txt": "1" });
    shop.push("main:refs/heads/feature");
    await shop.received({ name: "feature" });
    await gitea.call("POST", `${shop.path}/pulls`, { title: "Add a", head: "feature", base: "main" });
    expect(await shop.received({ kind: "pull-request", action: "opened" })).toMatchObject({
      number: 1,
      state: "open",
      merged: false,
      draft: false,
      fromFork: false,
      base,
      head: { branch: "feature", sha: first },
    });

    const head = { branch: "feature", sha: shop.work.commit({ "a.txt": "2" }) };
    shop.push("main:refs/heads/feature");
    expect(await shop.received({ action: "synchronize" })).toMatchObject({ head });

    // Gitea refuses until it has checked for conflicts.
    await eventually(() =>
      gitea.call("POST", `${shop.path}/pulls/1/merge`, { Do: "merge", delete_branch_after_merge: true }),
    );
    expect(await shop.received({ action: "closed" })).toMatchObject({ state: "closed", merged: true, head });

    await gitea.call("PATCH", `${shop.path}/issues/1`, { title: "Added a" });
    expect(await shop.received({ action: "edited" })).toMatchObject({ fromFork: false, head });
  });

  test("pull requests from a fork and from `refs/for/` are both marked as forks", async () => {
    await using shop = await hookedRepo();
    const fork = { owner: await gitea.createOrg(), name: "shop" };
    await gitea.call("POST", `${shop.path}/forks`, { organization: fork.owner });
    const sha = shop.work.commit({ "a.txt": "1" });
    shop.work.git("push", "-q", gitea.pushUrl(fork), "main:refs/heads/feature");
    await eventually(() =>
      gitea.call("POST", `${shop.path}/pulls`, {
        title: "Add a",
        head: `${fork.owner}:feature`,
        base: "main",
      }),
    );
    expect(await shop.received({ number: 1 })).toMatchObject({
      fromFork: true,
      head: { branch: "feature", sha },
    });

    shop.push("main:refs/for/main/topic");
    expect(await shop.received({ number: 2 })).toMatchObject({ fromFork: true, head: { sha } });
  });
});

describe("the API of a real Gitea", () => {
  test("a status appears on its commit, and a later one replaces it", async () => {
    await using shop = await hookedRepo();
    const status = { sha: shop.work.head(), context: "sdm/build", targetUrl: "http://127.0.0.1/goals/1" };
    await forge.api!.setCommitStatus(shop.repo, { ...status, state: "pending", description: "Running" });
    await forge.api!.setCommitStatus(shop.repo, {
      ...status,
      state: "failure",
      description: "Exit 1\n\0größe",
    });
    expect(await gitea.statuses(shop.repo, status.sha)).toEqual([
      { context: "sdm/build", state: "failure", description: "Exit 1 größe", targetUrl: status.targetUrl },
    ]);
  });

  test("the clone URL and the credentials read a private repository", async () => {
    await using shop = await hookedRepo();
    const { username, password } = await forge.api!.gitCredentials(shop.repo);
    const header = `http.extraHeader=Authorization: Basic ${btoa(`${username}:${password}`)}`;
    expect(shop.work.git("-c", header, "ls-remote", forge.cloneUrl(shop.repo)!)).toContain(shop.work.head());
  });

  test("a wrong token and a missing repository are told apart", async () => {
    const repo = { owner: await gitea.createOrg(), name: "missing" };
    const status = { sha: "a".repeat(40), context: "build", state: "success", description: "" } as const;
    await expect(forge.api!.setCommitStatus(repo, status)).rejects.toMatchObject({ code: "not-found" });
    await expect(forgeWith("f".repeat(40)).api!.setCommitStatus(repo, status)).rejects.toMatchObject({
      code: "unauthenticated",
      message: expect.stringContaining("GITEA_TOKEN"),
    });
  });
});
