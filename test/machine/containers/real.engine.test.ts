import { expect, test } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { container, dockerScheduler } from "../../../src/index.js";
import { containerScenarios, kitFor } from "./scenarios.js";

const command = process.env.TEST_ENGINE;
const image = process.env.TEST_ENGINE_IMAGE ?? "docker.io/library/buildpack-deps:bookworm-scm";

const client = (args: string[], input?: string) =>
  execFileSync(command, args, { encoding: "utf8", env: process.env, input, stdio: "pipe" });

const labelled = () =>
  [
    ["container", "ls", "--all"],
    ["volume", "ls"],
    ["network", "ls"],
  ]
    .flatMap((list) => client([...list, "--quiet", "--filter", "label=open-sdm.run"]).split("\n"))
    .filter(Boolean);

// Here, as it may take longer than a test may.
client(["pull", image]);
const earlier = labelled();
const backend = {
  image,
  scheduler: () => dockerScheduler({ command }),
  leftovers: () => labelled().filter((id) => !earlier.includes(id)),
};
const { sh, machineOf } = kitFor(backend);

containerScenarios(backend);

test("with real isolation, the files are at /atm/home and a sidecar is found by its name", async () => {
  const containers = [sh('test "$PWD" = /atm/home; getent hosts db'), sh("sleep 600", { name: "db" })];
  await using sdm = await machineOf(container("test", { containers }));
  expect((await sdm.push({ a: "1" })).states).toEqual({ test: "success" });
});

test("with real isolation, an image's own user can change the files", async () => {
  const tag = "localhost/open-sdm-test-user:1";
  client(["build", "--tag", tag, "-"], `FROM ${image}\nUSER nobody\n`);
  try {
    const main = sh(
      'test "$(id -un)" = nobody; echo 2 >>dir/a; touch b dir/c "$ATOMIST_RESULT"; git status',
      { image: tag },
    );
    await using sdm = await machineOf(container("test", { containers: [main] }));
    expect((await sdm.push({ "dir/a": "1" })).states).toEqual({ test: "success" });
  } finally {
    client(["rmi", tag]);
  }
});
