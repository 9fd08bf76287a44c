import { expect, test } from "@jest/globals";
import { check, type Evidence } from "./check.js";

const mark = (run, goal, sha, lock?) => ({ run, registration: "sdm", goal, sha, lock });

/** The build of `a` ran twice, which it may. The deploy of `b` was killed halfway. */
const sound = (): Evidence => ({
  registrations: ["sdm"],
  safeToRepeat: ["build"],
  acknowledged: ["a", "b"],
  goalSets: [
    ["a", "success"],
    ["b", "failure"],
  ].map(([sha, state]) => ({
    sha,
    registration: "sdm",
    goals: [
      { uniqueName: "build", state: "success" },
      { uniqueName: "deploy", state },
    ],
  })),
  marks: [
    mark("1", "build", "a"),
    mark("2", "build", "a"),
    mark("3", "deploy", "a", "production"),
    mark("4", "build", "b"),
    mark("3", "deploy", "a", "production"),
    mark("5", "deploy", "b", "production"),
  ],
  statuses: [
    { sha: "a", context: "sdm/build", state: "pending" },
    ...["sdm/build", "sdm/deploy", "sdm"].map((context) => ({ sha: "a", context, state: "success" })),
    { sha: "b", context: "sdm/build", state: "success" },
    ...["sdm/deploy", "sdm"].map((context) => ({ sha: "b", context, state: "failure" })),
  ],
});

test("a sound run breaks no promise", () => expect(check(sound())).toEqual([]));

test.each<[string, string, (run: Evidence) => unknown]>([
  ["a lost push", "one goal set", (run) => run.acknowledged.push("c")],
  ["a push that one machine never planned", "one goal set", (run) => run.registrations.push("other")],
  ["a push that was planned twice", "one goal set", (run) => run.goalSets.push(run.goalSets[0])],
  ["a repeated deploy", "started once", (run) => run.marks.push(mark("6", "deploy", "b", "production"))],
  ["a success that never ran", "really ran", (run) => run.marks.splice(3, 1)],
  ["two holders of a lock", "one holder", (run) => run.marks.push(mark("3", "deploy", "a", "production"))],
  ["a goal that hangs", "settled", (run) => (run.goalSets[1].goals[1].state = "in_process")],
  ["an old status that lands last", "shown", (run) => run.statuses.push(run.statuses[0])],
  ["a summary that was never sent", "shown", (run) => run.statuses.pop()],
])("%s breaks the promise: %s", (_, promise, plant) => {
  const run = sound();
  plant(run);
  expect(new Set(check(run).map((violation) => violation.promise))).toEqual(new Set([promise]));
});
