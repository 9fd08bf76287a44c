import { expect, test } from "@jest/globals";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { testDatabaseUrl } from "../helpers/database.js";
import { eventually } from "../helpers/eventually.js";
import { fakeGitHub } from "../helpers/fake-github.js";
import { gitRepo } from "../helpers/git-repo.js";
import { reaches } from "../helpers/goal-states.js";
import { configFile, joinHub, KEY, SECRET, spawnSdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { postWebhook, pushBody } from "../helpers/webhooks.js";

const newHub = async (env = {}) =>
  startSdm(["hub"], { env: { ...env, SDM_DATABASE_URL: await testDatabaseUrl() } });

const isRunning = (pid) => {
  try {
    // A process that nobody has reaped yet still takes signals.
    return (
      process.kill(pid, 0) &&
      !(existsSync("/proc/self") && / Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8")))
    );
  } catch {
    return false;
  }
};

/** A machine whose goal `slow` tells where it runs, and then waits for a file. */
async function slowGoal() {
  const [repo, dir] = [gitRepo({ file: "0" }), tempDir()];
  const github = await fakeGitHub({ repos: { "acme/shop": repo.dir } });
  const config = configFile(`
    import { configure, script } from "open-sdm";
    const wait = 'echo before; printf "$$\\\\n$PWD" > "$DIR/new"; mv "$DIR/new" "$DIR/started"; until [ -f "$DIR/go" ]; do sleep 0.05; done; echo after; touch "$DIR/ended"';
    export const configuration = configure(
      () => ({ all: { goals: [script("slow", wait, { env: { DIR: ${JSON.stringify(dir)} } }), script("next", "true")] } }),
      { name: "sdm", version: "1", policy: "durable" },
    );
  `);
  const hub = await newHub(github.env);
  const data = tempDir();

  return {
    hub,
    github,
    sha: repo.head(),
    startMachine: (...args) => joinHub(hub.url, config, ["--data", data, ...args]),
    async begin() {
      await postWebhook(hub.url, { event: "push", secret: SECRET, body: pushBody({ after: repo.head() }) });
      const [pid, workingCopy] = (await eventually(() => readFileSync(join(dir, "started"), "utf8"))).split(
        "\n",
      );
      return { pid: Number(pid), workingCopy };
    },
    async release() {
      writeFileSync(join(dir, "go"), "");
      await eventually(() => readFileSync(join(dir, "ended")));
    },
  };
}

// This one waits for a real lease to run out, so the others run beside it.
test.concurrent(
  "after SIGKILL of a machine, its goal settles within 30 seconds with the reason, and leaves nothing",
  async () => {
    const { hub, github, sha, startMachine, begin } = await slowGoal();
    const machine = await startMachine();
    const { pid, workingCopy } = await begin();
    await machine.stop("SIGKILL");
    const goals = await reaches(hub, sha, { slow: "failure", next: "skipped" }, 30_000);
    expect(goals.slow.description).toContain("machine was lost");
    expect(isRunning(pid)).toBe(false);
    await eventually(() =>
      expect(
        github.statuses
          .filter(({ context }) => context.includes("/"))
          .slice(-2)
          .map(({ state }) => state)
          .sort(),
      ).toEqual(["error", "failure"]),
    );
    await startMachine();
    await eventually(() => expect(existsSync(workingCopy)).toBe(false));
  },
  120_000,
);

test.concurrent(
  "after SIGKILL of the hub under load, every webhook that got 202 is there and is planned once",
  async () => {
    const config = configFile(`
    import { configure, goal } from "open-sdm";
    export const configuration = configure(() => ({ all: { goals: goal({ displayName: "note", safeToRepeat: true }, () => {}) } }));
  `);
    const first = await newHub();
    await joinHub(first.url, config);
    const accepted = [];
    let sent = 0;
    const sender = async () => {
      while (sent < 900) {
        const after = (++sent).toString(16).padStart(40, "a");
        const body = pushBody({ ref: `refs/heads/b${sent}`, after });
        const answer = await postWebhook(first.url, { event: "push", secret: SECRET, body }).catch(
          () => undefined,
        );
        if (answer?.status !== 202) return;
        if (accepted.push(after) === 150) first.child.kill("SIGKILL");
      }
    };
    await Promise.all(Array.from({ length: 16 }, sender));
    expect((await first.exited).code).toBeNull();

    const hub = await first.restart();
    await eventually(async () => {
      const { Push } = await hub.graphql("{ Push(first: 1000) { after { sha } goals { state } } }");
      expect(Push.map(({ after }) => after.sha)).toEqual(expect.arrayContaining(accepted));
      expect(Push.map(({ goals }) => goals)).toEqual(Push.map(() => [{ state: "success" }]));
    }, 90_000);
  },
  120_000,
);

test.concurrent(
  "a goal that ends while the hub is down keeps its result and its log, which is followed throughout",
  async () => {
    const { sha, startMachine, begin, release, ...started } = await slowGoal();
    await startMachine();
    await begin();
    const follower = spawnSdm(["logs", "-f", `acme/shop@${sha}`, "slow", "--hub", started.hub.url], {
      env: { SDM_API_KEY: KEY },
    });
    await follower.printed(/\nbefore\n/);
    await started.hub.stop("SIGKILL");
    await release();
    const hub = await started.hub.restart();
    await reaches(hub, sha, { slow: "success", next: "success" });
    expect((await follower.exited).stdout).toMatch(/\nbefore\nafter\n$/);
  },
  120_000,
);

test.concurrent(
  "on SIGTERM a machine finishes its goal, takes no other, and deregisters",
  async () => {
    const { hub, sha, startMachine, begin, release } = await slowGoal();
    const machine = await startMachine();
    await begin();
    const stopped = machine.stop();
    await eventually(() => expect(machine.output.stderr).toContain("Waiting up to"));
    await release();
    expect((await stopped).code).toBe(0);
    await reaches(hub, sha, { slow: "success", next: "requested" });
    await eventually(async () =>
      expect((await hub.graphql("{ Registration { replicas } }")).Registration).toEqual([{ replicas: 0 }]),
    );
  },
  120_000,
);

test.concurrent(
  "a goal that outlasts the grace period is stopped, and says why",
  async () => {
    const { hub, sha, startMachine, begin } = await slowGoal();
    const machine = await startMachine("--grace", "0");
    const { pid } = await begin();
    expect((await machine.stop("SIGINT")).code).toBe(0);
    expect((await reaches(hub, sha, { slow: "failure" })).slow.description).toContain("shut down");
    expect(isRunning(pid)).toBe(false);
  },
  120_000,
);
