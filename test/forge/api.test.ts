import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { execFile } from "node:child_process";
import { inspect, promisify } from "node:util";
import type { CommitStatus } from "../../src/forge/forge-api.js";
import { giteaForge } from "../../src/forge/gitea/gitea-forge.js";
import { gitHub } from "../../src/forge/github/github-forge.js";
import { fitContext, fitLine, fenced } from "../../src/forge/fit-text.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { loopbackServer } from "../helpers/loopback-server.js";
import { tempDir } from "../helpers/temp-dir.js";

const gitHubForge = (settings) => gitHub.create({ ...settings, app: undefined });
const shop = { owner: "acme", name: "shop" };
const status: CommitStatus = {
  sha: "a".repeat(40),
  context: "sdm/build",
  state: "success",
  description: "Built",
};
const NOW = "Fri, 02 Jan 2026 03:00:00 GMT";
const inSeconds = (seconds: number) => String(Date.parse(NOW) / 1000 + seconds);

describe("GitHub", () => {
  test.each([301, 307])("gets the same write again after a %d on its own host", async (code) => {
    await using server = await fakeGitHub();
    server.failNext({ status: code, headers: { location: `/repos/acme/store/statuses/${status.sha}` } });
    await gitHubForge(server).api!.setCommitStatus(shop, status);
    expect(server.statuses).toMatchObject([{ repo: "store", ...status }]);
  });

  test("serves a repository at the clone URL, to the git credentials alone", async () => {
    const origin = gitRepo({ "README.md": "A shop" });
    await using server = await fakeGitHub({ repos: { "acme/shop": origin.dir } });
    const forge = gitHubForge(server);
    const { username, password } = await forge.api!.gitCredentials(shop);
    const env = { PATH: process.env.PATH, GIT_TERMINAL_PROMPT: "0", GIT_CONFIG_NOSYSTEM: "1" };
    const git = (...args: string[]) => promisify(execFile)("git", args, { env });
    const dir = tempDir();

    await expect(git("clone", forge.cloneUrl(shop)!, dir)).rejects.toThrow("Username");
    const header = `http.extraHeader=Authorization: Basic ${btoa(`${username}:${password}`)}`;
    await git("-c", header, "clone", forge.cloneUrl(shop)!, dir);
    expect((await git("-C", dir, "rev-parse", "HEAD")).stdout.trim()).toBe(origin.head());
  });
});

describe.each([
  ["GitHub", gitHubForge],
  ["Gitea", giteaForge],
])("a failing call to %s", (_, forgeOf) => {
  test.each([
    [401, "unauthenticated"],
    [403, "forbidden"],
    [404, "not-found"],
    [422, "invalid"],
    [502, "unavailable"],
  ])("with %d is %s, is not retried, and hides the token", async (answer, code) => {
    await using server = await fakeGitHub();
    server.failNext({ status: answer, message: `No use for ${server.token}` });
    const error = await forgeOf(server)
      .api!.setCommitStatus(shop, status)
      .catch((thrown) => thrown);
    expect(error).toMatchObject({ code, message: expect.stringContaining("No use for") });
    expect(inspect(error, { depth: null, showHidden: true })).not.toContain(server.token);
    expect(server.requests).toHaveLength(1);
  });

  test.each<[number, Record<string, string>, string, number]>([
    [429, { "retry-after": "7" }, "", 7_000],
    [
      403,
      { "retry-after": "7", "x-ratelimit-remaining": "0", "x-ratelimit-reset": inSeconds(90) },
      "",
      7_000,
    ],
    [429, { "retry-after": "Fri, 02 Jan 2026 03:00:20 GMT" }, "", 20_000],
    [403, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": inSeconds(90) }, "", 90_000],
    [403, { "x-ratelimit-remaining": "0", "x-ratelimit-reset": inSeconds(-5) }, "", 1_000],
    [
      403,
      { "x-ratelimit-remaining": "9", "x-ratelimit-reset": inSeconds(90) },
      "A secondary rate limit",
      60_000,
    ],
    [429, { "retry-after": "soon" }, "", 60_000],
    [429, { "retry-after": "99999999" }, "", 3_600_000],
  ])("with %d, %j and %j waits %d ms", async (answer, headers, message, retryAfterMs) => {
    await using server = await fakeGitHub();
    server.failNext({ status: answer, headers: { date: NOW, ...headers }, message });
    await expect(forgeOf(server).api!.setCommitStatus(shop, status)).rejects.toMatchObject({
      code: "rate-limited",
      retryAfterMs,
    });
  });

  test.each([
    ["hang", 50, "no answer"],
    ["drop", 30_000, "Cannot reach"],
  ] as const)("that meets a %s is unavailable", async (failure, timeoutMs, words) => {
    await using server = await fakeGitHub();
    server.failNext(failure);
    await expect(forgeOf({ ...server, timeoutMs }).api!.setCommitStatus(shop, status)).rejects.toMatchObject({
      code: "unavailable",
      message: expect.stringContaining(words),
    });
  });

  test("can be canceled", async () => {
    await using server = await fakeGitHub();
    server.failNext("hang");
    const stop = new AbortController();
    const call = forgeOf(server).api!.with({ signal: stop.signal }).setCommitStatus(shop, status);
    await eventually(() => expect(server.requests).toHaveLength(1));
    stop.abort();
    await expect(call).rejects.toMatchObject({ code: "canceled" });
  });

  test("follows no redirect to another host, nor one without end", async () => {
    await using server = await fakeGitHub();
    await using other = await fakeGitHub();
    const call = () => forgeOf(server).api!.setCommitStatus(shop, status);
    server.failNext({ status: 307, headers: { location: other.url } });
    await expect(call()).rejects.toThrow(other.url);
    expect(other.requests).toEqual([]);

    server.failNext({ status: 307, headers: { location: "/again" } }, 10);
    await expect(call()).rejects.toThrow("keeps redirecting");
  });
});

test.each([
  [403, "{}", []],
  [404, "{}", "invalid"],
  [200, "<html>", "invalid"],
])("a check that is answered with %i %s gives %j", async (code, body, expected) => {
  await using server = await loopbackServer((_request, _body, response) =>
    response.writeHead(code).end(body),
  );
  const check = gitHubForge({ url: server.url, token: "token" }).api!.checkAccess();
  expect(await check.catch((error) => error.code)).toEqual(expected);
});

describe("status text", () => {
  test("always fits", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary", maxLength: 4000, size: "max" }), (text) => {
        expect(fitLine(text, 140)).toMatch(/^[^\0\n\uD800-\uDFFF]{0,140}$/);
        expect(fitContext(text)).toMatch(/^[^\0\n\uD800-\uDFFF]{0,255}$/);
      }),
      { seed: 2866, numRuns: 30 },
    );
  });

  test("a log cannot end its fence, and fits a check run", () => {
    const piece = fc.constantFrom(
      "`",
      "```",
      "\n",
      "\r",
      "\x1b[31m",
      "\0",
      "€",
      "🚀",
      "`".repeat(30_000),
      "€".repeat(30_000),
    );
    fc.assert(
      fc.property(fc.array(piece), (pieces) => {
        const markdown = fenced(pieces.join(""), 20_000);
        const [fence, ...lines] = markdown.split("\n");
        expect([lines.pop(), lines.join("\n").includes(fence)]).toEqual([fence, false]);
        expect([Buffer.byteLength(markdown) <= 65_535, markdown.isWellFormed()]).toEqual([true, true]);
      }),
      { seed: 2866, numRuns: 40 },
    );
  });

  test("contexts that had to change stay apart", () => {
    const long = "x".repeat(300);
    expect(new Set([`${long}a`, `${long}b`, "deploy 🚀", "deploy 🐢", "deploy"].map(fitContext)).size).toBe(
      5,
    );
  });
});
