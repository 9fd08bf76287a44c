import { mkdir, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { SdmError } from "../support/errors.js";
import { runFromShell } from "../support/process/shell.js";
import { cleanEnvironment } from "../support/process/run.js";
import { shellQuote } from "../support/shell-quote.js";

/** Contents by path. Null deletes the file. A file that starts with `#!` is made executable. */
export type Files = Record<string, string | Uint8Array | null>;

const ownSettings = {
  GIT_CONFIG_GLOBAL: "/dev/null",
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "open-sdm",
  GIT_AUTHOR_EMAIL: "open-sdm@example.com",
  GIT_COMMITTER_NAME: "open-sdm",
  GIT_COMMITTER_EMAIL: "open-sdm@example.com",
};

/** Runs git commands until one fails. */
async function git(cwd: string, ...commands: string[][]): Promise<string> {
  let [stdout, stderr] = ["", ""];
  const script = commands.map((args) => `git -c maintenance.auto=false ${args.map(shellQuote).join(" ")}`);
  const { code } = await runFromShell("/bin/sh", ["-c", script.join(" && ")], {
    cwd,
    env: { ...cleanEnvironment(), ...ownSettings },
    onStdout: (chunk) => void (stdout += chunk.toString()),
    onStderr: (chunk) => void (stderr += chunk.toString()),
  });
  if (code !== 0) throw new SdmError("failed", `git failed in ${cwd}: ${stderr.trim()}`);
  return stdout.trim();
}

/** A bare repository, and a clone from which to push to it, for tests and the demo. */
export class ScratchRepo {
  private constructor(
    readonly remote: string,
    readonly clone: string,
    readonly defaultBranch: string,
  ) {}

  /** Makes both, or opens them if they are there. */
  static async open(remote: string, clone: string, defaultBranch = "main"): Promise<ScratchRepo> {
    await Promise.all([remote, clone].map((dir) => mkdir(dir, { recursive: true })));
    const init = ["init", "--quiet", `--initial-branch=${defaultBranch}`];
    await git(
      clone,
      ["-C", remote, ...init, "--bare"],
      init,
      ["config", "remote.origin.url", remote],
      ["config", "remote.origin.fetch", "+refs/heads/*:refs/remotes/origin/*"],
    );
    return new ScratchRepo(remote, clone, defaultBranch);
  }

  async pushedHeadOf(branch: string): Promise<string> {
    const sha = await this.headOf(branch);
    if (!sha) throw new SdmError("usage", `The branch "${branch}" has no commit. Push to it first.`);
    return sha;
  }

  async headOf(branch: string): Promise<string | undefined> {
    return (
      (await git(this.remote, ["for-each-ref", "--format=%(objectname)", `refs/heads/${branch}`])) ||
      undefined
    );
  }

  /** Commits on top of the remote's branch, or of the default branch if it is new. Returns the commit's id. */
  async commit(files: Files, { branch, message }: { branch: string; message: string }): Promise<string> {
    const parent =
      (await this.headOf(branch)) ??
      (branch === this.defaultBranch ? undefined : await this.headOf(this.defaultBranch));
    if (parent) {
      await git(
        this.clone,
        ["fetch", "--quiet", "origin"],
        ["checkout", "--quiet", "--force", "-B", branch, parent],
      );
    } else {
      await git(this.clone, ["symbolic-ref", "HEAD", `refs/heads/${branch}`]);
    }
    for (const [path, content] of Object.entries(files)) {
      const file = join(this.clone, path);
      if (!file.startsWith(`${this.clone}/`))
        throw new SdmError("invalid", `"${path}" is outside the repository.`);
      await rm(file, { force: true });
      if (content === null) continue;
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, content, {
        mode: typeof content === "string" && content.startsWith("#!") ? 0o755 : 0o644,
      });
    }
    return git(
      this.clone,
      ["add", "--all", "--force"],
      ["commit", "--quiet", "--allow-empty", `--message=${message}`],
      ["rev-parse", "HEAD"],
    );
  }

  async push(branch: string): Promise<void> {
    await git(this.clone, ["push", "--quiet", "--set-upstream", "origin", `refs/heads/${branch}`]);
  }

  async tag(name: string, sha: string): Promise<void> {
    await git(this.remote, ["update-ref", `refs/tags/${name}`, sha]);
  }
}
