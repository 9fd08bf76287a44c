// Each contestant runs `jobs` chained jobs for a push, each in a checkout of its own. A job writes the time to
// a file named after it. `trigger` starts the jobs of a commit that is on no branch yet, and returns when it did.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILDBOT_MISSING, freePort, has, launch, scratchDir, startSdm, until } from "../measure.js";

export const git = (cwd, ...args) =>
  execFileSync("git", args, { cwd, encoding: "utf8", stdio: "pipe" }).trim();
const now = () => performance.timeOrigin + performance.now();
const stepsOf = ({ jobs, stamps }) =>
  Array.from({ length: jobs }, (_, index) => `test -f 0 && date +%s%N > ${stamps}/${index}`);

async function openSdm(setup) {
  const config = join(scratchDir(), "atomist.config.ts");
  const goals = stepsOf(setup).map((step, index) => `script("job-${index}", ${JSON.stringify(step)})`);
  writeFileSync(
    config,
    `import { configure, script } from "open-sdm";\nexport default configure(() => ({ all: { goals: [${goals}] } }));`,
  );
  const hub = await startSdm(["start", "--config", config]);
  await hub.graphql(`mutation { watchRepo(url: ${JSON.stringify(setup.remote)}) { id } }`);
  return {
    trigger(sha) {
      // The hub is told nothing: it has to notice that the branch has moved.
      const started = now();
      writeFileSync(join(setup.remote, "refs/heads/main"), `${sha}\n`);
      return started;
    },
    idle: () =>
      until(
        async () => (await hub.graphql("{ SdmGoalSet(pending: [true]) { id } }")).SdmGoalSet.length === 0,
        "goals",
      ),
    stop: hub.stop,
  };
}

async function floor(setup) {
  const mirror = scratchDir();
  git(mirror, "clone", "--quiet", "--mirror", `file://${setup.remote}`, ".");
  return {
    trigger(sha) {
      git(setup.remote, "update-ref", "refs/heads/main", sha);
      const copies = stepsOf(setup).map((step) => [step, scratchDir()]);
      const started = now();
      git(mirror, "fetch", "--quiet");
      for (const [step, copy] of copies) {
        git(mirror, "worktree", "add", "--quiet", "--detach", copy, sha);
        execFileSync("sh", ["-c", step], { cwd: copy });
      }
      return started;
    },
  };
}

async function act(setup) {
  const [clone, home] = [scratchDir(), scratchDir()];
  git(clone, "clone", "--quiet", setup.remote, ".");
  const job = (step, index) => ({
    "runs-on": "ubuntu-latest",
    needs: index > 0 ? [`job-${index - 1}`] : [],
    steps: [{ uses: "actions/checkout@v4" }, { run: step }],
  });
  const workflow = join(home, "workflow.yml");
  writeFileSync(
    workflow,
    JSON.stringify({
      on: "push",
      jobs: Object.fromEntries(stepsOf(setup).map((step, index) => [`job-${index}`, job(step, index)])),
    }),
  );
  const flags = [
    "-P",
    "ubuntu-latest=-self-hosted",
    "--action-offline-mode",
    "--no-cache-server",
    "--container-daemon-socket",
    "-",
  ];
  const env = { HOME: home, ACT_DISABLE_VERSION_CHECK: "1", DOCKER_HOST: `unix://${home}/none.sock` };
  let run;
  return {
    trigger(sha) {
      git(setup.remote, "update-ref", "refs/heads/main", sha);
      git(clone, "pull", "--quiet");
      const started = now();
      run = launch("act", ["push", "-W", workflow, ...flags], { cwd: clone, env });
      return started;
    },
    idle: () => run.exited,
  };
}

async function buildbot(setup) {
  const [master, port] = [join(scratchDir(), "master"), await freePort()];
  mkdirSync(master);
  writeFileSync(
    join(master, "master.cfg"),
    `from buildbot.plugins import changes, schedulers, steps, util, worker
c = BuildmasterConfig = dict(buildbotNetUsageData=None, workers=[worker.LocalWorker("w")], builders=[], schedulers=[],
    protocols=dict(pb=dict(port="tcp:${port}:interface=127.0.0.1")), change_source=[changes.PBChangeSource(user="bench", passwd="bench")])
for index, step in enumerate(${JSON.stringify(stepsOf(setup))}):
    name = "job-%d" % index
    checkout = steps.Git(repourl=${JSON.stringify(`file://${setup.remote}`)}, branch="main", mode="incremental")
    c["builders"].append(util.BuilderConfig(name=name, workernames=["w"], factory=util.BuildFactory([checkout, steps.ShellCommand(command=step)])))
    c["schedulers"].append(schedulers.Dependent(name=name, upstream=c["schedulers"][-1], builderNames=[name]) if index else
        schedulers.SingleBranchScheduler(name=name, branch="main", treeStableTimer=None, builderNames=[name]))
`,
  );
  execFileSync("buildbot", ["create-master", "--quiet", "-r", master]);
  const server = launch("buildbot", ["start", "--nodaemon", master]);
  const log = () => readFileSync(join(master, "twistd.log"), "utf8");
  await until(() => log().includes("Worker w attached"), "Buildbot", 100);
  // Buildbot's own interpreter is the one that has Twisted.
  const [, python] = /^#!\s*(\S+)/.exec(
    readFileSync(execFileSync("which", ["buildbot"], { encoding: "utf8" }).trim(), "utf8"),
  );
  const sender = launch(python, [join(import.meta.dirname, "peers/buildbot-trigger.py"), `${port}`], {
    stdio: ["pipe", "ignore", "inherit"],
  });
  let builds = 0;
  return {
    trigger(sha) {
      git(setup.remote, "update-ref", "refs/heads/main", sha);
      builds += setup.jobs;
      sender.child.stdin.write(`${sha}\n`);
      return now();
    },
    idle: () => until(() => log().match(/: build finished/g).length === builds, "Buildbot's builds", 50),
    stop: () => Promise.all([sender.stop(), server.stop()]),
  };
}

export const pipelines = { "open-sdm": openSdm, floor };
if (has("act")) pipelines.act = act;
else console.log("act is missing: install it from conda-forge, and put it on PATH.");
if (has("buildbot")) pipelines.Buildbot = buildbot;
else console.log(BUILDBOT_MISSING);
