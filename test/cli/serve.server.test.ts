import { beforeAll, describe, expect, test } from "@jest/globals";
import { appendFileSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { reaches } from "../helpers/goal-states.js";
import { configFile, joinHub, KEY, sdm, spawnSdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";

const rules = (options = "{}") => `
  import { configure, script } from "open-sdm";
  export const configuration = configure(() => ({
    all: { goals: [script("test", "sh test.sh"), script("deploy", "echo shipped", { preApproval: true })] },
  }), ${options});
`;

/** One line that starts with `sdm:`, and no stack trace. */
async function expectRefusal(ending, code, message) {
  const result = await ending;
  expect({ code: result.code, stderr: result.stderr }).toEqual({
    code,
    stderr: expect.stringMatching(message),
  });
  expect(result.stderr).toMatch(/^sdm: /m);
  expect(result.stderr).not.toMatch(/^\s+at /m);
}

describe("beside a running hub", () => {
  const config = configFile(rules());
  let hub;
  beforeAll(async () => {
    hub = await startSdm(["start", "--config", config]);
  });

  test("a change to the config is said to need a restart", async () => {
    appendFileSync(config, "// more\n");
    await eventually(() => expect(hub.output.stderr).toContain("atomist.config.ts has changed"));
  });

  test("a port or a data folder that is in use is named", async () => {
    const { port } = new URL(hub.url);
    await Promise.all([
      expectRefusal(sdm(["hub", "--port", port]), 2, new RegExp(`Port ${port} .* already in use.*--port`)),
      expectRefusal(sdm(["hub", "--port", "0", "--data", hub.data]), 2, /Another hub is already using/),
    ]);
  });

  test("a machine with a wrong key or workspace says which", async () => {
    const join = (options, env) =>
      sdm(["start", "--hub", hub.url, "--config", configFile(rules(options))], { env });
    await Promise.all([
      expectRefusal(join('{ apiKey: "wrong" }', { SDM_API_KEY: KEY }), 2, /does not know the API key/),
      expectRefusal(
        join("{}", { SDM_API_KEY: KEY, SDM_WORKSPACE: "elsewhere" }),
        2,
        /workspace "local", not "elsewhere"/,
      ),
      expectRefusal(join("{}", {}), 2, /no API key/),
    ]);
  });

  test("a commit's goals are watched, read, retried, approved and planned again from the command line", async () => {
    const [repo, flag] = [gitRepo({ file: "0" }), join(tempDir(), "mended")];
    expect((await hub.cli("watch", repo.dir)).stdout).toContain("Watching acme/shop");
    const sha = repo.commit({ "test.sh": `seq 1 5; test -e '${flag}'` }, "Try \u001b[2Jit");
    await reaches(hub, sha, { test: "failure", deploy: "skipped" });

    const [status, tail] = await Promise.all([
      hub.cli("status"),
      hub.cli("logs", `ACME/shop@${sha.slice(0, 7)}`, "test", "--tail", "2"),
    ]);
    expect(status.stdout).toMatch(
      /gets events +1 replica[^]*main {2}Try it[^]*✘ test +failure[^]*deploy +skipped/,
    );
    expect(tail.stdout).toBe("5\nExited with code 1\n");
    await expectRefusal(
      hub.cli("logs", "acme/shop@main", "lint"),
      1,
      /no goal named "lint". Its goals: test, deploy/,
    );

    symlinkSync("/", flag);
    await hub.cli("retry", "acme/shop", "test");
    await reaches(hub, sha, { deploy: "waiting_for_pre_approval" });
    const key = (await hub.cli("key", "create", "on-call", "--role", "operator")).stdout.trim();
    const following = hub.cli("logs", "-f", "acme/shop@main", "deploy");
    expect(
      (await sdm(["approve", "acme/shop@main", "deploy", "--hub", hub.url], { env: { SDM_API_KEY: key } }))
        .code,
    ).toBe(0);
    expect((await following).stdout).toMatch(/\nshipped\n$/);

    await hub.cli("replan", "acme/shop@main");
    await reaches(hub, sha, { deploy: "waiting_for_pre_approval" });
    await hub.cli("cancel", "acme/shop@main", "--reason", "enough");
    expect(JSON.parse((await hub.cli("status", "acme/shop", "--json")).stdout).goalSets).toMatchObject([
      {
        replan: 1,
        goals: [
          { state: "success" },
          { name: "deploy", after: ["test"], description: "Canceled by admin: enough" },
        ],
      },
      { replan: 0, goals: [{ provenance: [{ action: "retry" }] }, { provenance: [{ userId: "on-call" }] }] },
    ]);
  }, 120_000);
});

test("an error in the config has its file and line", async () => {
  const config = configFile(
    'import { configure } from "open-sdm";\n\nexport const configuration = configure(() => missing());\n',
  );
  await expectRefusal(
    sdm(["start", "--port", "0", "--config", config]),
    2,
    /atomist\.config\.ts:3.*missing is not defined/,
  );
});

test("with no key set, the hub makes a private one, and commands find both from any folder", async () => {
  const [data, env] = [tempDir(), { XDG_STATE_HOME: tempDir() }];
  const hub = spawnSdm(["hub", "--port", "0", "--data", data], { env });
  await hub.printed(/export SDM_API_KEY=/);
  const keyFile = join(data, "admin.key");
  expect(statSync(keyFile).mode & 0o777).toBe(0o600);
  expect((await sdm(["status"], { env })).stdout).toContain("No machine is registered");
  const backup = await sdm(["backup", "back ups/monday", "--json"], { env });
  expect(JSON.parse(backup.stdout)).toMatchObject({
    from: data,
    keys: expect.arrayContaining(["admin.key"]),
  });
  const { code, stdout, stderr } = await hub.stop();
  expect(code).toBe(0);
  expect(stdout + stderr).not.toContain(readFileSync(keyFile, "utf8").trim());
  await expectRefusal(sdm(["status"], { env }), 1, /No hub is running/);
});

test("the demo runs real goals, one of which fails for a real reason, and says what to try", async () => {
  const demo = await startSdm(["start", "--demo"]);
  await demo.printed(/Your turn/);
  expect(demo.output.stdout).toMatch(/99 !== 100[^]*demo\/shop@[^]*✔ pack[^]*✘ test[^]*git push/);
  expect((await demo.stop("SIGINT")).code).toBe(0);
}, 120_000);

test("a push that no machine was there for can be planned later, and a branch's name picks that branch's goals", async () => {
  const [hub, repo] = [await startSdm(["hub"]), gitRepo({ "test.sh": "true" })];
  await hub.graphql("mutation ($url: String!) { watchRepo(url: $url) { id } }", { url: repo.dir });
  const sha = repo.commit();
  await eventually(async () => expect((await hub.graphql("{ Push { id } }")).Push).toHaveLength(1));
  await (await joinHub(hub.url, configFile(rules()))).printed(/It is ephemeral/);
  expect((await hub.cli("replan", "acme/shop@main")).code).toBe(0);
  await reaches(hub, sha, { deploy: "waiting_for_pre_approval" });

  repo.git("branch", "topic");
  const deploys = async () =>
    (await hub.graphql('{ SdmGoal(uniqueName: ["deploy"], _orderBy: "id") { branch state } }')).SdmGoal;
  await eventually(async () =>
    expect((await deploys())[0]).toEqual({ branch: "topic", state: "waiting_for_pre_approval" }),
  );
  await hub.cli("cancel", "acme/shop@topic");
  await expectRefusal(hub.cli("approve", "acme/shop@topic", "deploy"), 1, /its state is canceled/);
  expect((await deploys())[1]).toEqual({ branch: "main", state: "waiting_for_pre_approval" });
});
