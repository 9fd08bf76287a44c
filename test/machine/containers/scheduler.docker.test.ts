import { expect, test } from "@jest/globals";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { container, dockerScheduler } from "../../../src/index.js";
import { tempDir } from "../../helpers/temp-dir.js";
import { pathWith } from "./bare-path.js";
import { expectCrashToBeCleared } from "./crash.js";
import { withEngine } from "./docker-kit.js";
import { newVolume } from "./plain-process.js";
import { containerScenarios, kitFor, printed } from "./scenarios.js";

const engine = withEngine();
const backend = { image: "busybox:1", scheduler: dockerScheduler, leftovers: () => engine.everything() };
const { sh, machineOf } = kitFor(backend);

containerScenarios(backend);

/** The real client, behind a script that notes each command line. */
function notingClient() {
  const [command, notes] = [join(tempDir(), "client"), join(tempDir(), "notes")];
  const text = `#!/bin/sh\necho "$*" >>"${notes}"\nexec "${process.env.TEST_DOCKER_BIN}" "$@"\n`;
  writeFileSync(command, text, { mode: 0o755 });
  return { command, notes: () => readFileSync(notes, "utf8") };
}

test("the engine is asked for what the registration says, and for no folder of the machine's", async () => {
  const path = join(newVolume(), 'a,"b"');
  mkdirSync(path);
  const containers = [
    sh("true", { volumeMounts: [{ name: "tools", mountPath: "/tool-files", readOnly: true }] }),
    { name: "db", image: "postgres:17", args: ["sleep", "600"], ports: [{ containerPort: 5432 }] },
  ];
  await using sdm = await machineOf(
    container("test", { containers, volumes: [{ name: "tools", hostPath: { path } }] }),
  );
  expect((await sdm.push({ a: "1" })).states).toEqual({ test: "success" });

  const [main, db] = engine.created;
  const id = main.Labels["open-sdm.run"];
  const shared = { Type: "volume", Source: id, Target: "/atm" };
  expect(main).toMatchObject({ Entrypoint: ["sh"], Cmd: ["-ec", "true"], WorkingDir: "/atm/home" });
  expect(main.HostConfig.Mounts).toEqual([
    shared,
    { Type: "bind", Source: path, Target: "/tool-files", ReadOnly: true },
  ]);
  expect(main.Env).toEqual(
    expect.arrayContaining(["ATOMIST_PROJECT_DIR=/atm/home", "ATOMIST_RESULT=/atm/output/result.json"]),
  );
  expect(db).toMatchObject({
    Entrypoint: null,
    WorkingDir: "",
    ExposedPorts: { "5432/tcp": {} },
    HostConfig: { NetworkMode: id, Mounts: [shared], PortBindings: {} },
    NetworkingConfig: { EndpointsConfig: { [id]: { Aliases: ["db"] } } },
  });
  expect(engine.everything()).toEqual([]);
});

test("no value is in an argument, and a goal's variables do not steer the client", async () => {
  const { command, notes } = notingClient();
  const scheduler = dockerScheduler({ command });
  const elsewhere = `unix://${tempDir()}/other.sock`;
  const secrets = { ONE: "made-up one", LINES: "made-up\nlines", LARGE: "made-up".repeat(9000) };
  const containers = [sh('echo "$DOCKER_HOST ${#LINES} ${#LARGE}"')];
  await using sdm = await machineOf(
    [
      [
        container(
          "use",
          { containers },
          { scheduler, secrets: Object.keys(secrets), env: { DOCKER_HOST: elsewhere } },
        ),
        container("steer", { containers }, { scheduler, env: { DOCKER_CONTEXT: "two\nlines" } }),
      ],
    ],
    { secrets },
  );
  const run = await sdm.push({ a: "1" });
  expect(await run.logOf("use")).toContain(`${elsewhere} 13 63000\n`);
  expect(run.goal("steer").description).toContain("DOCKER_CONTEXT is long or has several lines");
  expect(notes()).toContain("--env=LINES");
  expect(notes()).not.toMatch(/made-up|other\.sock/);
  expect(engine.everything()).toEqual([]);
});

test("project listeners see what the container left, but for its changes to .git", async () => {
  const seen = [];
  const goal = container("test", {
    containers: [
      sh("cat before; echo 3 failed >report; rm a; mkdir -m 555 locked; touch .git/planted; exit 1"),
    ],
  }).withProjectListener({
    name: "reports",
    async listener(project, _invocation, event) {
      if (event === "before") return void (await project.addFile("before", "prepared\n"));
      seen.push(
        ...["report", "locked", "a", ".git/planted"].filter((path) =>
          existsSync(join(project.baseDir, path)),
        ),
      );
    },
  });
  await using sdm = await machineOf(goal);
  expect(await (await sdm.push({ a: "1" })).logOf("test")).toContain("prepared");
  expect(seen).toEqual(["report", "locked"]);
});

test("a listener's commits run no filter that the container set up, even in a nested repository", async () => {
  const mark = join(newVolume(), "ran");
  const commands = `
    filter() { git config filter.mark.clean 'touch ${mark}; cat'; echo '* filter=mark' >.gitattributes; }
    for dir in nested nested/inner ignored; do (
      git init -q $dir; cd $dir; echo 1 >file; git add file
      git -c user.name=a -c user.email=a@example.com commit -qm Start; filter; echo 2 >file
    ) done; filter`;
  const goal = container("test", { containers: [sh(commands)] }).withProjectListener({
    name: "commit",
    events: ["after"],
    async listener(project) {
      await (await project.commit("One")).commit("Two");
    },
  });
  await using sdm = await machineOf(goal);
  expect((await sdm.push({ ".gitignore": "ignored" })).states).toEqual({ test: "success" });
  expect(existsSync(mark)).toBe(false);
});

test("a link in place of /atm/home is not followed on the machine", async () => {
  const outside = newVolume();
  writeFileSync(join(outside, "kept"), "");
  const containers = [sh(`cd /; rm -r /atm/home; ln -s ${outside} /atm/home`)];
  await using sdm = await machineOf(
    container("build", { containers, output: [{ classifier: "all", pattern: { globPattern: "*" } }] }),
  );
  expect((await sdm.push({ a: "1" })).goal("build").description).toBe("/atm/home is no longer a folder.");
  expect(existsSync(join(outside, "kept"))).toBe(true);
});

test("a goal waits for its container when the connection to it is lost", async () => {
  const go = join(newVolume(), "go");
  await using sdm = await machineOf(
    container("long", { containers: [sh(`echo working; until test -e ${go}; do sleep 0.1; done; exit 4`)] }),
  );
  const run = await sdm.push({ a: "1" }, { wait: false });
  await printed(run, "long", "working");
  engine.dropAttachments();
  writeFileSync(go, "");
  expect((await run.settled()).goal("long").description).toBe("Container main exited with code 4");
});

test("podman is used where there is no docker", async () => {
  const { command, notes } = notingClient();
  process.env.PATH = pathWith({ podman: command });
  await using sdm = await machineOf(container("test", { containers: [sh("true")] }));
  expect((await sdm.push({ a: "1" })).states).toEqual({ test: "success" });
  expect(notes()).toContain("start --attach");
});

test("an engine that does not answer fails the goal with what its client said", async () => {
  process.env.DOCKER_HOST = `unix://${newVolume()}/stopped.sock`;
  await using sdm = await machineOf(container("test", { containers: [sh("true")] }));
  expect((await sdm.push({ a: "1" })).goal("test").description).toMatch(
    /^Start the container engine.*stopped\.sock/,
  );
});

test(
  "a machine removes what its crash left, and not what another machine runs",
  () => expectCrashToBeCleared({}, backend.leftovers),
  120_000,
);
