import { codeOf, SdmError } from "../../support/errors.js";
import { unlessAborted } from "../../support/waiting.js";
import { checkedObjectId, isObjectId, isRefName, namesACommit, withoutCredentials } from "../names.js";
import type { GitOptions } from "../run-git.js";
import type { GitCommit, GitObjects, Mirror, Remote, WorkingCopy } from "../types.js";
import type { WorkingCopyPool } from "../working-copy/pool.js";
import { differingPaths, mergeBase, readLog } from "./history.js";
import { readMirrorRefs } from "./mirror-folder.js";
import type { MirrorStore } from "./mirror-store.js";

const BRANCHES_AND_TAGS = ["+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*"];

/** A mirror as one caller sees it: the shared store, with that caller's address and credentials. */
export class RemoteMirror implements Mirror {
  readonly dir: string;
  readonly objects: GitObjects;
  readonly #store: MirrorStore;
  readonly #copies: WorkingCopyPool;
  readonly #git: GitOptions;

  constructor(
    readonly remote: Remote,
    store: MirrorStore,
    copies: WorkingCopyPool,
  ) {
    this.dir = store.dir;
    this.objects = store.objects;
    this.#store = store;
    this.#copies = copies;
    this.#git = { gitDir: store.dir };
  }

  async ensureCommit(sha: string, options: { ref?: string; signal?: AbortSignal } = {}): Promise<string> {
    options.signal?.throwIfAborted();
    const ref = options.ref !== undefined && isRefName(options.ref) ? options.ref : undefined;
    // An abort ends only this wait: others may share the fetch.
    const commit = await unlessAborted(this.#obtain(checkedObjectId(sha), ref), options.signal);
    if (commit) return commit;
    throw new SdmError(
      "not-found",
      `${withoutCredentials(this.remote.url)} has no commit ${sha}. A force push may have removed it.`,
    );
  }

  prefetch(): void {
    // Whoever then needs a commit tries again, and gets the error.
    this.#store.fetch(this.remote, BRANCHES_AND_TAGS, () => Promise.resolve(true)).catch(() => undefined);
  }

  async log(head: string, options: { exclude?: string[]; limit: number }): Promise<GitCommit[]> {
    const exclude = options.exclude?.filter(namesACommit) ?? [];
    return readLog({ head: await this.ensureCommit(head), exclude, limit: options.limit }, this.#git);
  }

  async isAncestor(ancestor: string, descendant: string): Promise<boolean> {
    const newer = await this.ensureCommit(descendant);
    // A commit comes with all its ancestors, so one that is missing now is none of them.
    const older = await this.#store.findCommit(checkedObjectId(ancestor));
    return older !== undefined && (older === newer || (await mergeBase(older, newer, this.#git)) === older);
  }

  async changedFiles(range: Parameters<Mirror["changedFiles"]>[0]): Promise<string[] | undefined> {
    const after = await this.ensureCommit(range.after);
    const before = namesACommit(range.before) ? await this.#formerCommit(range.before) : undefined;
    if (before) return differingPaths(before, after, this.objects);
    const trunk = range.defaultBranch && this.#branchHead(range.defaultBranch);
    const base = trunk && (await mergeBase(trunk, after, this.#git));
    // A commit on the default branch is its own merge base, which would read as "nothing changed".
    return base && base !== after ? differingPaths(base, after, this.objects) : undefined;
  }

  async changedSinceMergeBase(base: string, head: string): Promise<string[] | undefined> {
    const tip = await this.ensureCommit(head);
    const target = isObjectId(base) ? await this.#obtain(base.toLowerCase()) : this.#branchHead(base);
    const common = target && (await mergeBase(target, tip, this.#git));
    return common ? differingPaths(common, tip, this.objects) : undefined;
  }

  async checkOut(sha: string, options: { branch?: string; signal?: AbortSignal } = {}): Promise<WorkingCopy> {
    const { branch, signal } = options;
    const commit = await this.ensureCommit(sha, { signal });
    const refs = readMirrorRefs(this.dir);
    return this.#copies.checkOut({ mirrorDir: this.dir, url: this.remote.url, refs, commit, branch }, signal);
  }

  async #obtain(id: string, ref?: string): Promise<string | undefined> {
    if (!namesACommit(id)) return undefined;
    const isComplete = async () => {
      const commit = await this.#store.findCommit(id);
      if (!commit || !ref?.startsWith("refs/tags/")) return commit;
      const tag = readMirrorRefs(this.dir).get(ref);
      return tag && (await this.#store.findCommit(tag)) === commit ? commit : undefined;
    };
    const present = await isComplete();
    if (present) return present;

    try {
      await this.#store.fetch(this.remote, BRANCHES_AND_TAGS, async () => !(await isComplete()));
    } catch (error) {
      // The objects may have come although some other ref could not be stored.
      if (!(await this.#store.findCommit(id))) throw error;
    }
    return this.#obtainById(id);
  }

  /** Gets a commit that is on no branch. */
  async #obtainById(id: string): Promise<string | undefined> {
    const present = await this.#store.findCommit(id);
    if (present) return present;
    await this.#store.fetch(this.remote, [id], async () => !(await this.#store.findCommit(id)));
    return this.#store.findCommit(id);
  }

  /** Asks the remote too, so that a new mirror gives the answer that an old one would. */
  async #formerCommit(id: string): Promise<string | undefined> {
    try {
      return await this.#obtainById(id.toLowerCase());
    } catch (error) {
      if (codeOf(error) === "unavailable" || codeOf(error) === "forbidden") return undefined;
      throw error;
    }
  }

  #branchHead(branch: string): string | undefined {
    return readMirrorRefs(this.dir).get(`refs/heads/${branch}`);
  }
}
