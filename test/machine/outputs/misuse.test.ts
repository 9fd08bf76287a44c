import { expect, test } from "@jest/globals";
import { configure, goal } from "../../../src/index.js";
import { startTestMachine } from "../../../src/testing/index.js";

const dist = { classifier: "dist", pattern: { directory: "dist" } };

test("files that are declared on a goal with no working copy are not passed over in silence", async () => {
  const goals = [
    goal({ uniqueName: "out", output: [dist] }, () => {}),
    goal({ uniqueName: "cached", cache: [{ ...dist, keyFiles: "lock" }] }, () => {}),
  ];
  await using sdm = await startTestMachine(configure(() => ({ all: { goals: [goals] } })));
  const run = await sdm.push();
  expect(run.states).toEqual({ out: "failure", cached: "success" });
  expect(run.goal("out").description).toMatch(/output was not used.*doWithProject/);
  expect(await run.logOf("cached")).toContain("Its cache was not used");
});

test.each([{ enable: false }, { store: {} }])("sdm.cache = %j is refused at start", async (cache: object) => {
  const configuration = configure((sdm) => void (sdm.configuration.sdm.cache = cache));
  await expect(startTestMachine(configuration)).rejects.toThrow(/sdm\.cache.* is wrong/);
});
