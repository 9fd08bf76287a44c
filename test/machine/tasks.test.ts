import { expect, test } from "@jest/globals";
import { join } from "node:path";
import { watchRepo } from "../../src/hub/pushes/watch.js";
import { startTask } from "../../src/hub/tasks/start-task.js";
import { configure, goals, onAnyPush, script } from "../../src/index.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { ruleOf } from "../../src/machine/rules/rule-lists.js";
import { ScratchRepo } from "../../src/testing/scratch-repo.js";
import { startThrowaway } from "../../src/testing/throwaway.js";
import { graphqlClient } from "../helpers/graphql.js";

test("a task is planned once by the rules of its kind, and runs in a working copy of its commit", async () => {
  const assembled = await assembleMachine(
    configure((sdm) => void sdm.withPushRules(onAnyPush().setGoals(script("check", "exit 1"))), {
      name: "sdm",
    }),
  );
  const rule = onAnyPush().setGoalsWhen(({ task }) =>
    goals("Chore").plan(script("check", `test -f ${task.parameters.file}`)),
  );
  const machine = { ...assembled, taskRules: new Map([["chore", ruleOf(rule)]]) };
  await using sdm = await startThrowaway(machine, { slots: 1, local: { canPush: false } });
  const repo = await ScratchRepo.open(join(sdm.dir, "repo.git"), join(sdm.dir, "clone"), "main");
  const sha = await repo.commit({ "a.txt": "a" }, { branch: "main", message: "Add a [skip ci]" });
  await repo.push("main");
  const { id: repoId } = await watchRepo(sdm.hub, { url: repo.remote, owner: "acme", name: "shop" });

  const graphql = graphqlClient(sdm.hub.url, sdm.address.apiKey);
  const start = async (input) => {
    const task = { registration: "sdm", kind: "chore", name: "Chore", repoId, sha, branch: "main", ...input };
    return (await sdm.hub.store.write((tx) => startTask(tx, task))).id;
  };
  const outcome = async (id) =>
    (await sdm.follow(id, ({ atRest }) => atRest)).set.goals.map((goal) => [goal.uniqueName, goal.state]);

  const request = { key: "1", parameters: { file: "a.txt" } };
  const [id, again] = await Promise.all([start(request), start(request)]);
  expect([again, await outcome(id)]).toEqual([id, [["check", "success"]]]);
  expect(await graphql("{ Task { goalSets { task { name } } } }")).toEqual({
    Task: [{ goalSets: [{ task: { name: "Chore" } }] }],
  });
  expect(await outcome(await start({ key: "2", parameters: { file: "b.txt" } }))).toEqual([
    ["check", "failure"],
  ]);
  expect(await outcome(await start({ key: "1", kind: "errand" }))).toEqual([["planning", "failure"]]);
  await expect(start({ key: "3", registration: "absent" })).rejects.toThrow('No machine named "absent"');
  await expect(start({ key: "4", tag: "v1" })).rejects.toThrow("not both");
});
