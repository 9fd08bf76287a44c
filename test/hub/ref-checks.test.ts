import { expect, test } from "@jest/globals";
import { renameSync } from "node:fs";
import { compareRefs } from "../../src/hub/pushes/compare-refs.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { testHub } from "../helpers/test-hub.js";
import { repositoryBody } from "../helpers/webhooks.js";

const watch = (hub, url) =>
  hub.graphql("mutation ($url: String!) { watchRepo(url: $url) { id owner name defaultBranch } }", { url });
const pushes = async (hub) =>
  (await hub.graphql("{ Push(orderBy: [id_asc]) { branch after { sha } } }")).Push.map(
    ({ branch, after }) => [branch, after.sha],
  );
const expectPushes = (hub, expected) => eventually(async () => expect(await pushes(hub)).toEqual(expected));
const repoRow = (hub) => hub.store.db.selectFrom("repo").selectAll().executeTakeFirstOrThrow();

/** Has the refs compared now rather than in a few seconds, until `check` passes. */
async function checkUntil(hub, check) {
  await hub.store.write(async (tx) => {
    await tx.db.updateTable("repo").set({ checkAt: 0 }).execute();
    tx.notify("ref-checks");
  });
  await eventually(check);
}

async function onGitHub() {
  const repo = gitRepo({ file: "0" });
  const github = await fakeGitHub({ repos: { "acme/shop": repo.dir } });
  const hub = await testHub({ env: github.env });
  const first = repo.head();
  await hub.push({ after: first });
  await checkUntil(hub, async () => expect((await repoRow(hub)).refsKnown).toBe(1));
  return { repo, hub, first };
}

test("watching plans nothing for what is there, and then notices commits, branches, tags and deletions", async () => {
  const [hub, repo] = [await testHub(), gitRepo({ file: "0" })];
  repo.git("tag", "old");
  const { watchRepo } = await watch(hub, repo.dir);
  expect(watchRepo).toMatchObject({ owner: "acme", name: "shop", defaultBranch: "main" });
  expect((await watch(hub, `file://${encodeURI(repo.dir)}/.git`)).watchRepo.id).toBe(watchRepo.id);

  const first = repo.commit({ file: "1" }, "Größe\n\nBody");
  await expectPushes(hub, [["main", first]]);
  repo.git("checkout", "-qb", "feat/größe#12+50%");
  await expectPushes(hub, [
    ["main", first],
    ["feat/größe#12+50%", first],
  ]);
  repo.git("tag", "-a", "v1", "-m", "Release");
  repo.git("branch", "-qD", "main");
  await eventually(async () =>
    expect(
      await hub.graphql("{ Tag { name commit { sha author { name } } } DeletedBranch { name } }"),
    ).toEqual({
      Tag: [{ name: "v1", commit: { sha: first, author: { name: "Test Author" } } }],
      DeletedBranch: [{ name: "main" }],
    }),
  );
});

test("what was pushed while the hub was down is found once, and not what was pushed while unwatched", async () => {
  let hub = await testHub();
  const repo = gitRepo({ file: "0" });
  const { id } = (await watch(hub, repo.dir)).watchRepo;
  await hub.stop();
  const missed = [repo.commit({}, "One"), repo.commit({}, "Two")];
  hub = await hub.restart();
  await expectPushes(hub, [["main", missed[1]]]);
  expect((await hub.graphql("{ Push { commits { sha } } }")).Push[0].commits.map(({ sha }) => sha)).toEqual(
    missed,
  );

  hub = await hub.restart();
  const whileWatched = await repoRow(hub);
  await hub.graphql("mutation ($id: ID!) { unwatchRepo(id: $id) { id } }", { id });
  repo.commit();
  // As a check does that had begun already.
  await compareRefs(hub, whileWatched);
  await watch(hub, repo.dir);
  const next = repo.commit();
  await expectPushes(hub, [
    ["main", missed[1]],
    ["main", next],
  ]);
});

test("a repository that cannot be watched is refused, and one that vanishes is reported until it is back", async () => {
  const [hub, repo] = [await testHub(), gitRepo({ file: "0" })];
  await expect(watch(hub, tempDir())).rejects.toThrow("not in a git repository");
  await expect(watch(hub, "http://user:token@127.0.0.1:9/a/b.git")).rejects.toThrow("holds credentials");
  for (const url of ["ext::sh -c id", "--upload-pack=id", "relative/path"])
    await expect(watch(hub, url)).rejects.toThrow("absolute path");
  expect((await hub.graphql("{ Repo { id } }")).Repo).toEqual([]);

  await watch(hub, repo.dir);
  renameSync(repo.dir, `${repo.dir}-moved`);
  const troubled = async () => (await hub.graphql("{ Repo(hasProblem: true) { name } }")).Repo;
  await checkUntil(hub, async () => expect(await troubled()).toHaveLength(1));
  renameSync(`${repo.dir}-moved`, repo.dir);
  await checkUntil(hub, async () => expect(await troubled()).toEqual([]));
  expect((await hub.graphql("{ DeletedBranch { name } }")).DeletedBranch).toEqual([]);
});

test("a made-up push and its late webhook are one push", async () => {
  const { repo, first, ...started } = await onGitHub();
  await started.hub.stop();
  const [second, third] = [repo.commit(), repo.commit()];
  const hub = await started.hub.restart();
  await expectPushes(hub, [
    ["main", first],
    ["main", third],
  ]);
  const fourth = repo.commit();
  await hub.push({ before: third, after: fourth });
  await hub.push({ before: second, after: third });
  expect(await pushes(hub)).toEqual([first, third, fourth].map((sha) => ["main", sha]));
});

test("git settles an order that webhooks leave open", async () => {
  const { repo, hub } = await onGitHub();
  const [one, two, three, four] = [1, 2, 3, 4].map(() => repo.commit());
  await hub.push({ before: three, after: four });
  await hub.push({ before: one, after: two });
  const head = async () =>
    (await hub.graphql("{ Push { isHead after { sha } } }")).Push.filter(({ isHead }) => isHead);
  await checkUntil(hub, async () => expect(await head()).toEqual([{ isHead: true, after: { sha: four } }]));
  expect(await pushes(hub)).toHaveLength(3);
});

test("git tells a repeated webhook from a push that really happened again", async () => {
  const { repo, hub, first } = await onGitHub();
  const second = repo.commit();
  await hub.push({ before: first, after: second });
  repo.git("reset", "-q", "--hard", first);
  await hub.push({ before: second, after: first });
  await hub.push({ before: first, after: second });
  expect(await pushes(hub)).toHaveLength(3);
  repo.git("reset", "-q", "--hard", second);
  await checkUntil(hub, async () =>
    expect((await pushes(hub)).map(([, sha]) => sha)).toEqual([first, second, first, second]),
  );
});

test("git resolves a tag whose webhook names only the tag object", async () => {
  const { repo, hub, first } = await onGitHub();
  repo.git("tag", "-a", "v1", "-m", "Release");
  await hub.push({ ref: "refs/tags/v1", after: repo.git("rev-parse", "v1"), headCommit: null });
  await checkUntil(hub, async () =>
    expect((await hub.graphql("{ Tag { commit { sha } } }")).Tag).toEqual([{ commit: { sha: first } }]),
  );
});

test("a deletion that may be of a branch's earlier life is left to git", async () => {
  const { repo, hub } = await onGitHub();
  await hub.send("delete", { ref: "main", ref_type: "branch", repository: repositoryBody() });
  const next = repo.commit();
  await checkUntil(hub, async () => expect((await pushes(hub)).at(-1)).toEqual(["main", next]));
  expect((await hub.graphql("{ DeletedBranch { name } }")).DeletedBranch).toEqual([]);
});

test("of the repositories that have had one name only the last is polled, and a restored one is again", async () => {
  const { hub, first } = await onGitHub();
  const polled = async () =>
    (await hub.store.db.selectFrom("repo").select("forgeId").where("checkAt", "is not", null).execute()).map(
      ({ forgeId }) => forgeId,
    );
  await hub.send("repository", { action: "deleted", repository: repositoryBody() });
  expect(await polled()).toEqual([]);
  await hub.push({ after: first });
  expect(await polled()).toEqual(["1"]);
  await hub.push({ repo: { id: 2, owner: "Acme", name: "Shop" }, after: first });
  await hub.push({ after: first });
  expect(await polled()).toEqual(["2"]);
});

test("two watched repositories cannot share a name", async () => {
  const hub = await testHub();
  await watch(hub, gitRepo({ file: "0" }).dir);
  await expect(watch(hub, gitRepo({ file: "0" }).dir)).rejects.toThrow("--name");
});

test.each([
  ["one commit has that as its first push", 0],
  ["a history has its next push as its first", 1],
])("a repository that its forge created with %s", async (_name, more) => {
  const repo = gitRepo({ file: "0" });
  const start = more ? repo.commit() : repo.head();
  await using github = await fakeGitHub({ repos: { "acme/shop": repo.dir } });
  const hub = await testHub({ env: github.env });
  await hub.send("repository", { action: "created", repository: repositoryBody() });
  await checkUntil(hub, async () => expect((await repoRow(hub)).refsKnown).toBe(1));
  await expectPushes(hub, more ? [] : [["main", start]]);
  await hub.push({ before: start, after: repo.commit() });
  const { Push } = await hub.graphql("{ Push(orderBy: [id_asc]) { id } }");
  expect((await repoRow(hub)).firstPushId).toBe(Push[0].id);
});
