import { expect, test } from "@jest/globals";
import { container, dockerScheduler, spawnLog } from "../../../src/index.js";
import { gitRepo } from "../../helpers/git-repo.js";
import { machineOf } from "../running-kit.js";

test("a sandboxed listener cannot have another repository's objects packed for the container", async () => {
  const other = gitRepo({ hidden: "1" });
  const borrow = `echo ${other.dir}/.git/objects >>.git/objects/info/alternates
    echo ${other.head()} >.git/refs/borrowed`;
  const goals = container(
    "test",
    { containers: [{ name: "main", image: "busybox:1" }] },
    { sandbox: true, scheduler: dockerScheduler({ command: "true" }) },
  ).withProjectListener({
    name: "prepare",
    events: ["before"],
    listener: ({ baseDir }, { progressLog }) =>
      spawnLog("sh", ["-ec", borrow], { cwd: baseDir, log: progressLog }),
  });
  await using machine = await machineOf({ all: { goals } });
  expect((await machine.push({ a: "1" })).goal("test").description).toMatch(/git repack failed.*bad object/);
});
