import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isRefName } from "../../src/git/names.js";
import { listRefs } from "../../src/git/refs.js";
import { callRemote } from "../../src/git/remote.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";
import { mirrorsIn, remoteAt, serve, serveRepo, setEnvironment, sh } from "./fixtures.js";

const PASSWORD = "made-up-token";
const credentials = async () => ({ username: "bot", password: PASSWORD });

function setUserConfig(text: string) {
  const file = join(tempDir(), "config");
  writeFileSync(file, text);
  setEnvironment({ GIT_CONFIG_GLOBAL: file });
}

describe.each([
  ["a folder", async (dir: string) => remoteAt(dir)],
  ["a file URL", async (dir: string) => remoteAt(pathToFileURL(dir).href)],
  ["HTTP", async (dir: string) => (await serveRepo(dir, PASSWORD)).remote],
])("listing refs over %s", (_, reach) => {
  test("gives branches and peeled tags, whether HEAD is unborn, on a branch or detached", async () => {
    const repo = gitRepo();
    const remote = await reach(repo.dir);
    expect((await listRefs(remote)).refs.size).toBe(0);
    const sha = repo.commit();
    repo.git("checkout", "-b", "feat/größe#12+50%");
    repo.git("tag", "-a", "v1", "-m", "One");
    repo.git("tag", "-a", "nested", "v1", "-m", "Two");
    repo.git("update-ref", "refs/remotes/origin/refs/heads/x", sha);
    const names = ["heads/feat/größe#12+50%", "heads/main", "tags/nested", "tags/v1"];
    const refs = new Map(names.map((name) => [`refs/${name}`, sha]));
    expect(await listRefs(remote)).toEqual({ head: "feat/größe#12+50%", refs });
    repo.git("checkout", "--detach");
    expect(await listRefs(remote)).toEqual({ head: undefined, refs });
  });
});

describe("credentials", () => {
  test("open the remote, and are written nowhere", async () => {
    const repo = gitRepo({ a: "1" });
    const dir = tempDir();
    const { remote } = await serveRepo(repo.dir, PASSWORD);
    await using copy = await mirrorsIn(dir).of(remote).checkOut(repo.head());
    expect(sh(copy.dir, "git remote get-url origin")).toBe(remote.url);
    expect(sh(dir, `grep -rl -e ${PASSWORD} -e ${btoa(`bot:${PASSWORD}`)} . || echo none`)).toBe("none");
  });

  test("that are wrong or absent give a refusal, never a prompt", async () => {
    const { url } = await serveRepo(gitRepo({ a: "1" }).dir, "another");
    const dir = tempDir();
    writeFileSync(join(dir, "ask"), `#!/bin/sh\ntouch "${dir}/asked"\n`, { mode: 0o755 });
    setEnvironment({ GIT_ASKPASS: join(dir, "ask"), SSH_ASKPASS: join(dir, "ask"), LANGUAGE: "de" });
    const refusal = { code: "forbidden", message: expect.not.stringContaining(PASSWORD) };
    await expect(listRefs({ id: "1", url, credentials })).rejects.toMatchObject(refusal);
    await expect(listRefs({ id: "1", url })).rejects.toMatchObject(refusal);
    expect(sh(dir, "ls")).toBe("ask");
  });

  test("follow neither a redirect nor the user's rewriting of the URL", async () => {
    const other = await serveRepo(gitRepo({ a: "1" }).dir);
    const moved = await serve((request, _body, response) => {
      response.writeHead(301, { location: new URL(request.url!, other.url).href }).end();
    });
    await expect(listRefs({ id: "1", url: moved.url, credentials })).rejects.toThrow(/it has moved/);
    expect(other.requests).toEqual([]);
    expect((await listRefs(remoteAt(moved.url))).head).toBe("main");
    setUserConfig(`[url "${other.url}"]\ninsteadOf = ${moved.url}\n`);
    expect((await listRefs({ id: "1", url: moved.url, credentials })).head).toBe("main");
    expect(other.requests.filter((request) => request.authorization)).toEqual([]);
  });

  test("come from the user's helper when we have none", async () => {
    const { url } = await serveRepo(gitRepo({ a: "1" }).dir, PASSWORD);
    setUserConfig(`[credential]\nhelper = "!f() { echo username=bot; echo password=${PASSWORD}; }; f"\n`);
    expect((await listRefs(remoteAt(url))).head).toBe("main");
  });
});

test("the user's ssh command is used", async () => {
  const repo = gitRepo({ a: "1" });
  const ssh = join(tempDir(), "ssh");
  writeFileSync(ssh, '#!/bin/sh\nfor last; do :; done\nexec sh -c "$last"\n', { mode: 0o755 });
  setEnvironment({ GIT_SSH: ssh });
  expect((await listRefs(remoteAt(`git@127.0.0.1:${repo.dir}`))).refs.size).toBe(1);
});

test("what the user's ssh command leaves in the background ends with the call", async () => {
  const [repo, dir] = [gitRepo({ a: "1" }), tempDir()];
  const background = `(trap 'touch "${dir}/ended"; exit' TERM; touch "${dir}/up"; sleep 60 & wait) >/dev/null &`;
  const waitForIt = `until [ -e "${dir}/up" ]; do :; done`;
  const script = `#!/bin/sh\n${background}\n${waitForIt}\nfor last; do :; done\nexec sh -c "$last"\n`;
  writeFileSync(join(dir, "ssh"), script, { mode: 0o755 });
  setEnvironment({ GIT_SSH: join(dir, "ssh") });
  await listRefs(remoteAt(`git@127.0.0.1:${repo.dir}`));
  expect(existsSync(join(dir, "ended"))).toBe(true);
});

test.each(["ext::true", "--upload-pack=true", "ssh://-V/x", "shop", "http://bot:made-up@127.0.0.1/x"])(
  "refuses the address %s",
  async (url) => {
    const refusal = { code: "invalid", message: expect.not.stringContaining("made-up") };
    await expect(listRefs(remoteAt(url))).rejects.toMatchObject(refusal);
  },
);

test("a remote that never answers times out, and a wait for it can be cancelled", async () => {
  const server = await serve(() => undefined);
  const remote = remoteAt(server.url);
  const stop = new AbortController();
  const waiting = mirrorsIn().of(remote).ensureCommit("1".repeat(40), { signal: stop.signal });
  await eventually(() => expect(server.requests).toHaveLength(1));
  stop.abort("cancelled");
  await expect(waiting).rejects.toBe("cancelled");
  await expect(callRemote(remote, ["ls-remote", "--", remote.url], { timeoutMs: 50 })).rejects.toMatchObject({
    code: "unavailable",
    message: expect.stringContaining("took over"),
  });
});

test("ref names are judged as git judges them", () => {
  const part = fc.constantFrom(..."aaaß-#/.@{ ~^:*[\\\n", ".lock", "ab");
  const names = fc.array(part, { maxLength: 4 }).map((parts) => `refs/heads/${parts.join("")}`);
  const agrees = (name: string) =>
    isRefName(name) === (spawnSync("git", ["check-ref-format", name]).status === 0);
  fc.assert(fc.property(names, agrees), { seed: 1, numRuns: 100 });
});
