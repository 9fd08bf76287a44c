import { describe, expect, test } from "@jest/globals";
import { randomUUID } from "node:crypto";
import type { CheckRun } from "../../src/forge/forge-api.js";
import { gitHubForge } from "../../src/forge/github/github-forge.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { forgeContract, type World } from "./contract.js";
import { judgeBy, newestServer } from "./github-description.js";

const github = await fakeGitHub();
const slugOf = ({ owner, name }) => `${owner}/${name}`;
const publicJudge = judgeBy("api.github.com.json");

const worldOf = async (judge: World["judge"], credentials: World["credentials"]): Promise<World> => ({
  url: github.url,
  credentials,
  judge,
  create: gitHubForge,
  async newOwner() {
    const owner = randomUUID();
    github.addOwner(owner);
    return owner;
  },
  commit: async (repo, branch) => github.commit(slugOf(repo), branch),
  tag: async (repo, name) => void github.repo(slugOf(repo)).tags.push(name),
  archive: async (repo) => void (github.repo(slugOf(repo)).json.archived = true),
  hooks: async (owner) => github.owners.get(owner)!.hooks.map(({ config }) => config.url),
  comments: async (repo) => github.repo(slugOf(repo)).comments.map(({ body }) => body),
});

describe(`GitHub with a token, held to ${newestServer}`, () => {
  const means = forgeContract(() => worldOf(judgeBy(newestServer), { token: github.token }));

  test("a release is the latest only if it is meant to be", async () => {
    const { api, shop } = means();
    const latestOf = async (tag: string, fields: object) => {
      github.repo(slugOf(shop)).tags.push(tag);
      await api.ensureRelease(shop, { tag, name: tag, body: "", prerelease: false, ...fields });
      return JSON.parse(github.requests.at(-1)!.body).make_latest;
    };
    expect(await latestOf("v2", { makeLatest: true })).toBe("true");
    expect(await latestOf("v1", {})).toBe("legacy");
    expect(await latestOf("v3-rc", { makeLatest: true, prerelease: true })).toBe("false");
  });

  test("the description catches a wrong request", async () => {
    const { api, shop, main, proxy } = means();
    await api.setCommitStatus(shop, { sha: main, context: "", description: "", state: "bogus" as "error" });
    expect(proxy.complaints.splice(0)).toEqual([expect.stringContaining("allowed values")]);
  });
});

describe("GitHub as an app, held to api.github.com.json", () => {
  const means = forgeContract(() => worldOf(publicJudge, { app: github.app }));

  test("a token reaches one repository, is shared, and is renewed once it is refused or old", async () => {
    const { apiWith, shop } = means();
    const api = apiWith({ app: github.app });
    const tokenNow = async () => (await api.gitCredentials(shop)).password;
    const [first, same] = await Promise.all([tokenNow(), tokenNow()]);
    expect([same, github.app.tokens.get(first)]).toEqual([
      first,
      { owner: shop.owner, repositories: [shop.name] },
    ]);

    github.app.tokens.delete(first);
    github.app.tokenLifeMs = 60_000;
    expect(await api.findRepo(shop)).toMatchObject(shop);
    expect(new Set([first, await tokenNow(), await tokenNow()]).size).toBe(3);
    github.app.tokenLifeMs = 3_600_000;
    expect(await api.installedOn!()).toContain(shop.owner);
  });

  test("a check run gets each annotation once, though a request fails, and another attempt is another run", async () => {
    const { api, shop, main: sha, proxy } = means();
    const annotations = Array.from({ length: 120 }, (_, line) => ({
      path: "./a.ts",
      line: line + 1,
      severity: "warn" as const,
      title: "style",
      message: "Tidy",
    }));
    const run: CheckRun = {
      id: "1",
      sha,
      context: "sdm/lint",
      state: "pending",
      description: "🚀",
      hasStarted: false,
      text: "",
      annotations,
      canRerun: false,
    };
    await api.setCheckRun!(shop, run);
    await api.setCheckRun!(shop, { ...run, hasStarted: true });
    const failed = {
      ...run,
      state: "failure" as const,
      text: "€".repeat(100_000),
      canRerun: true,
      targetUrl: "https://sdm.invalid/1",
    };
    proxy.faults.push({ method: "PATCH", status: 502, afterwards: true });
    await expect(api.setCheckRun!(shop, failed)).rejects.toMatchObject({ code: "unavailable" });
    for (const again of [failed, failed, run]) await api.setCheckRun!(shop, again);

    const [first, second, third] = github.repo(slugOf(shop)).runs;
    expect(first.annotations.map(({ start_line }) => start_line)).toEqual(
      annotations.map(({ line }) => line),
    );
    expect([first, second, third]).toMatchObject([
      { conclusion: "failure", actions: [{ identifier: "rerun" }] },
      { status: "queued", annotations: [] },
      undefined,
    ]);
  });
});
