import { expect, test } from "@jest/globals";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Autofix, configure, doWithProject, goal, script } from "../../src/index.js";
import { runConfined } from "../../src/machine/sandbox/bubblewrap.js";
import { mountArguments } from "../../src/machine/sandbox/mounts.js";
import { startTestMachine } from "../../src/testing/index.js";
import { eventually } from "../helpers/eventually.js";
import { gitRepo } from "../helpers/git-repo.js";
import { configFile, KEY, sdm, startSdm } from "../helpers/sdm-process.js";
import { tempDir } from "../helpers/temp-dir.js";
import { gitIn } from "./running-kit.js";

const TOKEN = "zq7-made-up-token-4f9a";

const sandboxed = (...goals) =>
  startTestMachine(
    configure(() => ({ all: { goals: [goals] } }), { sandbox: true }),
    { secrets: { TOKEN } },
  );

function write(file: string, text: string) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: 0o755 });
}

function commandLines() {
  return readdirSync("/proc").flatMap((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, "latin1").replaceAll("\0", " ");
    } catch {
      return [];
    }
  });
}

test("a sandboxed script cannot read the data folder, the home, the config or the machine's process", async () => {
  const [home, data, repo] = [tempDir(), tempDir(), gitRepo({ a: "" })];
  write(join(home, ".ssh/id"), "private");
  write(join(home, ".tool/credentials"), "private");
  write(join(home, ".tool/bin/greet"), '#!/bin/sh\ncat "${0%/*}/../lib/greeting"');
  write(join(home, ".tool/lib/greeting"), "hello from a tool\n");
  const config = configFile(`import { configure, script } from "open-sdm";
    export const configuration = configure(() => ({ all: { goals: [[
      script("open", "sh look.sh"), script("confined", "sh look.sh", { sandbox: true })]] } }));`);
  const env = { HOME: home, PATH: `${home}/.tool/bin:${process.env.PATH}` };
  const served = await startSdm(["start", "--config", config], { data, env });
  await sdm(["secret", "set", "A"], { env: { SDM_HUB_URL: served.url, SDM_API_KEY: KEY }, input: TOKEN });
  await served.cli("watch", repo.dir);
  const places = {
    key: `${data}/encryption.key`,
    store: `${data}/hub.db`,
    ssh: `${home}/.ssh/id`,
    credentials: `${home}/.tool/credentials`,
    config,
    repository: `${repo.dir}/a`,
    process: `/proc/${served.child.pid}/environ`,
  };
  const tries = Object.entries(places).map(
    ([name, path]) => `cat '${path}' >/dev/null 2>&1 && echo 'read ${name}'`,
  );
  const commit = repo.commit({
    "look.sh": `${tries.join("\n")}\ngreet; node -p '"node " + 6 * 7'; git log --format='commit %s' -1; true`,
  });
  await eventually(async () =>
    expect((await served.graphql("{ SdmGoal(state: [success]) { id } }")).SdmGoal).toHaveLength(2),
  );
  const logOf = async (name: string) => (await served.cli("logs", `acme/shop@${commit}`, name)).stdout;
  const works = "hello from a tool\nnode 42\ncommit Change things\n";
  const reads = Object.keys(places).map((name) => `read ${name}\n`);
  expect(await logOf("open")).toBe(`$ sh look.sh\n${reads.join("")}${works}`);
  expect(await logOf("confined")).toBe(`$ sh look.sh\n${works}`);
});

test("a machine that sandboxes every goal draws no warning, and sdm run and doctor use the sandbox", async () => {
  const config = configFile(`import { configure, script } from "open-sdm";
    export const configuration = configure(
      () => ({ all: { goals: [script("build", 'git show HEAD:a && test "$HOME" = /sandbox/home')] } }),
      { sandbox: true });`);
  const served = await startSdm(["start", "--config", config]);
  const [doctor, run] = await Promise.all([
    served.cli("doctor", "--config", config),
    sdm(["run", gitRepo({ a: "" }).dir, "--config", config]),
  ]);
  expect(doctor.stdout).toMatch(/sandbox that it asks for works[^]*knows of no unconfined machine/);
  expect(run.stdout).toContain("1 of 1 goal succeeded");
});

test("what is private stays hidden inside a folder that is shown, apart from its tools", async () => {
  const opt = tempDir();
  const files = [
    "public",
    "key",
    "app/private/config",
    "app/bin/tool",
    "data/key",
    "data/bin/tool",
    "data/work/1/own",
    "data/work/2/other",
  ];
  for (const file of files) write(join(opt, file), "text");
  symlinkSync(join(opt, "app/private"), join(opt, "data/work/1/bin"));
  const inOpt = (...paths: string[]) => paths.map((path) => join(opt, path));
  const mounts = mountArguments({
    sealed: inOpt("data"),
    hidden: [...inOpt("app", "key", "absent"), "/", "/usr"],
    tools: inOpt(".", "app", "app/bin", "data/bin", "data/work/1/bin"),
    readable: [],
    writable: inOpt("data/work/1"),
  });
  let found = "";
  const onStdout = (chunk: Buffer) => (found += chunk.toString());
  const look = "grep -rls text . | sort; touch public data/work/1/new";
  await runConfined(mounts, "sh", ["-c", look], { cwd: opt, env: { PATH: process.env.PATH }, onStdout });
  expect(found).toBe("./app/bin/tool\n./data/work/1/own\n./public\n");
  expect(existsSync(join(opt, "data/work/1/new"))).toBe(true);
});

test("a goal's processes share a home and a temporary folder that no other goal sees, and have no privilege", async () => {
  const steps = (name: string) =>
    goal(
      { uniqueName: name, sandbox: false, secrets: ["TOKEN"] },
      doWithProject(async ({ exec, spawn }) => {
        await exec("sh", ["-ec", 'touch ~/$SDM_GOAL "$TMPDIR/$SDM_GOAL" /tmp/once']);
        const look = 'echo $(ls ~) $(ls "$TMPDIR") $(ls .. | wc -l) ${#TOKEN}; grep CapEff /proc/self/status';
        return spawn("sh", [
          "-ec",
          `${look}; ! touch /usr/x "$(cat .git/objects/info/alternates)/x" 2>/dev/null`,
        ]);
      }),
    );
  await using machine = await sandboxed(steps("one"), steps("two"));
  const run = await machine.push({ a: "" });
  expect(run.states).toEqual({ one: "success", two: "success" });
  expect(await run.logOf("two")).toBe(`two two 1 ${TOKEN.length}\nCapEff:\t0000000000000000\n`);
});

test("cancel lets a script tidy up, and neither it, a timeout nor a normal end leaves a process", async () => {
  const stray = (mark: number) => `(trap "" TERM; exec env -i setsid sleep ${mark}) &`;
  const wait = "sleep 600 & echo waiting; wait";
  await using machine = await sandboxed(
    script("canceled", `trap 'echo "tidied $((6 * 7))"; exit' TERM; ${stray(98761)} ${wait}`, {
      secrets: ["TOKEN"],
    }),
    script("late", `${stray(98762)} ${wait}`, { timeoutSeconds: 2 }),
    script("ends", `${stray(98763)} true`),
  );
  const run = await machine.push({ a: "" }, { wait: false });
  await eventually(async () => expect(await run.logOf("canceled")).toContain("\nwaiting\n"));
  await eventually(() => expect(commandLines()).toContain("sleep 98761 "));
  expect(commandLines().filter((line) => line.includes(TOKEN))).toEqual([]);
  await run.cancel("canceled");
  expect(run.states).toEqual({ canceled: "canceled", late: "failure", ends: "success" });
  expect(await run.logOf("canceled")).toContain("tidied 42");
  expect(commandLines().filter((line) => /sleep 9876\d/.test(line))).toEqual([]);
});

test("what a script leaves in its working copy does not reach the machine's files through the machine", async () => {
  const [outside, other] = [tempDir(), gitRepo({ private: "text" })];
  write(join(outside, "private"), "text");
  const after = (name: string, command: string, then) =>
    goal(
      { uniqueName: name, env: { OUTSIDE: outside, OTHER: other.dir } },
      doWithProject(async ({ exec, project }) => {
        await exec("sh", ["-ec", command]);
        return { description: String(await then(project)) };
      }),
    );
  await using machine = await sandboxed(
    after(
      "filter",
      `git config filter.x.clean "touch ran '$OUTSIDE/ran'; cat"; echo 'a filter=x' > .gitattributes; echo 1 > a`,
      async (project) => (await project.commit("Change")).hasFile("ran"),
    ),
    after(
      "links",
      'ln -s "$OUTSIDE/private" file; ln -s "$OUTSIDE" dir; ln -s ../../../hub.db up',
      (project) => Promise.all(["file", "dir/private", "up"].map((path) => project.hasFile(path))),
    ),
    after("pipe", "rm .git/HEAD; mkfifo .git/HEAD", (project) => project.branch),
    after(
      "borrows",
      `echo "$OTHER/.git/objects" >> .git/objects/info/alternates
       mkdir .git/refs/heads; echo ${other.head()} > .git/refs/heads/leak
       echo "ref: refs/heads/leak" > .git/HEAD`,
      (project) => project.push(),
    ),
  );
  const run = await machine.push({ a: "" });
  expect(Object.fromEntries(run.goals.map(({ name, description }) => [name, description]))).toEqual({
    filter: "true",
    links: "false,false,false",
    pipe: "undefined",
    borrows: expect.stringContaining("its .git now leads to other folders"),
  });
  expect(readdirSync(outside)).toEqual(["private"]);
});

test("an autofix still commits and pushes", async () => {
  const transform = (project) => project.addFile("NOTICE", "text\n");
  await using machine = await sandboxed(new Autofix().with({ name: "notice", transform }));
  await machine.push({ a: "" });
  expect(gitIn(machine.repoDir, "show", "main:NOTICE")).toBe("text");
});
