import { chmod, lstat, mkdir, mkdtemp, readdir, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { SdmError } from "../../../support/errors.js";
import type { RunProcess } from "../../../support/process/run.js";
import type { ExecuteGoalResult, SdmGoalEvent } from "../../goals/goal-invocation.js";
import { FOLDERS, GOAL_FILE, HOME_DIR, OUTPUT_DIR, ROOT_DIR, readResult, stopBorrowing } from "../layout.js";
import type { Engine } from "./engine.js";

/**
 * Files are copied to and from a volume, never mounted. A mount would name a path on the engine's host, which
 * may not be ours, and would leave files there that belong to root.
 */
export class ContainerFiles {
  constructor(
    private readonly engine: Engine,
    private readonly container: string,
    private readonly workingCopy: string,
    private readonly signal: AbortSignal,
    /** Starts git in the working copy. */
    private readonly run: RunProcess | undefined,
  ) {}

  async copyIn(goalEvent: SdmGoalEvent): Promise<void> {
    await stopBorrowing(this.workingCopy, { signal: this.signal, run: this.run });
    const frame = await this.#scratch();
    for (const folder of FOLDERS) {
      await mkdir(join(frame, folder));
      // A sidecar may run as another user.
      await chmod(join(frame, folder), 0o777);
    }
    await writeFile(join(frame, "input", GOAL_FILE), JSON.stringify(goalEvent));
    await this.#send(frame, ROOT_DIR);
    await rm(frame, { recursive: true });
    await this.#send(this.workingCopy, HOME_DIR);
  }

  async result(): Promise<ExecuteGoalResult> {
    return readResult(await this.#fetch(OUTPUT_DIR));
  }

  /** Makes the working copy what the containers left, but for `.git`, whose settings can run commands here. */
  async copyBack(): Promise<void> {
    const { workingCopy } = this;
    const fetched = await this.#fetch(HOME_DIR);
    await moveFiles(workingCopy, await this.#scratch());
    await moveFiles(fetched, workingCopy);
  }

  /** It is on the working copy's disk, out of sight of its patterns, and removed with it. */
  #scratch(): Promise<string> {
    return mkdtemp(join(this.workingCopy, ".git", "container-"));
  }

  async #send(from: string, to: string): Promise<void> {
    const { engine, signal } = this;
    const paths = [`${from}/.`, `${this.container}:${to}`];
    // With --archive, the files belong to the image's user. An engine that cannot look that user up refuses.
    const { code } = await engine.attempt(["cp", "--archive", ...paths], { signal });
    if (code !== 0) await engine.call(`copy files to ${to}`, ["cp", ...paths], { signal });
  }

  async #fetch(from: string): Promise<string> {
    const to = join(await this.#scratch(), "files");
    const args = ["cp", `${this.container}:${from}`, to];
    await this.engine.call(`copy files from ${from}`, args, { signal: this.signal });
    if (!(await lstat(to)).isDirectory()) throw new SdmError("failed", `${from} is no longer a folder.`);
    await chmod(to, 0o700);
    return to;
  }
}

async function moveFiles(from: string, to: string): Promise<void> {
  for (const name of await readdir(from)) {
    if (name.toLowerCase() === ".git") continue;
    const stats = await lstat(join(from, name));
    // Moving a folder rewrites its ".." entry.
    const isLocked = stats.isDirectory() && !(stats.mode & 0o200);
    if (isLocked) await chmod(join(from, name), 0o700);
    await rename(join(from, name), join(to, name));
    if (isLocked) await chmod(join(to, name), stats.mode);
  }
}
