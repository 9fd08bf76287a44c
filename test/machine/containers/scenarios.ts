import { expect, test } from "@jest/globals";
import { configure, container, Container, hasFile, script } from "../../../src/index.js";
import type { ContainerScheduler } from "../../../src/index.js";
import { startTestMachine } from "../../../src/testing/index.js";
import { eventually } from "../../helpers/eventually.js";

export interface Backend {
  /** Has sh and git. */
  image: string;
  scheduler(): ContainerScheduler;
  /** All that container goals have made and not removed. */
  leftovers(): string[] | Promise<string[]>;
}

export function kitFor({ image, scheduler }: Backend) {
  return {
    sh: (commands: string, more = {}) => ({
      name: "main",
      image,
      command: ["sh", "-ec"],
      args: [commands],
      ...more,
    }),
    machineOf: (goals, options = {}) =>
      startTestMachine(
        configure(() => ({ all: { goals } }), { sdm: { containerScheduler: scheduler() } }),
        options,
      ),
  };
}

export const printed = (run, goal: string, text: string) =>
  eventually(async () => expect(await run.logOf(goal)).toContain(text));

/** What container goals do wherever they run. */
export function containerScenarios(backend: Backend) {
  const { sh, machineOf } = kitFor(backend);
  const expectNoLeftovers = () => eventually(async () => expect(await backend.leftovers()).toEqual([]));

  test("a container gets the commit, its history and facts about the push, and its words stay text", async () => {
    const words = ["$(HOME)", "$$", "a b", "--rm", "", "é\nè"];
    const main = sh(
      `cat README; ./run.sh; git log --format=%s; git status --short --branch; touch new
       test ! -e .git/objects/info/alternates
       test "$PWD" = "$ATOMIST_PROJECT_DIR"
       echo "$ATOMIST_SLUG $ATOMIST_OWNER $ATOMIST_REPO $ATOMIST_BRANCH $ATOMIST_SHA $SDM_GOAL $CI"
       cat "$ATOMIST_GOAL"; echo
       printf '<%s>' "$ODD" "$LINES" "$BOTH" "$@"; echo; echo complaint >&2`,
      {
        env: [
          { name: "ODD", value: ' "$(CI)" #$$ ' },
          { name: "LINES", value: "one\ntwo" },
          { name: "BOTH", value: "container's" },
        ],
      },
    );
    main.args.push("sh", ...words);
    await using sdm = await machineOf(
      container("look", { containers: [main] }, { env: { BOTH: "goal's" } }),
      { repo: "acme/shop" },
    );
    await sdm.push({ README: "first\n", "run.sh": "#!/bin/sh\necho ran" }, { message: "Start" });
    const run = await sdm.push({ README: "second\n" }, { branch: "fix/$(x)", message: "Mend" });

    const log = await run.logOf("look");
    expect(log).toContain("second\nran\nMend\nStart\n## fix/$(x)...origin/fix/$(x)\nacme/shop");
    expect(log).toContain(`acme/shop acme shop fix/$(x) ${run.sha} look true\n`);
    expect(JSON.parse(/^\{.*/m.exec(log)[0])).toMatchObject({ uniqueName: "look", sha: run.sha });
    expect(log).toContain(
      `< "$(CI)" #$$ ><one\ntwo><container's>${words.map((word) => `<${word}>`).join("")}\n`,
    );
    expect(log).toContain("complaint\n");
    expect(run.states).toEqual({ look: "success" });
    await expectNoLeftovers();
  });

  test("the exit code decides, and then the result file", async () => {
    const writing = (name, result, code = 0) =>
      container(name, { containers: [sh(`printf '%s' '${result}' >"$ATOMIST_RESULT"; exit ${code}`)] });
    const data = "x".repeat(20_000);
    await using sdm = await machineOf([
      [
        writing("described", JSON.stringify({ description: "12 tests passed", data })),
        writing("refused", '{"code":1,"message":"Coverage fell"}'),
        writing("exited", '{"state":"success"}', 125),
        writing("garbled", "{oops"),
        container("linked", { containers: [sh('ln -s "$ATOMIST_GOAL" "$ATOMIST_RESULT"')] }),
      ],
    ]);
    const run = await sdm.push({ a: "1" });

    expect(run.goal("described")).toMatchObject({ state: "success", description: "12 tests passed", data });
    expect(run.goal("refused")).toMatchObject({ state: "failure", description: "Coverage fell" });
    expect(run.goal("exited")).toMatchObject({
      state: "failure",
      description: "Container main exited with code 125",
    });
    expect(run.goal("garbled").description).toContain("result.json is not JSON");
    expect(run.goal("linked").description).toContain("result.json must be a plain file");
    await expectNoLeftovers();
  });

  test("an image that cannot be pulled, or a program that it lacks, fails the goal with that reason", async () => {
    const image = "localhost:1/no-such-image:1";
    await using sdm = await machineOf([
      [
        container("pull", { containers: [{ name: "main", image }] }),
        container("start", { containers: [sh("", { command: ["no-such-program"] })] }),
      ],
    ]);
    const run = await sdm.push({ a: "1" });
    expect(run.goal("pull").description).toMatch(new RegExp(`^Cannot pull ${image}: .*\\w`));
    expect(run.goal("start").description).toMatch(/^Cannot start container main: .*no-such-program/);
    await expectNoLeftovers();
  });

  test("outputs pass between scripts and containers, and nothing else does", async () => {
    const output = (directory) => [{ classifier: directory, pattern: { directory } }];
    await using sdm = await machineOf([
      script("make", "mkdir lib; echo made >lib/a; echo old >lib/stale", { output: output("lib") }),
      new Container({ displayName: "build" }).with({
        input: ["lib"],
        callback: () => ({
          output: [...output("dist"), { classifier: "rest", pattern: { directory: "lib" } }],
        }),
        containers: [
          sh("mkdir dist; cp lib/a dist/b; chmod 755 dist/b; ln -s b dist/c; rm lib/stale; touch stray"),
        ],
      }),
      script("check", "cat dist/c; test -x dist/b; test -L dist/c; test ! -e stray; test ! -e lib/stale", {
        input: ["dist", "rest"],
      }),
      container("needy", { containers: [sh("echo started")], input: [{ classifier: "absent" }] }),
    ]);
    const run = await sdm.push({ a: "1" });
    expect(run.states).toEqual({ make: "success", build: "success", check: "success", needy: "failure" });
    expect(await run.logOf("check")).toContain("made\n");
    expect(run.goal("needy").description).toContain('"absent"');
    expect(await run.logOf("needy")).not.toContain("started");
  });

  test("a dependency cache reaches the next commit's container", async () => {
    const cache = [{ classifier: "deps", pattern: { directory: "deps" }, keyFiles: "lock" }];
    const install = sh('cat deps/from || { mkdir deps; echo "for $ATOMIST_SHA" >deps/from; echo 2 >lock; }');
    await using sdm = await machineOf(container("install", { containers: [install] }, { cache }));
    const first = await sdm.push({ lock: "1" });
    const second = await sdm.push({ other: "1" });
    expect(await second.logOf("install")).toContain(`for ${first.sha}`);
  });

  test("the first container waits for a sidecar to be ready, shares volumes with it, and outlasts it", async () => {
    const volumeMounts = [{ name: "shared", mountPath: "/shared-files" }];
    // It becomes ready only after a check has failed.
    const check = "test -e /shared-files/ready || { touch /shared-files/asked; false; }";
    const db = sh(
      "until test -e /shared-files/asked; do sleep 0.1; done; echo listening; echo rows >/shared-files/ready; sleep 600",
      { name: "db", volumeMounts, readiness: { command: ["sh", "-c", check] } },
    );
    const containers = [sh("cat /shared-files/ready", { volumeMounts }), db, sh("exit 9", { name: "brief" })];
    await using sdm = await machineOf(container("test", { containers, volumes: [{ name: "shared" }] }));
    const run = await sdm.push({ a: "1" });
    expect(await run.logOf("test")).toMatch(/^rows$/m);
    expect(await run.logOf("test")).toContain("[db] listening\n");
    expect(run.states).toEqual({ test: "success" });
    await expectNoLeftovers();
  });

  test("a sidecar that is never ready fails the goal, whose first container does not start", async () => {
    const behind = (name, commands, timeoutSeconds) =>
      container(name, {
        containers: [
          sh("echo started"),
          sh(commands, { name: "db", readiness: { command: ["false"], timeoutSeconds } }),
        ],
      });
    await using sdm = await machineOf([
      [behind("slow", "sleep 600", 1), behind("dead", "echo no licence; sleep 1; exit 7", 50)],
    ]);
    const run = await sdm.push({ a: "1" });
    expect(run.goal("slow").description).toContain("Sidecar db was not ready in 1 s");
    expect(run.goal("dead").description).toMatch(/Sidecar db .*code 7/);
    expect(await run.logOf("dead")).toContain("[db] no licence");
    expect(await run.logOf("slow")).not.toContain("started");
    await expectNoLeftovers();
  });

  test("secrets reach the containers that may have them, and are masked", async () => {
    const secrets = { TOKEN: "made-up-$(CI)-token", KEY: "made-up first line\nmade-up second line" };
    const sidecar = (name, more) =>
      sh(`echo "token of \${#TOKEN}"; echo "$KEY"; touch /atm/output/${name}; sleep 600`, {
        name,
        readiness: { command: ["test", "-e", `/atm/output/${name}`] },
        ...more,
      });
    const containers = [
      sh('echo "$TOKEN"; echo "$KEY"; echo "lengths ${#TOKEN} ${#KEY}"'),
      sidecar("plain", {}),
      sidecar("keyed", { secrets: ["KEY"] }),
    ];
    await using sdm = await machineOf(container("use", { containers }, { secrets: ["TOKEN", "KEY"] }), {
      secrets,
    });
    const log = await (await sdm.push({ a: "1" })).logOf("use");
    expect(log).toContain(`lengths ${secrets.TOKEN.length} ${secrets.KEY.length}`);
    expect(log).toContain("[plain] token of 0\n[plain] \n");
    expect(log).toMatch(/\[keyed\] token of 0\n\[keyed\] \S/);
    expect(log).not.toContain("made-up");
  });

  test("logs stream, and a cancel leaves nothing, even of a container that ignores SIGTERM", async () => {
    const stubborn = sh("trap 'echo told to stop' TERM; echo working; while :; do sleep 0.1 || :; done");
    await using sdm = await machineOf(
      container("long", { containers: [stubborn, sh("sleep 600", { name: "db" })] }),
    );
    const run = await sdm.push({ a: "1" }, { wait: false });
    await printed(run, "long", "working");
    expect(await backend.leftovers()).not.toEqual([]);
    expect((await run.cancel("long")).states).toEqual({ long: "canceled" });
    await expectNoLeftovers();
  });

  test("a timeout leaves nothing", async () => {
    await using sdm = await machineOf(
      container("long", { containers: [sh("sleep 600")] }, { timeoutSeconds: 3 }),
    );
    expect((await sdm.push({ a: "1" })).goal("long").description).toBe("Timed out after 3 s");
    await expectNoLeftovers();
  });

  test("a registration is chosen by its test, and a callback's volume is mounted", async () => {
    const goal = new Container({ displayName: "build" })
      .with({ pushTest: hasFile("pom.xml"), containers: [sh("exit 1")] })
      .with({
        pushTest: hasFile("go.mod"),
        callback: () => ({
          containers: [
            sh("touch /scratch-files/a; ls /scratch-files", {
              volumeMounts: [{ name: "scratch", mountPath: "/scratch-files" }],
            }),
          ],
          volumes: [{ name: "scratch" }],
        }),
      });
    await using sdm = await machineOf(goal);
    expect(await (await sdm.push({ "go.mod": "" })).logOf("build")).toMatch(/^a$/m);
  });
}
