import { describe, expect, test } from "@jest/globals";
import { existsSync, mkdirSync, readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  CompressingGoalCache,
  cachePut,
  cacheRemove,
  cacheRestore,
  configure,
  script,
} from "../../../src/index.js";
import { startTestMachine } from "../../../src/testing/index.js";
import { tempDir } from "../../helpers/temp-dir.js";

const dist = { classifier: "dist", pattern: { directory: "dist" } };
const BUILD = "mkdir dist; echo $SDM_SHA > dist/sha";
const CHECK = 'test "$(cat dist/sha)" = $SDM_SHA';

const machineWith = (goals, cache?) =>
  startTestMachine(
    configure((sdm) => {
      sdm.configuration.sdm.cache = cache;
      return { all: { goals } };
    }),
  );

describe("input and output", () => {
  test("pass files on after approval, and an input that nothing saved fails its goal for good", async () => {
    const output = [
      dist,
      { classifier: "dist", pattern: { globPattern: "*.txt" } },
      { classifier: "docs", pattern: { directory: "site" } },
    ];
    await using sdm = await machineWith([
      script("build", `${BUILD}; echo built > a.txt`, { output, approval: true }),
      [
        script("test", `${CHECK}; grep built a.txt`, { input: [{ classifier: "dist" }] }),
        script("publish", "true", { input: ["docs"], retryCondition: { retries: 2 } }),
      ],
    ]);
    const run = await (await sdm.push({ "a.txt": "committed" })).approve("build");
    expect(run.states).toEqual({ build: "success", test: "success", publish: "failure" });
    expect(await run.logOf("build")).toContain('Output "docs" was not saved: nothing matches site');
    expect(await run.logOf("test")).toContain('Restored input "dist" from build');
    expect(run.goal("publish")).toMatchObject({
      attempts: 1,
      description: expect.stringMatching(/Cannot restore input "docs".*only "dist"/),
    });
  });

  test.each([
    [{ output: [{ classifier: "a", pattern: { directory: "../x" } }] }, /output.0.pattern.directory/],
    [{ output: [{ classifier: "a", pattern: { globPattern: "/etc/*" } }] }, /output.0.pattern.globPattern/],
    [{ output: [{ classifier: "a", pattern: { directory: ".git" } }] }, /not in .git/],
    [{ output: [{ classifier: "a", pattern: {} }] }, /{ directory } or { globPattern }/],
    [{ input: "dist" }, /wrong input/],
    [{ cache: [dist] }, /cache.0.keyFiles/],
  ])("%j is refused when the config loads", (details, message) => {
    expect(() => script("a", "true", details as object)).toThrow(message);
  });
});

describe("a store", () => {
  test("with a path keeps sets and classifiers apart, saves nothing of a failure, and drops old sets", async () => {
    const path = tempDir();
    const [old, foreign] = [join(path, `set-${"0".repeat(32)}`), join(path, "mine")];
    for (const dir of [old, foreign]) {
      mkdirSync(dir);
      utimesSync(dir, 1, 1);
    }
    const entries = [{ ...dist, classifier: "a/b" }];
    await using sdm = await machineWith(
      [
        script("build", `test ! -e skip || exit 0; ${BUILD}; test ! -e fail`, { output: entries }),
        [script("test", CHECK, { input: ["a/b"] }), script("other", "true", { input: ["a_b"] })],
      ],
      { enabled: true, path, store: new CompressingGoalCache() },
    );
    expect((await sdm.push()).states).toEqual({ build: "success", test: "success", other: "failure" });
    expect((await sdm.push({ fail: "" })).stateOf("build")).toBe("failure");
    expect((await sdm.push({ skip: "" })).goal("test").description).toMatch(/No goal of this set saved it/);
    expect(readdirSync(path, { recursive: true }).filter((name) => name.includes("tar.gz"))).toHaveLength(1);
    expect([existsSync(old), existsSync(foreign)]).toEqual([false, true]);
  });

  test("of one's own serves details and listeners alike, and only a declared output's failure counts", async () => {
    const calls: unknown[] = [];
    const store = {
      async put(_invocation, _project, files, classifier) {
        if (classifier === "full") throw new Error("No room");
        calls.push(["put", files, classifier]);
      },
      async retrieve({ goalEvent }, project) {
        mkdirSync(join(project.baseDir, "dist"));
        writeFileSync(join(project.baseDir, "dist/sha"), goalEvent.sha);
      },
      remove: async (_invocation, classifier) => void calls.push(["remove", classifier]),
    };
    const full = [{ ...dist, classifier: "full" }];
    await using sdm = await machineWith(
      [
        script("build", BUILD, { output: [dist] }).withProjectListener(cachePut({ entries: full })),
        script("test", CHECK, { input: ["dist"] }).withProjectListener(cacheRemove({ entries: [dist] })),
        script("again", BUILD, { output: full }),
      ],
      { store },
    );
    const run = await sdm.push();
    expect(run.states).toEqual({ build: "success", test: "success", again: "failure" });
    expect(run.goal("again").description).toContain('Cannot save output "full": No room');
    expect(calls).toEqual([
      ["put", ["dist"], "dist"],
      ["remove", "dist"],
    ]);
  });
});

describe("the cache listeners", () => {
  const onCacheMiss = { name: "rebuild", listener: (project) => void project.addFileSync("missed", "") };
  const options = { entries: [dist], onCacheMiss };
  const build = () => script("build", BUILD).withProjectListener(cachePut(options));
  const restoring = (name, line) => script(name, line).withProjectListener(cacheRestore(options));

  test("put, restore and remove, but a goal that fails keeps its input for a retry", async () => {
    const marker = join(tempDir(), "tried");
    const secondTime = `test -e '${marker}' || { touch '${marker}'; exit 1; }`;
    await using sdm = await machineWith([
      build(),
      restoring("test", `${CHECK}; test ! -e missed; ${secondTime}`).withProjectListener(
        cacheRemove(options),
      ),
      restoring("late", "test -e missed; test ! -e dist"),
    ]);
    const run = await (await sdm.push()).retry("test");
    expect(run.states).toEqual({ build: "success", test: "success", late: "success" });
  });

  test("take a disabled cache for a miss, which a declared input cannot", async () => {
    await using sdm = await machineWith(
      [build(), restoring("test", "test -e missed"), script("deploy", "true", { input: ["dist"] })],
      { enabled: false },
    );
    const run = await sdm.push();
    expect(run.states).toEqual({ build: "success", test: "success", deploy: "failure" });
    expect(run.goal("deploy").description).toContain("sdm.cache.enabled is false");
  });
});

describe("a dependency cache", () => {
  const cache = { classifier: "deps", pattern: { directory: "deps" }, keyFiles: "lock" };
  const INSTALL =
    'echo "found: $(cat deps/by 2>/dev/null)."; mkdir -p deps; cat name > deps/by; echo >> lock';

  async function installer(more = {}) {
    const sdm = await machineWith([script("install", INSTALL, { cache: [{ ...cache, ...more }] })]);
    const found = async (files, options = {}) => {
      const run = await sdm.push(files, options);
      expect(run.stateOf("install")).toBe("success");
      return /^found: (.*)\.$/m.exec(await run.logOf("install"))?.[1];
    };
    return { ...sdm, found };
  }

  test("is keyed by its files as they were before the goal, and never replaces a committed file", async () => {
    await using sdm = await installer();
    expect(await sdm.found({ lock: "1", name: "first" })).toBe("");
    expect(await sdm.found({ name: "second" }, { branch: "topic" })).toBe("first");
    expect(await sdm.found({ lock: "2" })).toBe("");
    expect(await sdm.found({ "deps/by": "committed" })).toBe("committed");
  });

  test("can start from an older one, and is done without when there is no key file", async () => {
    await using sdm = await installer({ reuseOlder: true });
    await sdm.found({ lock: "1", name: "first" });
    expect(await sdm.found({ lock: "2", name: "second" })).toBe("first");
    expect(await sdm.found({ name: "third" })).toBe("second");
    expect(await sdm.found({ lock: null })).toBe("");
  });
});
