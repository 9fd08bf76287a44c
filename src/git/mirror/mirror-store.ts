import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../../support/errors.js";
import type { GitSetting } from "../environment.js";
import { callRemote, remoteFailure } from "../remote.js";
import { explainDiskError, type GitResult, tryGit } from "../run-git.js";
import type { GitObjects, Remote } from "../types.js";
import { type GitObject, type ObjectReaders, readObjectSync } from "./cat-file.js";
import { packsOf, setUpMirror, upkeepFor } from "./mirror-folder.js";
import type { ObjectCache } from "./objects.js";

export interface StoreServices {
  readers: ObjectReaders;
  cache: ObjectCache;
  /** Aborts when the mirrors are closed. */
  closing: AbortSignal;
  hasWorkingCopies(mirrorDir: string): boolean;
}

const FETCH = [
  "fetch",
  "--quiet",
  "--prune",
  "--no-tags",
  "--update-shallow",
  "--no-auto-gc",
  "--no-write-fetch-head",
  "--no-recurse-submodules",
];

const FETCH_SETTINGS: GitSetting[] = [
  // A pack appears whole or not at all. With loose objects, a crash could leave a commit without its files.
  ["fetch.unpackLimit", "1"],
  ["transfer.unpackLimit", "1"],
  ["fetch.writeCommitGraph", "false"],
  ["fetch.showForcedUpdates", "false"],
  ["fetch.pruneTags", "false"],
  ["core.logAllRefUpdates", "false"],
];

const REMOTE_LACKS_IT = /not our ref|unadvertised object|couldn't find remote ref|no such remote ref/;
const MIRROR_DAMAGED =
  /^(?!remote:).*(bad object|is corrupt|is empty|not point to a valid object|does not match index|unresolved delta|packed-refs|not send all necessary objects)/m;

/** The bare repository behind a mirror. Its fetches run one at a time, and callers share them. */
export class MirrorStore {
  readonly objects: GitObjects;
  readonly #services: StoreServices;
  readonly #waiting = new Map<string, { needs: (() => Promise<boolean>)[]; done: Promise<void> }>();
  #isSetUp = false;
  #readAt = 0;
  #fetches: Promise<unknown> = Promise.resolve();
  #running: { packsBefore: string[]; done: Promise<void> } | undefined;
  #upkeep: Promise<void> | undefined;

  constructor(
    readonly dir: string,
    services: StoreServices,
  ) {
    this.#services = services;
    this.objects = services.cache.over(this);
  }

  async read(name: string): Promise<GitObject | undefined> {
    this.#services.closing.throwIfAborted();
    this.#readAt = Date.now();
    if (!this.#isSetUp) this.#setUp();
    return this.#services.readers.read(this.dir, name);
  }

  readSync(name: string): GitObject | undefined {
    if (!this.#isSetUp) this.#setUp();
    return readObjectSync(this.dir, name);
  }

  /** The commit that an object id leads to, if it is here. */
  async findCommit(id: string): Promise<string | undefined> {
    if (this.#isSetUp && !existsSync(join(this.dir, "HEAD"))) this.#setUp();
    try {
      const commit = (await this.read(`${id}^{commit}`))?.id;
      if (commit) await this.#refsWritten();
      return commit;
    } catch (error) {
      // Git dies on some damage. The fetch that follows finds it too, and mends it.
      if (codeOf(error) === "failed") return undefined;
      throw error;
    }
  }

  /** Fetches after the fetch that is running, unless that one has met everybody's need. */
  fetch(remote: Remote, refspecs: string[], isNeeded: () => Promise<boolean>): Promise<void> {
    const key = [remote.url, ...refspecs].join("\n");
    let batch = this.#waiting.get(key);
    if (!batch) {
      const needs: (() => Promise<boolean>)[] = [];
      const done = this.#fetches.then(async () => {
        this.#waiting.delete(key);
        const answers = await Promise.all(needs.map((need) => need()));
        if (!answers.includes(true)) return;
        if (!this.#isSetUp) this.#setUp();
        this.#running = { packsBefore: packsOf(this.dir), done: this.#fetchNow(remote, refspecs) };
        await this.#running.done.finally(() => (this.#running = undefined));
      });
      this.#fetches = done.catch(() => undefined);
      this.#waiting.set(key, (batch = { needs, done }));
    }
    batch.needs.push(isNeeded);
    return batch.done;
  }

  /** True if its folder may now be taken away. */
  letGoIfUnused(before: number): boolean {
    const isBusy = this.#running ?? this.#upkeep ?? this.#services.hasWorkingCopies(this.dir);
    if (isBusy || this.#readAt >= before) return false;
    this.#services.readers.close(this.dir);
    this.#isSetUp = false;
    return true;
  }

  /** Resolves when no git is writing to the mirror. */
  async idle(): Promise<void> {
    await this.#fetches;
    await this.#upkeep;
  }

  /** A fetch stores its objects before its refs. In between, a working copy would lack its tags. */
  async #refsWritten(): Promise<void> {
    const running = this.#running;
    if (running && packsOf(this.dir).some((pack) => !running.packsBefore.includes(pack))) {
      await running.done.catch(() => undefined);
    }
  }

  async #fetchNow(remote: Remote, refspecs: string[]): Promise<void> {
    const call = { gitDir: this.dir, settings: FETCH_SETTINGS, signal: this.#services.closing };
    const attempt = () => callRemote(remote, [...FETCH, "--", remote.url, ...refspecs], call);
    let result = await attempt();
    if (result.code !== 0 && !REMOTE_LACKS_IT.test(result.stderr) && (await this.#mend(result))) {
      result = await attempt();
    }
    if (result.code !== 0 && !REMOTE_LACKS_IT.test(result.stderr)) {
      throw remoteFailure("fetch from", remote, result);
    }
    this.#upkeep ??= this.#tidy().finally(() => (this.#upkeep = undefined));
  }

  /** Says whether another try may succeed. */
  async #mend({ stderr }: GitResult): Promise<boolean> {
    const damaged = MIRROR_DAMAGED.test(stderr);
    const locked = stderr.includes(".lock'");
    await this.#upkeep;
    if (damaged && !locked) {
      const inUse = this.#services.hasWorkingCopies(this.dir);
      for (const name of ["refs", "packed-refs", ...(inUse ? [] : ["objects", "shallow"])]) {
        rmSync(join(this.dir, name), { recursive: true, force: true });
      }
    }
    // Also after other faults: a transfer that broke off leaves half a pack.
    this.#setUp();
    return damaged || locked;
  }

  #setUp(): void {
    this.#services.readers.close(this.dir);
    try {
      setUpMirror(this.dir);
    } catch (error) {
      throw explainDiskError(`Cannot make the mirror ${this.dir}`, error);
    }
    this.#isSetUp = true;
  }

  async #tidy(): Promise<void> {
    try {
      for (const args of upkeepFor(this.dir)) {
        await tryGit(args, { gitDir: this.dir, signal: this.#services.closing });
      }
    } catch {
      // An untidy mirror still works, and the next fetch tries again.
    }
  }
}
