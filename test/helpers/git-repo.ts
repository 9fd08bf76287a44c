import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { tempDir } from "./temp-dir.js";

const env = {
  ...process.env,
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_AUTHOR_NAME: "Test Author",
  GIT_AUTHOR_EMAIL: "author@example.com",
  GIT_COMMITTER_NAME: "Test Author",
  GIT_COMMITTER_EMAIL: "author@example.com",
};

export type Files = Record<string, string | Buffer | null>;

/** A real repository in a folder that ends in `slug`, on branch `main`, with one commit if given files. */
export function gitRepo(files?: Files, slug = "acme/shop") {
  const dir = join(tempDir(), slug);
  mkdirSync(dir, { recursive: true });
  const git = (...args: string[]) =>
    execFileSync("git", args, { cwd: dir, env, encoding: "utf8", stdio: "pipe" }).trim();

  /** Writes the files (null deletes one), commits, and returns the commit's id. */
  const commit = (changes: Files = {}, message = "Change things") => {
    for (const [path, content] of Object.entries(changes)) {
      mkdirSync(dirname(join(dir, path)), { recursive: true });
      if (content === null) rmSync(join(dir, path));
      else writeFileSync(join(dir, path), content);
    }
    git("add", "-A");
    const summary = git(
      "-c",
      "maintenance.auto=false",
      "-c",
      "core.abbrev=no",
      "commit",
      "--allow-empty",
      "-m",
      message,
    );
    return /([0-9a-f]{40})\]/.exec(summary)[1];
  };

  git("init", "-q", "-b", "main");
  if (files) commit(files, "Start");
  return { dir, git, commit, head: () => git("rev-parse", "HEAD") };
}
