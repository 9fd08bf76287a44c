import { expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  Container,
  container,
  doWithProject,
  dockerScheduler,
  hasFile,
  isTag,
  kubernetesScheduler,
} from "../../../src/index.js";
import { LineSplitter } from "../../../src/machine/containers/line-writer.js";
import { gitRepo } from "../../helpers/git-repo.js";
import { configFile, sdm } from "../../helpers/sdm-process.js";
import { tempDir } from "../../helpers/temp-dir.js";
import { machineOf } from "../running-kit.js";
import { pathWith } from "./bare-path.js";

const main = { name: "main", image: "node:22" };

function notingScheduler() {
  const runs = [];
  return { runs, scheduler: (_goal, run) => () => void runs.push(run) };
}

test.each([
  [{ containers: [] }, "has no containers"],
  [{ containers: [main, main] }, 'has two containers named "main"'],
  [{ containers: [{ ...main, name: "My_App" }] }, "containers.0.name: must be up to 63 lower-case"],
  [{ containers: [{ ...main, name: "sdm-fetch" }] }, 'must not start with "sdm-"'],
  [{ containers: [{ ...main, image: "--privileged" }] }, "must be an image's name"],
  [{ containers: [{ ...main, arg: ["a"] }] }, '"arg"'],
  [{ containers: [{ ...main, env: [{ name: "A*", value: "" }] }] }, "must name a variable"],
  [{ containers: [{ ...main, volumeMounts: [{ name: "a", mountPath: "/a" }] }] }, 'mounts "a", which is not'],
  [{ containers: [{ ...main, volumeMounts: [{ name: "a", mountPath: "/x/../atm/home" }] }] }, "nor in /atm"],
  [{ containers: [main], volumes: [{ name: "a", hostPath: { path: "a" } }] }, "must be an absolute path"],
  [{ containers: [{ ...main, secrets: ["KEY"] }] }, "KEY, which is not among the goal's secrets"],
  [{ containers: [{ ...main, readiness: { command: ["true"] } }] }, "is no sidecar"],
  [{ containers: [main], preApproval: true }, "container(name, registration, details)"],
  [undefined, 'registration of container goal "build" must be an object'],
])("%j is refused when the config loads", (registration, message) => {
  expect(() => container("build", registration)).toThrow(message);
});

test("a scheduler's option that is misspelt is refused", () => {
  expect(() => kubernetesScheduler({ nameSpace: "a" } as never)).toThrow("nameSpace");
  expect(() => dockerScheduler({ cmd: "podman" } as never)).toThrow('no setting "cmd"');
});

test("a tag that is a version gives ATOMIST_VERSION, and the scheduler gets the goal by its own name", async () => {
  const seen = [];
  const scheduler = (goal, run) => () =>
    void seen.push([goal.name, run.containers[0].env.find(({ name }) => name === "ATOMIST_VERSION")?.value]);
  const goals = new Container({ uniqueName: "image", scheduler }).with({ containers: [main] });
  await using machine = await machineOf({ all: { test: isTag(), goals } });
  await machine.push({ a: "" });
  await machine.tag("v1.3.0-rc.1");
  await machine.tag("demo");
  expect(seen).toEqual([
    ["image", "1.3.0-rc.1"],
    ["image", undefined],
  ]);
});

test("each run's callback gets a fresh copy, and what it adds or returns is run", async () => {
  const { runs, scheduler } = notingScheduler();
  const registration = {
    containers: [{ ...main, command: ["run"] }],
    async callback(copy, project, goal, goalEvent, context) {
      copy.containers[0].command.push(await (await project.getFile("version")).getContent());
      copy.containers[0].args.push(goal.name, goalEvent.branch, context.workspaceId);
      copy.containers[0].volumeMounts.push({ name: "late", mountPath: "/late" });
      return { volumes: [{ name: "late" }] };
    },
  };
  await using machine = await machineOf({ all: { goals: container("build", registration, { scheduler }) } });
  await machine.push({ version: "1" });
  await machine.push({ version: "2" });
  expect(runs).toMatchObject(
    ["1", "2"].map((version) => ({
      containers: [{ command: ["run", version], args: ["build", "main", "local"] }],
      volumes: [{ name: "late" }],
    })),
  );
  expect(registration.containers).toEqual([{ ...main, command: ["run"] }]);
});

test("a goal fails if its callback leaves nothing to run, or not one registration fits", async () => {
  const { runs, scheduler } = notingScheduler();
  const named = (displayName) => new Container({ displayName, scheduler });
  const goals = [
    named("pushed").with({ callback: (copy) => void copy.containers.push(main as never) }),
    named("empty").with({ containers: [], callback: (copy) => copy }),
    named("wrong").with({ callback: () => ({ containers: [{ name: "main" }] as never }) }),
    named("none").with({ containers: [main], pushTest: hasFile("absent") }),
    named("both")
      .with({ containers: [main] })
      .with({ containers: [main] }),
  ];
  await using machine = await machineOf({ all: { goals: [goals] } });
  const run = await machine.push({ a: "1" });
  expect(runs).toMatchObject([{ containers: [main] }]);
  expect(run.goal("empty").description).toContain("has no containers");
  expect(run.goal("wrong").description).toContain("containers.0.image");
  expect(run.goal("none").description).toContain("has no registrations");
  expect(run.goal("both").description).toContain("has 2 registrations");
});

test("a scheduler of one's own gets inputs and outputs from doWithProject", async () => {
  const containerScheduler = (_goal, { containers: [{ args }] }) =>
    doWithProject(({ spawn }) => spawn("sh", ["-ec", ...args]));
  const output = [{ classifier: "dist", pattern: { directory: "dist" } }];
  const goals = [
    container("build", { containers: [{ ...main, args: ["mkdir dist; echo built >dist/a"] }], output }),
    container("check", { containers: [{ ...main, args: ["cat dist/a"] }], input: ["dist"] }),
  ];
  await using machine = await machineOf({ all: { goals } }, { sdm: { containerScheduler } });
  expect(await (await machine.push({ a: "1" })).logOf("check")).toContain("built");
});

test("files in the details add to the registration's, and a cache is for one image", async () => {
  const containerScheduler = (_goal, { containers: [{ args }] }) =>
    doWithProject(({ spawn }) => spawn("sh", ["-ec", ...args]));
  const output = (directory) => [{ classifier: directory, pattern: { directory } }];
  const cache = [{ ...output("deps")[0], keyFiles: "lock" }];
  const sh = (commands, image = main.image) => [{ ...main, image, args: [commands] }];
  const goals = [
    container(
      "build",
      { containers: sh("mkdir a b deps"), output: output("a") },
      { output: output("b"), cache },
    ),
    container("same", { containers: sh("ls a b deps"), input: ["a"], cache }, { input: ["b"] }),
    container("other", { containers: sh("test ! -e deps", "node:22-alpine"), cache }),
  ];
  await using machine = await machineOf({ all: { goals } }, { sdm: { containerScheduler } });
  const run = await machine.push({ lock: "1" });
  expect(run.states).toEqual({ build: "success", same: "success", other: "success" });
});

test("an output that a scheduler of one's own passes over fails the goal", async () => {
  const output = [{ classifier: "dist", pattern: { directory: "dist" } }];
  const goals = container("build", { containers: [main], output }, { scheduler: () => () => {} });
  await using machine = await machineOf({ all: { goals } });
  expect((await machine.push({ a: "1" })).goal("build").description).toContain("output was not used");
});

test("with neither an engine nor a cluster, the goal fails once and says what to install", async () => {
  const config = configFile(`
    import { configure, container } from "open-sdm";
    const goal = container("build", { containers: [${JSON.stringify(main)}] }, { retryCondition: { retries: 9, minTimeout: 600000 } });
    export const configuration = configure(() => ({ all: { goals: goal } }));`);
  const env = {
    PATH: pathWith({}),
    DOCKER_HOST: `unix://${tempDir()}/none.sock`,
    KUBERNETES_SERVICE_HOST: undefined,
  };
  const { code, stdout, stderr } = await sdm(["run", gitRepo({ a: "1" }).dir, "--config", config], { env });
  expect(stdout + stderr).toContain("Install Docker or podman, or run the machine in Kubernetes");
  expect(code).toBe(1);
});

test("output is passed on in whole lines, however it is cut", () => {
  const chunks = fc.array(fc.string({ unit: fc.constantFrom("a", "é", "\n", "\r") }));
  fc.assert(
    fc.property(chunks, (texts) => {
      const lines = [];
      const splitter = new LineSplitter((line) => lines.push(line.toString()));
      for (const text of texts) splitter.write(Buffer.from(text));
      splitter.end();
      const expected = texts.join("").match(/[^\n]*\n|[^\n]+/g) ?? [];
      expect(lines).toEqual(expected.map((line) => line.replace(/\n?$/, "\n")));
    }),
    { seed: 1 },
  );
});
