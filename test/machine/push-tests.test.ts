import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import {
  AnyPush,
  FromAtomist,
  NonEmpty,
  ToDefaultBranch,
  allSatisfied,
  anySatisfied,
  given,
  hasCommit,
  hasFile,
  hasFileContaining,
  hasFileWithExtension,
  isBranch,
  isMaterialChange,
  isPullRequest,
  isRepo,
  isTag,
  memoize,
  not,
  onAnyPush,
  pushTest,
  whenPushSatisfies,
} from "../../src/index.js";
import { gitRepo } from "../helpers/git-repo.js";
import { named, namesOf, planOf, type PushOptions } from "./planning-kit.js";

const [a, b] = ["a", "b"].map(named);
const fires = async (term, push?: PushOptions) =>
  (await namesOf([whenPushSatisfies(term).setGoals(a)], push)).length === 1;

describe("tests of files", () => {
  const repo = gitRepo({ "pom.xml": "<a>spring</a>", "src/deep/App.java": "class App", "lib/x.c++": "" });

  test.each([
    [hasFile("pom.xml"), true],
    [hasFile("src"), false],
    [hasFile("*.xml"), false],
    [hasFileContaining("**/*.java", /class/g), true],
    [hasFileContaining(["*.txt", "*.xml"], "<a>"), true],
    [hasFileContaining("*.xml", /boot/), false],
    [hasFileContaining("src/**"), true],
    [hasFileWithExtension("java"), true],
    [hasFileWithExtension(".c++"), true],
    [hasFileWithExtension("ava"), false],
    [hasFileWithExtension(""), true],
    [NonEmpty, true],
    [
      allSatisfied(
        (project) => project.hasFile("pom.xml"),
        not((project) => project.hasFile("x")),
      ),
      true,
    ],
  ])("$name", async (term, expected) => {
    expect(await fires(term, { repo })).toBe(expected);
  });

  test("a synchronous read works although nothing was fetched before", async () => {
    const fresh = gitRepo({ "a.txt": "" });
    expect(await fires(({ project }) => project.fileExistsSync("a.txt"), { repo: fresh })).toBe(true);
  });
});

describe("tests of the push", () => {
  const odd = "feat/größe#12+50%";

  test.each([
    [ToDefaultBranch, { branch: "trunk", defaultBranch: "trunk" }, true],
    [ToDefaultBranch, { branch: "master" }, false],
    [ToDefaultBranch, { branch: "master", defaultBranch: null }, true],
    [isBranch(odd), { branch: odd }, true],
    [isBranch("feat/*"), { branch: odd }, true],
    [isBranch(/größe#12/), { branch: odd }, true],
    [isBranch("feat"), { branch: odd }, false],
    [isRepo(/^acme\/sh/), {}, true],
    [isRepo("other/*"), {}, false],
    [hasCommit("[deploy]"), { message: "Go [deploy]" }, true],
    [hasCommit(/deploy/), {}, false],
    [FromAtomist, { message: "Autofix: x\n\n[atomist:generated]" }, true],
  ])("$name, with no look at the files: %#", async (term, push, expected) => {
    expect(await fires(term, push)).toBe(expected);
  });

  test("a pattern with the g flag gives the same answer each time", async () => {
    const term = isBranch(/main/g);
    expect([await fires(term), await fires(term)]).toEqual([true, true]);
  });

  test("a test maker that was not called is an error, not a test that always passes", async () => {
    const { error } = await planOf([whenPushSatisfies(isTag as never).setGoals(a)]);
    expect(error).toMatch(/isTag makes a test, so call it/);
  });
});

describe("combinators", () => {
  test("any tree of them agrees with boolean logic, where every falsy value is false", async () => {
    const { tree } = fc.letrec<{ tree: [unknown, boolean] }>((self) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc
          .constantFrom(true, false, undefined, null, 0)
          .map((it) => [pushTest("same", () => it as never), !!it]),
        self("tree").map(([term, value]) => [not(term as never), !value]),
        fc
          .array(self("tree"), { maxLength: 3 })
          .map((all) => [allSatisfied(...all.map(([t]) => t as never)), all.every(([, v]) => v)]),
        fc
          .array(self("tree"), { maxLength: 3 })
          .map((all) => [anySatisfied(...all.map(([t]) => t as never)), all.some(([, v]) => v)]),
      ) as never,
    }));
    await fc.assert(
      fc.asyncProperty(tree, async ([term, value]) => (await fires(term)) === value),
      { seed: 1, numRuns: 100 },
    );
  });

  test("an earlier term guards a later one", async () => {
    expect(await fires(allSatisfied(false, hasFile("cannot be fetched")))).toBe(false);
  });

  test("memoize runs a test once for each plan, and tells tests of one name apart", async () => {
    let runs = 0;
    const yes = memoize(pushTest("same", () => ++runs > 0));
    const no = memoize(pushTest("same", () => false));
    const rules = [whenPushSatisfies(yes, yes).setGoals(a), whenPushSatisfies(yes, no).setGoals(b)];
    expect([await namesOf(rules), await namesOf(rules), runs]).toEqual([["a"], ["a"], 2]);
  });
});

describe("tags and pull requests", () => {
  const tag = { tag: "v1.0.0" };
  const pullRequest = { branch: "main", pullRequest: { baseBranch: "release" } };

  test.each([
    [isTag(), true],
    [isTag("v*"), true],
    [isTag(/^v2/), false],
    [AnyPush, false],
    [isBranch("v1.0.0"), false],
    [not(isTag("x")), false],
    [not(not(isTag())), false],
    [anySatisfied(AnyPush, isTag()), true],
    [anySatisfied(isTag("x"), AnyPush), false],
    [anySatisfied(allSatisfied(isTag(), false), AnyPush), false],
    [allSatisfied(memoize(isTag()), isMaterialChange({ directories: "api" })), true],
    [allSatisfied(isTag(), isBranch(/.*/)), false],
    [isPullRequest(), false],
  ])("for a tag, $name", async (term, expected) => {
    expect(await fires(term, tag)).toBe(expected);
  });

  test.each([
    [isPullRequest(), true],
    [isPullRequest("rel*"), true],
    [isPullRequest("main"), false],
    [allSatisfied(isPullRequest(), isBranch("main")), true],
    [allSatisfied(isPullRequest(), ToDefaultBranch), false],
    [AnyPush, false],
  ])("for a pull request, $name", async (term, expected) => {
    expect(await fires(term, pullRequest)).toBe(expected);
  });

  test("neither test passes for a branch", async () => {
    expect(await fires(anySatisfied(isTag(), isPullRequest()), { branch: "v1.0.0" })).toBe(false);
  });

  test("a tree's test lets all its rules in, and a rule's test lets in only that rule", async () => {
    expect(await namesOf([given(isTag()).then(onAnyPush().setGoals(a))], tag)).toEqual(["a"]);
    const tree = given(AnyPush).then(onAnyPush().setGoals(a), whenPushSatisfies(isTag()).setGoals(b));
    expect(await namesOf([tree], tag)).toEqual(["b"]);
  });

  test("a branch rule is not evaluated for a tag, and says so", async () => {
    const { rules } = await planOf(
      { build: { test: hasFile("x"), goals: a }, release: { test: isTag(), goals: b } },
      tag,
    );
    expect(rules).toMatchObject([{ result: "skipped", reason: "other-trigger" }, { result: "matched" }]);
  });
});

describe("isMaterialChange", () => {
  const api = isMaterialChange({ directories: ["api"] });
  const repo = gitRepo({ "api/a.ts": "", "README.md": "" });
  const start = repo.head();
  repo.commit({ "src2/x.ts": "", "docs/.notes/a.md": "" });

  test.each([
    [{ directories: ["src"] }, false],
    [{ directories: ["./src2/"] }, true],
    [{ directories: "." }, true],
    [{ extensions: "ts" }, true],
    [{ extensions: ".s" }, false],
    [{ files: ["x.ts"] }, false],
    [{ files: ["src2/x.ts"] }, true],
    [{ globs: ["docs/**/*.md"] }, true],
    [{ globs: ["!docs/**", "!src2/**"] }, false],
    [{ extensions: "md", globs: "!docs/**" }, false],
  ])("%j", async (options, expected) => {
    expect(await fires(isMaterialChange(options), { repo, before: start })).toBe(expected);
  });

  test("options that could never match are refused", () => {
    expect(() => isMaterialChange({})).toThrow(/needs one of/);
    expect(() => isMaterialChange({ directory: "api" } as never)).toThrow(/no option "directory"/);
    for (const options of [{ extensions: "*.ts" }, { files: ["*.md"] }, { directories: "packages/*" }]) {
      expect(() => isMaterialChange(options)).toThrow(/only under globs/);
    }
    const sinceLastPassOf = [a, b] as never;
    expect(() => isMaterialChange({ directories: "api", sinceLastPassOf })).toThrow(/takes one goal/);
  });

  test("git is asked, so a commit that the forge did not list counts, as does its message", async () => {
    const long = gitRepo({ "api/a.ts": "" });
    const before = long.head();
    long.commit({ "api/a.ts": "changed" }, "Unlisted [deploy]");
    long.commit({ "README.md": "" });
    expect(await fires(api, { repo: long, before })).toBe(true);
    expect(await fires(hasCommit("[deploy]"), { repo: long, before })).toBe(true);
    expect(await fires(hasCommit("Start"), { repo: long, before })).toBe(false);
  });

  test("a new branch, a force push and a pull request compare with the merge base", async () => {
    const forked = gitRepo({ "api/a.ts": "" });
    const base = forked.commit({ "api/a.ts": "moved on" });
    forked.git("checkout", "-qb", "docs", "HEAD~1");
    forked.commit({ "README.md": "" });
    const push = { repo: forked, branch: "docs" };
    const docs = isMaterialChange({ extensions: "md" });
    for (const change of [push, { ...push, before: "c".repeat(40) }]) {
      expect([await fires(api, change), await fires(docs, change)]).toEqual([false, true]);
    }
    expect(
      await fires(allSatisfied(isPullRequest(), docs, not(api)), { ...push, pullRequest: { base } }),
    ).toBe(true);
  });

  test("where nothing can be compared, every file counts", async () => {
    expect(await fires(isMaterialChange({ directories: "absent" }), { repo, before: "c".repeat(40) })).toBe(
      true,
    );
    const sinceLastPass = isMaterialChange({ directories: "api", sinceLastPassOf: a });
    expect(await fires(sinceLastPass, { repo, before: start })).toBe(true);
  });
});
