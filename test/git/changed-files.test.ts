import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { openMirrors } from "../../src/git/mirrors.js";
import { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";

const path = fc
  .array(fc.constantFrom("a", "b", "a.b", "größe"), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.join("/"));
const entry = fc.constantFrom("100644 inline", "100755 inline", "120000 inline", `160000 ${"1".repeat(40)}`);
const tree = fc.array(fc.tuple(path, entry, fc.constantFrom("x", "y")), { maxLength: 8 });

test("the files that differ between any two commits are those that git names", async () => {
  const repo = gitRepo();
  const script = fc
    .sample(tree, { seed: 11, numRuns: 40 })
    .flatMap((entries) => [
      "commit refs/heads/main\ncommitter Test <test@example.com> 0 +0000\ndata 0\ndeleteall",
      ...entries.map(
        ([name, kind, text]) => `M ${kind} ${name}${kind.endsWith("inline") ? `\ndata 1\n${text}` : ""}`,
      ),
    ]);
  execFileSync("git", ["fast-import", "--quiet"], { cwd: repo.dir, input: `${script.join("\n")}\n` });
  const commits = repo.git("rev-list", "main").split("\n");
  expect(commits).toHaveLength(40);

  await using mirrors = openMirrors(tempDir());
  const mirror = mirrors.of({ id: "repo", url: repo.dir });
  for (const [index, before] of commits.slice(1).entries()) {
    const after = commits[index];
    const named = repo.git("diff-tree", "-r", "-z", "--name-only", "--no-renames", before, after);
    expect(await mirror.changedFiles({ before, after })).toEqual(named.split("\0").slice(0, -1).sort());
  }
});
