import { afterEach, beforeAll, describe, expect, test } from "@jest/globals";
import type { ForgeApi } from "../../src/forge/forge-api.js";
import type { Forge, ForgeSettings, RepoName } from "../../src/forge/forge.js";
import { loopbackServer } from "../helpers/loopback-server.js";

/** What the contract needs of a forge, besides the API that it tests. */
export interface World {
  url: string;
  credentials: ForgeSettings;
  create(settings: ForgeSettings): Forge;
  newOwner(): Promise<string>;
  /** Adds a commit to a branch, which starts from `main` if it is new. */
  commit(repo: RepoName, branch: string): Promise<string>;
  tag(repo: RepoName, name: string): Promise<void>;
  archive(repo: RepoName): Promise<void>;
  /** The address of each webhook. */
  hooks(owner: string): Promise<string[]>;
  /** The body of each comment. */
  comments(repo: RepoName, number: number): Promise<string[]>;
  /** Sees each request that reaches the forge, and its answer. Returns what is wrong with them. */
  judge?(exchange: { method: string; url: URL; body: string; status: number; answer: string }): string[];
}

export interface Fault {
  method: string;
  path?: RegExp;
  status: number;
  headers?: Record<string, string>;
  /** The forge gets the request, and only its answer is lost. */
  afterwards?: boolean;
}

/** Stands before a forge. It makes pages of two items, and answers with the faults that it is given. */
async function forgeProxy(world: () => World) {
  const [faults, complaints, writes]: [Fault[], string[], string[]] = [[], [], []];
  const server = await loopbackServer(async ({ method = "", url: path, headers }, body, response) => {
    const index = faults.findIndex((one) => one.method === method && (one.path?.test(path!) ?? true));
    const [fault] = index < 0 ? [] : faults.splice(index, 1);
    const fail = () =>
      void response.writeHead(fault.status, fault.headers).end('{"message":"A made-up fault"}');
    if (fault && !fault.afterwards) return fail();
    const url = new URL(world().url + path);
    for (const name of ["per_page", "limit"]) if (url.searchParams.has(name)) url.searchParams.set(name, "2");
    const { authorization = "", "content-type": type = "" } = headers;
    const real = await fetch(url, {
      method,
      headers: { authorization, "content-type": type },
      body: body.length > 0 ? body : undefined,
    });
    const answer = await real.text();
    if (method !== "GET" && real.ok && !path!.includes("access_tokens")) writes.push(`${method} ${path}`);
    complaints.push(
      ...(world().judge?.({ method, url, body: body.toString(), status: real.status, answer }) ?? []),
    );
    if (fault) return fail();
    response
      .writeHead(
        real.status,
        [...real.headers].filter(([name]) => ["link", "x-total-count"].includes(name)),
      )
      .end(answer);
  });
  return { ...server, faults, complaints, writes };
}

const LONG = `Größe 🚀 \0${"long 🚀 ".repeat(20_000)}`;

/** What `ForgeApi` promises, on any forge. Returns the means for tests of one forge's own. */
export function forgeContract(setUp: () => Promise<World>) {
  let world: World;
  let proxy: Awaited<ReturnType<typeof forgeProxy>>;
  let api: ForgeApi;
  let shop: RepoName;
  let main: string;
  const apiWith = (settings: ForgeSettings) => world.create({ url: proxy.url, ...settings }).api!;
  const draft = (head: string) => ({ title: "Tidy", body: "Please", head, base: "main" });

  /** Calls twice, and checks that the second call wrote nothing. */
  async function twice<T>(call: () => Promise<T>): Promise<[T, T]> {
    const first = await call();
    const written = proxy.writes.length;
    const second = await call();
    expect(proxy.writes.slice(written)).toEqual([]);
    return [first, second];
  }

  beforeAll(async () => {
    world = await setUp();
    proxy = await forgeProxy(() => world);
    api = apiWith(world.credentials);
    shop = { owner: await world.newOwner(), name: "shop.js" };
    await api.ensureRepo({ ...shop, isPrivate: true });
    main = await world.commit(shop, "main");
  }, 60_000);
  afterEach(() => expect([proxy.complaints.splice(0), proxy.faults.splice(0)]).toEqual([[], []]));

  describe("repositories", () => {
    test("are created once, listed over pages with what is awkward about each, and deleted", async () => {
      const { owner } = shop;
      const blank = { owner, name: "blank" };
      const [made, found] = await twice(() =>
        api.ensureRepo({ ...blank, description: LONG, isPrivate: false }),
      );
      expect(made).toMatchObject({ ...blank, created: true, isEmpty: true, isPrivate: false });
      expect(found).toEqual({ ...made, created: false });
      await api.ensureRepo({ owner, name: "old", isPrivate: true });
      await world.archive({ owner, name: "old" });

      const listed = (await api.listRepos(owner)).sort((a, b) => a.name.localeCompare(b.name));
      expect(listed).toMatchObject([
        { name: "blank", isEmpty: true, isArchived: false, forgeId: made.forgeId },
        { name: "old", isArchived: true },
        { name: "shop.js", isEmpty: false, isPrivate: true, defaultBranch: "main" },
      ]);
      await twice(() => api.deleteRepo(blank));
      expect(await api.findRepo(blank)).toBeUndefined();
      await expect(api.listRepos("nobody-at-all")).rejects.toMatchObject({ code: "not-found" });
    });

    test("keep their topics when more are added", async () => {
      await api.addTopics(shop, ["node"]);
      const [, topics] = await twice(() => api.addTopics(shop, ["Spring Boot", "NODE"]));
      expect(topics.sort()).toEqual(["node", "spring-boot"]);
      const many = Array.from({ length: 30 }, (_, index) => `topic-${index}`);
      await expect(api.addTopics(shop, many)).rejects.toMatchObject({ code: "invalid" });
    });

    test("lose a branch only at the expected commit, and never to a name that climbs the path", async () => {
      const branch = "feat/größe#12+50%";
      const sha = await world.commit(shop, branch);
      await expect(api.deleteBranch(shop, branch, main)).rejects.toMatchObject({ code: "conflict" });
      await twice(() => api.deleteBranch(shop, branch, sha));
      expect(proxy.writes.at(-1)).toMatch(/^DELETE .*feat\/gr/);
      await expect(api.deleteBranch(shop, "../../..")).rejects.toMatchObject({ code: "invalid" });
    });
  });

  test("a pull request is opened once, merged only at its head, and found when its branch is gone", async () => {
    const head = "fix/größe#1";
    const stale = await world.commit(shop, head);
    const [opened, again] = await twice(() =>
      api.ensurePullRequest(shop, { ...draft(head), title: LONG, body: LONG }),
    );
    expect(opened).toMatchObject({
      created: true,
      state: "open",
      head,
      headSha: stale,
      base: "main",
      mergeSha: undefined,
    });
    expect(again).toEqual({ ...opened, created: false });
    const merge = (sha: string) => api.mergePullRequest(shop, opened.number, { sha, method: "squash" });
    await expect(merge(main)).rejects.toMatchObject({ code: "conflict" });
    const [merged, still] = await twice(() => merge(stale));
    expect(merged).toMatchObject({
      state: "merged",
      url: opened.url,
      mergeSha: expect.stringMatching(/^\w{40}$/),
    });
    expect([still, await api.closePullRequest(shop, opened.number)]).toEqual([merged, merged]);

    for (const other of ["a", "b"]) {
      const sha = await world.commit(shop, other);
      const { number } = await api.ensurePullRequest(shop, draft(other));
      expect(await twice(() => api.closePullRequest(shop, number))).toMatchObject([
        { state: "closed" },
        { state: "closed" },
      ]);
      await expect(api.mergePullRequest(shop, number, { sha, method: "merge" })).rejects.toThrow("closed");
    }
    await api.deleteBranch(shop, head);
    expect(await api.findPullRequest(shop, { head })).toMatchObject({
      number: opened.number,
      state: "merged",
      head,
    });
    expect([
      await api.findPullRequest(shop, { head: "none" }),
      await api.findPullRequest(shop, { number: 999 }),
    ]).toEqual([undefined, undefined]);
  }, 60_000);

  test("an issue and a comment are found again by their keys, on any page", async () => {
    const issue = (key: string, title = "Broken") => api.ensureIssue(shop, { key, title, body: LONG });
    const [{ number, url }] = await twice(() => issue("first", LONG));
    for (const key of ["second", "third"]) expect(await issue(key)).toMatchObject({ created: true });
    expect(await issue("first", "Still broken")).toEqual({ number, url, created: false });

    for (const key of ["a", "b", "c"]) await api.ensureComment(shop, number, { key, body: key });
    await twice(() => api.ensureComment(shop, number, { key: "c", body: "changed" }));
    expect((await world.comments(shop, number)).map((body) => body.split("\n")[1])).toEqual([
      "a",
      "b",
      "changed",
    ]);
  });

  test("a release needs its tag, and is made once", async () => {
    const release = { tag: "shop/v1.0.0-rc.1", name: LONG, body: LONG, prerelease: true, makeLatest: true };
    await expect(api.ensureRelease(shop, release)).rejects.toThrow("has no tag");
    await world.tag(shop, release.tag);
    const [made, found] = await twice(() => api.ensureRelease(shop, release));
    expect(made).toMatchObject({ tag: release.tag, prerelease: true, draft: false, created: true });
    expect(found).toEqual({ ...made, created: false });
  });

  test("a status of any text is taken", async () => {
    await api.setCommitStatus(shop, {
      sha: main,
      context: LONG,
      description: LONG,
      state: "error",
      targetUrl: "https://sdm.invalid/1",
    });
    expect(proxy.writes.at(-1)).toContain(`/statuses/${main}`);
  });

  test("an owner has one webhook to an address, whatever others it has", async () => {
    if (api.installedOn)
      return api.ensureWebhook(shop, { url: "https://sdm.invalid/webhooks/github", secret: "one" });
    const owner = await world.newOwner();
    const [a, b, ours] = ["a", "b", "ours"].map((name) => `${proxy.url}/${name}`);
    for (const url of [a, b, ours, ours]) await api.ensureWebhook({ owner }, { url, secret: "a secret" });
    expect((await world.hooks(owner)).sort()).toEqual([a, b, ours]);
    await twice(() => api.deleteWebhook({ owner }, ours));
    expect((await world.hooks(owner)).sort()).toEqual([a, b]);
  });

  describe("faults", () => {
    test("a rate limit says how long to wait, and an answer that was lost makes nothing twice", async () => {
      await world.commit(shop, "slow");
      const path = /pulls/;
      proxy.faults.push(
        { method: "POST", path, status: 403, headers: { "retry-after": "1" } },
        { method: "POST", path, status: 502, afterwards: true },
      );
      const ensure = () => api.ensurePullRequest(shop, draft("slow"));
      await expect(ensure()).rejects.toMatchObject({ code: "rate-limited", retryAfterMs: 1_000 });
      await expect(ensure()).rejects.toMatchObject({ code: "unavailable" });
      expect(await ensure()).toMatchObject({ created: false, state: "open" });
    });

    test("a limit on a later page fails the whole list", async () => {
      for (const name of ["x", "y"]) await api.ensureRepo({ ...shop, name, isPrivate: true });
      proxy.faults.push({ method: "GET", path: /[?&]page=2/, status: 429 });
      await expect(api.listRepos(shop.owner)).rejects.toMatchObject({
        code: "rate-limited",
        retryAfterMs: 60_000,
      });
    });

    test("a token that has expired is told from a lack of permission", async () => {
      expect(await api.checkAccess()).toEqual([]);
      await expect(apiWith({ token: "expired" }).checkAccess()).rejects.toMatchObject({
        code: "unauthenticated",
      });
      await expect(apiWith({ token: "expired" }).closePullRequest(shop, 1)).rejects.toMatchObject({
        code: "unauthenticated",
      });
    });

    test("a write that is held back is not sent, and reading goes on", async () => {
      const held = api.with({ beforeWrite: () => Promise.reject(new Error("Not now")) });
      await expect(held.addTopics(shop, ["later"])).rejects.toThrow("Not now");
      expect(await held.addTopics(shop, [])).not.toContain("later");
    });
  });

  return () => ({ api, apiWith, proxy, shop, main });
}
