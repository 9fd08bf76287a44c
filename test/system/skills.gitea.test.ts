import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { signedInPage } from "../helpers/browser.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { testGitea } from "../helpers/gitea.js";
import { loopbackServer } from "../helpers/loopback-server.js";
import { configFile, KEY, sdm, SECRET, startSdm } from "../helpers/sdm-process.js";
import { setUpIntegration, turnOnSkill } from "../helpers/skills-page.js";
import { tempDir } from "../helpers/temp-dir.js";

const gitea = testGitea();
const { TEST_NPM_URL: registry, TEST_NPM_TOKEN: token } = process.env;

const config = `
  import { configure } from "open-sdm";
  export const configuration = configure(() => {}, { name: "sdm" });
`;

async function turnOnInBrowser(url: string, scope: string) {
  const page = await signedInPage(url, KEY);
  await setUpIntegration(page, "npm registry", {
    Name: "npm",
    "Registry URL": registry,
    Scope: scope,
    Token: "an-expired-token",
  });
  await turnOnSkill(page, "npm-build", {
    fields: { Scripts: "test", Publish: "default", "npm registry": "npm" },
    events: ["Tag"],
  });
  await turnOnSkill(page, "github-release", { fields: { "Create prereleases": "true" } });
  await turnOnSkill(page, "npm-version");
  await page.close();
}

/** A `git` that lets another push through just before the machine's first. */
function gitThatRaces(otherPush: string) {
  const dir = tempDir();
  const git = execFileSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).trim();
  const race = `mkdir '${dir}/raced' 2>/dev/null && env -i PATH='${process.env.PATH}' ${otherPush}`;
  const script = `#!/bin/sh\ncase " $* " in *" push "*) ${race};; esac\nexec '${git}' "$@"\n`;
  writeFileSync(join(dir, "git"), script, { mode: 0o755 });
  return { PATH: `${dir}:${process.env.PATH}`, hasRaced: () => existsSync(join(dir, "raced")) };
}

test("a version tag publishes the package, makes a release and raises the version", async () => {
  const org = await gitea.createOrg();
  const remote = await gitea.createRepo(org);
  const [name, api, clone, home] = [`@${org}/shop`, `/repos/${org}/shop`, gitRepo(), tempDir()];
  const racer = gitThatRaces(`git -C '${clone.dir}' push -q '${gitea.pushUrl(remote)}' racer:main`);
  const env = { ...gitea.env, HOME: home, PATH: racer.PATH };
  const hub = await startSdm(["start", "--config", configFile(config)], { env });
  await gitea.call("POST", `/orgs/${org}/hooks`, {
    type: "gitea",
    active: true,
    events: ["push", "release"],
    config: { url: `${hub.url}/webhooks/gitea`, secret: SECRET, content_type: "json" },
  });
  await turnOnInBrowser(hub.url, `@${org}`);

  const strayCalls = [];
  await using other = await loopbackServer((request, _body, response) => {
    strayCalls.push(request.url);
    response.writeHead(404).end();
  });
  const seen = join(tempDir(), "seen");
  const spy = `(env; cat "$npm_config_userconfig" .npmrc; true) >> '${seen}' 2>&1`;
  const scripts = Object.fromEntries(
    ["postinstall", "test", "prepack", "postpublish"].map((one) => [one, spy]),
  );
  const files = (dependencies = {}, packages = {}) => ({
    "package.json": JSON.stringify({ name, version: "1.2.3", scripts, dependencies }, null, 2),
    "package-lock.json": JSON.stringify({
      ...{ name, version: "1.2.3", lockfileVersion: 3 },
      packages: { "": { name, version: "1.2.3", dependencies }, ...packages },
    }),
    ".npmrc": `registry=${other.url}\n@${org}:registry=${other.url}\nfetch-retries=0\n`,
  });
  const push = (...refs: string[]) => clone.git("push", "-q", gitea.pushUrl(remote), ...refs);
  const pushTag = (tag: string) => push(`HEAD:refs/tags/${tag}`);
  const packument = async () => {
    const headers = { authorization: `Bearer ${token}` };
    return JSON.parse(await (await fetch(`${registry}/${encodeURIComponent(name)}`, { headers })).text());
  };
  const runs = async (skill: string, tag: string) => {
    const query = `{ Skill(name: "${skill}") { runs { tag goal { state description } } } }`;
    return (await hub.graphql(query)).Skill[0].runs.filter((run) => run.tag === tag).map(({ goal }) => goal);
  };
  const ended = (skill: string, tag: string) =>
    eventually(async () => {
      const goals = await runs(skill, tag);
      expect(goals).toMatchObject([{ state: expect.stringMatching(/success|failure/) }]);
      return goals[0];
    }, 120_000);
  const onMain = async (path: string) =>
    Buffer.from((await gitea.call("GET", `${api}/contents/${path}?ref=main`)).content, "base64").toString();

  const released = clone.commit(files());
  clone.git("checkout", "-qb", "racer");
  clone.commit({ "race.txt": "first" });
  clone.git("checkout", "-q", "main");
  push("main");
  pushTag("1.01.1");
  pushTag("v1.2.3");
  expect((await ended("npm-version", "v1.2.3")).description).toMatch(/^Committed 1.2.4/);
  expect([racer.hasRaced(), await onMain("race.txt")]).toEqual([true, "first"]);
  expect(JSON.parse(await onMain("package.json")).version).toBe("1.2.4");
  expect(JSON.parse(await onMain("package-lock.json")).packages[""].version).toBe("1.2.4");
  const bumped = (await gitea.call("GET", `${api}/branches/main`)).commit.id;

  // The publish failed, and by now the default branch has moved on to the next version.
  expect(await ended("npm-build", "v1.2.3")).toMatchObject({
    state: "failure",
    description: expect.stringContaining("HTTP 401"),
  });
  await sdm(["integration", "set", "npm"], {
    input: `${token}\r\n`,
    env: { SDM_HUB_URL: hub.url, SDM_API_KEY: KEY },
  });
  expect((await hub.cli("retry", `${org}/shop@v1.2.3`, "npm-build")).code).toBe(0);
  expect((await ended("npm-build", "v1.2.3")).description).toBe(`Published ${name}@1.2.3 as latest`);
  await eventually(async () =>
    expect(
      (await gitea.statuses(remote, released)).map(({ context, state }) => `${context} ${state}`),
    ).toEqual(
      expect.arrayContaining([
        "sdm/npm-build success",
        "sdm/github-release success",
        "sdm/npm-version success",
      ]),
    ),
  );
  expect((await hub.cli("logs", `${org}/shop@v1.2.3`, "npm-build")).stdout).toContain("$ npm run test");

  // This one depends on a package that the registry gives only for the token.
  const { tarball: resolved, integrity } = (await packument()).versions["1.2.3"].dist;
  clone.commit(
    files(
      { old: `npm:${name}@1.2.3` },
      { "node_modules/old": { name, version: "1.2.3", resolved, integrity } },
    ),
  );
  pushTag("v1.3.0-rc.1");
  expect((await ended("npm-build", "v1.3.0-rc.1")).description).toBe(`Published ${name}@1.3.0-rc.1 as next`);

  await ended("github-release", "v1.3.0-rc.1");
  const { "dist-tags": distTags, versions } = await packument();
  expect([distTags, Object.keys(versions)]).toEqual([
    { latest: "1.2.3", next: "1.3.0-rc.1" },
    ["1.2.3", "1.3.0-rc.1"],
  ]);
  const releases = await gitea.call("GET", `${api}/releases`);
  expect(Object.fromEntries(releases.map(({ name, prerelease }) => [name, prerelease]))).toEqual({
    "v1.2.3 Release": false,
    "v1.3.0-rc.1 Release": true,
  });
  expect((await gitea.call("GET", `${api}/branches/main`)).commit.id).toBe(bumped);
  expect(await runs("npm-version", "v1.3.0-rc.1")).toEqual([]);
  for (const skill of ["npm-build", "github-release"]) expect(await runs(skill, "1.01.1")).toEqual([]);
  expect((await hub.cli("status")).stdout).toMatch(/tag v1\.2\.3 .*\n {2}✔ npm-version +success/);

  const [exported, leaked] = [(await hub.cli("skill", "export")).stdout, readFileSync(seen, "utf8")];
  expect(leaked).toContain("npm_lifecycle_event=postpublish");
  expect([strayCalls, leaked.includes(token), exported.includes(token)]).toEqual([[], false, false]);
  expect((await hub.cli("skill", "enable", "npm-version", "--exclude-repo", "old/*")).stdout).toBe(
    "npm-version is on for all repositories but old/*.\n",
  );
  const file = join(home, "skills.yaml");
  writeFileSync(
    file,
    `\uFEFF${exported.replace("prerelease: true", "prerelease: No").replaceAll("\n", "\r\n")}`,
  );
  expect((await hub.cli("skill", "apply", file, "--prune")).stdout).toBe(
    "~ github-release\n    parameters.prerelease: true -> false\n" +
      '~ npm-version\n    excludeRepos: ["old/*"] -> not set\nMade 2 changes.\n',
  );
}, 400_000);
