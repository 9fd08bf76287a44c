import { expect, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loopbackServer } from "../helpers/loopback-server.js";
import { configFile, KEY, sdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const CONFIG = `import { configure, script } from "open-sdm";
console.log("loading");
export const configuration = configure(() => ({ all: { goals: script("a", "true") } }), { name: "team" });`;

/** An environment whose only programs are these scripts, and whose container sockets are the test's own. */
function hostWith(programs: Record<string, string>) {
  const bin = tempDir();
  for (const [name, body] of Object.entries(programs)) {
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  }
  const socket = `unix://${bin}/engine.sock`;
  return { PATH: bin, DOCKER_HOST: socket, CONTAINER_HOST: socket, KUBERNETES_SERVICE_HOST: "" };
}

const HEALTHY = { git: "echo git version 2.32.0", docker: "echo 27.1.0" };

async function examine(args: string[], env: Record<string, string>) {
  const { code, stdout } = await sdm(["doctor", "--json", ...args], { env });
  const checks: Record<string, string>[] = JSON.parse(stdout).checks;
  return { code, lines: checks.map(({ name, status, message }) => `${name} ${status}: ${message}`) };
}

const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

test.concurrent("says how to mend an old git, a broken config and an engine that is down", async () => {
  const env = hostWith({
    git: "echo git version 2.9.5",
    docker: 'echo "no daemon at $DOCKER_HOST" >&2; exit 1',
  });
  const { code, stdout } = await sdm(["doctor", "--config", configFile("nonsense(")], { env });
  expect(stdout).toMatch(/✘ git +git 2.9.5 is too old.\n +→ Install git 2.32/);
  expect(stdout).toMatch(/✘ config .*atomist.config.ts:1/);
  expect(stdout).toMatch(/! hub +No hub is running/);
  expect(stdout).toMatch(/! containers .*no daemon at .*engine.sock\n +→ Check too/);
  expect([code, stdout]).toEqual([1, expect.stringContaining("2 failures, 2 warnings.")]);
});

test.concurrent("asks the hub about its machines and forges, as far as the key allows", async () => {
  await using forge = await loopbackServer(({ headers }, _body, response) => {
    response.writeHead(headers.authorization === "Bearer good" ? 200 : 401).end('{ "login": "bot" }');
  });
  const env = {
    SDM_GITHUB_URL: forge.url,
    GITHUB_TOKEN: "good",
    SDM_GITEA_URL: forge.url,
    GITEA_TOKEN: "stale",
  };
  const hub = await startSdm(["hub"], { env: { ...env, SDM_WEBHOOK_SECRET: undefined } });
  const { secret } = (await hub.graphql('mutation { k: createApiKey(name: "ci", role: viewer) { secret } }'))
    .k;
  const [admin, viewer, stranger] = await Promise.all(
    [KEY, secret, "wrong"].map((key) => examine(["--hub", hub.url], { ...hostWith({}), SDM_API_KEY: key })),
  );

  expect(admin.lines).toEqual(
    matching(
      ...[
        /^git failure/,
        /^config warning/,
        /^hub ok/,
        /^key ok.*admin/,
        /^machines failure: None/,
        /^repositories ok/,
      ],
      ...[/^forges ok: github .* accepts/, /^forges failure: Webhooks from github are refused/],
      ...[/^forges failure: gitea .*401.*GITEA_TOKEN/, /^forges failure: Webhooks from gitea/],
      /^slack skipped: It is not set up/,
      /^secrets ok/,
      /^containers warning: Neither/,
    ),
  );
  expect(viewer.lines).toEqual(expect.arrayContaining(matching(/^key ok.*viewer/, /^forges skipped.*admin/)));
  expect(stranger.lines).toEqual(expect.arrayContaining(matching(/^key failure/, /^machines skipped/)));
  await expect(hub.graphql("{ ForgeConnection { kind } }", {}, secret)).rejects.toMatchObject({
    code: "forbidden",
  });
});

test.concurrent("passes with a machine that is connected, and fails once its hub is gone", async () => {
  const config = configFile(CONFIG);
  const hub = await startSdm(["start", "--config", config]);
  const look = () =>
    examine(["--hub", hub.url, "--config", config], { ...hostWith(HEALTHY), SDM_API_KEY: KEY });
  const healthy = matching(/^git ok/, /^config ok.*1 rule/, /^machines ok: team/, /^containers ok: .*docker/);
  expect(await look()).toEqual({ code: 0, lines: expect.arrayContaining(healthy) });
  await hub.stop();
  expect(await look()).toEqual({
    code: 1,
    lines: expect.arrayContaining(matching(/^hub failure: Cannot reach/)),
  });
});

const configWith = (details: string) =>
  configFile(`import { configure, container, dockerScheduler } from "open-sdm";
    const goals = container("a", { containers: [{ name: "a", image: "a" }] }, ${details});
    export const configuration = configure(() => ({ all: { goals } }));`);

const IN_POD = { KUBERNETES_SERVICE_HOST: "127.0.0.1" };

test.concurrent.each([
  ["{ sandbox: true }", {}, [/^config failure: A sandbox needs/, /^containers failure: Neither/]],
  ['{ scheduler: dockerScheduler({ command: "nerdctl" }) }', IN_POD, [/^containers failure: .*nerdctl/]],
  ["{ scheduler: () => () => {} }", {}, [/^containers skipped/]],
  [
    "{}",
    { ...IN_POD, SDM_JOB_HUB_URL: "http://localhost:2866" },
    [/^containers failure: Jobs have no image/, /^containers failure: A Pod cannot reach/],
  ],
  [
    "{}",
    { ...IN_POD, SDM_JOB_IMAGE: "sdm:1", SDM_JOB_HUB_URL: "http://hub.invalid" },
    [/^containers ok: .*sdm:1/, /^containers ok: .*hub.invalid/],
  ],
])("checks what a container goal with %s needs, given %j", async (details, env, expected) => {
  const { lines } = await examine(["--config", configWith(details)], {
    ...hostWith({ git: HEALTHY.git }),
    ...env,
  });
  expect(lines.filter((line) => /^(containers|config failure)/.test(line))).toEqual(matching(...expected));
});
