import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { borrowedFolders } from "../../git/git-dir.js";
import type { Mirrors, WorkingCopy } from "../../git/types.js";
import type { RunProcess } from "../../support/process/run.js";
import type { AssembledMachine } from "../assemble.js";
import { FinalFailure } from "../execution/final-failure.js";
import type { Goal } from "../goals/goal.js";
import { findSandboxProblem, runConfined } from "./bubblewrap.js";
import { dataFolders, privatePaths, toolPaths, toolsUnderHome } from "./host-paths.js";
import { mountArguments } from "./mounts.js";

/** Has no mount inside it, since what one process of a goal leaves there could misdirect the next one's. */
const PRIVATE_DIR = "/sandbox";

/** They name folders that tools write to, which then fall back on the private home. */
const HOST_FOLDER_VARIABLE =
  /^(XDG_\w+|TMP|TEMP|GRADLE_USER_HOME|GO(PATH|CACHE|MODCACHE)|(CARGO|COREPACK|PNPM|GEM)_HOME)$/;

export const isSandboxed = (machine: AssembledMachine, goal: Goal): boolean =>
  machine.configuration.sandbox === true || goal.details.sandbox === true;

/** Where the processes of one attempt run. It is set up when the first one starts. */
export class Sandbox implements AsyncDisposable {
  readonly #mirrors: Mirrors;
  readonly #configDir: string;
  /** The folders that each working copy reads git objects from. */
  readonly #copies = new Map<string, string[]>();
  #privateDir: Promise<WorkingCopy> | undefined;

  constructor(mirrors: Mirrors, configDir: string) {
    this.#mirrors = mirrors;
    this.#configDir = configDir;
  }

  /** Whether a process has run in it, and so may have changed the settings in a working copy's `.git`. */
  get hasRun(): boolean {
    return this.#privateDir !== undefined;
  }

  /** Lets processes change a working copy that no repository's code has touched yet. */
  admit(dir: string): void {
    this.#copies.set(dir, borrowedFolders(join(dir, ".git", "objects")));
  }

  /** For a working copy that is given back, since another goal may get it next. */
  dismiss(dir: string): void {
    this.#copies.delete(dir);
  }

  get copies(): string[] {
    return [...this.#copies.keys()];
  }

  /** Makes the host's environment fit for the inside. */
  environment(host: Record<string, string>): Record<string, string | undefined> {
    const kept = Object.entries(host).filter(([name]) => !HOST_FOLDER_VARIABLE.test(name));
    const own = { HOME: `${PRIVATE_DIR}/home`, TMPDIR: `${PRIVATE_DIR}/tmp` };
    return { ...toolsUnderHome(), ...Object.fromEntries(kept), ...own };
  }

  readonly run: RunProcess = async (command, args, options) => {
    options.signal?.throwIfAborted();
    const { dir } = await (this.#privateDir ??= this.#setUp());
    const mounts = mountArguments({
      sealed: dataFolders(this.#mirrors.dir),
      hidden: privatePaths(this.#configDir),
      tools: toolPaths(options.env),
      readable: [...this.#copies.values()].flat(),
      writable: this.copies,
    });
    const cwd = options.cwd ?? `${PRIVATE_DIR}/home`;
    return runConfined([...mounts, "--bind", dir, PRIVATE_DIR], command, args, { ...options, cwd });
  };

  async [Symbol.asyncDispose](): Promise<void> {
    const privateDir = await this.#privateDir?.catch(() => undefined);
    await privateDir?.[Symbol.asyncDispose]();
  }

  async #setUp(): Promise<WorkingCopy> {
    const problem = await findSandboxProblem();
    if (problem) throw new FinalFailure(`${problem.cause} ${problem.fix}`);
    const scratch = this.#mirrors.scratchDir();
    for (const name of ["home", "tmp"]) mkdirSync(join(scratch.dir, name));
    return scratch;
  }
}
