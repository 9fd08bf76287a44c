import type { GraphClient } from "../../client/graph-client.js";
import { listRefs } from "../../git/refs.js";
import type { GitCommit, GitObjects, Mirror, Mirrors, Remote } from "../../git/types.js";
import { projectAtCommit } from "../../project/commit-project.js";
import { gitProject, type GitProject, type PullRequestDraft } from "../../project/git-project.js";
import type { Project, RepoRef } from "../../project/project.js";
import { GitCredentialsDocument, RaisePullRequestDocument } from "../../protocol/generated/machine.js";
import { SdmError, codeOf } from "../../support/errors.js";
import type { RunProcess } from "../../support/process/run.js";
import { outlastRateLimits, unlessAborted } from "../../support/waiting.js";
import type { Repo, Trigger } from "./trigger.js";

export interface GitAccess {
  mirrors: Mirrors;
  /** Gives the credentials. Without a hub, git goes without. */
  graphClient?: GraphClient;
}

export function remoteOf(repo: Pick<Repo, "id" | "cloneUrl">, graphClient: GraphClient | undefined): Remote {
  const url = repo.cloneUrl ?? "";
  const credentials =
    graphClient && /^https?:/i.test(url)
      ? async () =>
          (await graphClient.request(GitCredentialsDocument, { repoId: repo.id })).gitCredentials ?? undefined
      : undefined;
  return { id: repo.id, url, credentials };
}

export const cannotFetch = ({ owner, repo }: RepoRef): SdmError =>
  new SdmError(
    "config",
    `The files of ${owner}/${repo} cannot be fetched, as the hub does not know its ` +
      "forge's address. Set SDM_GITHUB_URL or SDM_GITEA_URL for the hub.",
  );

/** What git knows of a trigger's commit. It is fetched when something first asks, and only once. */
export class CommitSource {
  readonly id: RepoRef & { sha: string };
  /** Why the fetch failed, whatever the code that asked for it made of the error. */
  fault: Error | undefined;
  readonly #trigger: Trigger;
  readonly #mirror: Mirror;
  readonly #graphClient: GraphClient | undefined;
  #fetch: Promise<string> | undefined;
  #fetchEndedAt = -Infinity;
  #earlyReads = 0;
  #project: Project | undefined;
  #changedFiles: Promise<string[] | undefined> | undefined;

  constructor(trigger: Trigger, { mirrors, graphClient }: GitAccess) {
    const { repo, branch, after } = trigger.push;
    this.id = {
      owner: repo.owner,
      repo: repo.name,
      sha: after.sha,
      branch: branch || undefined,
      url: repo.url,
    };
    this.#trigger = trigger;
    this.#graphClient = graphClient;
    this.#mirror = mirrors.of(remoteOf(repo, graphClient));
  }

  get canFetch(): boolean {
    return this.#mirror.remote.url !== "";
  }

  /** The commit's files, read from the mirror. */
  get project(): Project {
    const reader = { objects: this.#watchedObjects(), ensureCommit: () => this.#fetched() };
    return (this.#project ??= projectAtCommit(reader, { ...this.id }));
  }

  /** Whether a fetch runs, or ended in the last `ms`. */
  fetchedWithin(ms: number): boolean {
    return performance.now() - this.#fetchEndedAt < ms;
  }

  /** A synchronous read cannot wait for the fetch. So an action that tried one too early runs again. */
  async retryOnceFetched<T>(action: () => Promise<T>): Promise<T> {
    const earlyReads = this.#earlyReads;
    const firstTry = action();
    await firstTry.catch(() => undefined);
    if (this.#earlyReads === earlyReads) return firstTry;
    await this.#fetched();
    return action();
  }

  /** The hub knows nothing but the id of a commit that no event has described. */
  async headMessage(): Promise<string> {
    const { after } = this.#trigger.push;
    if (after.message === "" && this.canFetch) after.message = (await this.history(1))[0]?.message ?? "";
    return after.message;
  }

  /** The commit and its ancestors, newest first. */
  async history(limit: number): Promise<GitCommit[]> {
    return this.#mirror.log(await this.#fetched(), { limit });
  }

  /** What the trigger brought, newest first. For a tag or a new branch, that is taken to be one commit. */
  async newCommits(limit: number): Promise<GitCommit[]> {
    const base = (this.#trigger.pullRequest?.base ?? this.#trigger.push.before)?.sha;
    if (base === undefined || !(await this.#has(base))) return this.history(1);
    return this.#mirror.log(this.id.sha, { exclude: [base], limit });
  }

  async isDescendantOf(sha: string): Promise<boolean> {
    return sha !== this.id.sha && this.#mirror.isAncestor(sha, await this.#fetched());
  }

  /** Whether `ancestor` is `sha` or in its history. False if `sha` is gone. */
  async reaches(sha: string, ancestor: string): Promise<boolean> {
    return (await this.#has(sha)) && this.#mirror.isAncestor(ancestor, sha);
  }

  /** Where the remote has a branch now. */
  async headOf(branch: string): Promise<string | undefined> {
    return (await listRefs(this.#mirror.remote)).refs.get(`refs/heads/${branch}`);
  }

  /** Undefined means unknown. For a tag it always is, since a tag stands for the whole tree. */
  changedFiles(): Promise<string[] | undefined> {
    const { push, tag, pullRequest } = this.#trigger;
    if (tag) return Promise.resolve(undefined);
    return (this.#changedFiles ??= this.#fetched().then((after) =>
      pullRequest
        ? this.#mirror.changedSinceMergeBase(pullRequest.base.sha, after)
        : this.#mirror.changedFiles({
            before: push.before?.sha,
            after,
            defaultBranch: push.repo.defaultBranch,
          }),
    ));
  }

  /** Undefined if that commit is gone. */
  async changedSince(before: string): Promise<string[] | undefined> {
    return this.#mirror.changedFiles({ before, after: await this.#fetched() });
  }

  async checkOut(options: {
    signal: AbortSignal;
    canPush: boolean;
    /** Starts git in the working copy, such as in a sandbox. */
    run?: RunProcess;
  }): Promise<AsyncDisposable & { project: GitProject }> {
    const { signal } = options;
    const repoId = this.#trigger.push.repo.id;
    const hub = this.#graphClient;
    const raisePullRequest =
      hub &&
      ((draft: PullRequestDraft) =>
        outlastRateLimits(() => hub.request(RaisePullRequestDocument, { repoId, ...draft }), { signal }));
    const sha = await unlessAborted(this.#fetched(), signal);
    const copy = await this.#mirror.checkOut(sha, { branch: this.id.branch, signal });
    return {
      project: gitProject(copy, {
        ...options,
        id: { ...this.id },
        remote: this.#mirror.remote,
        raisePullRequest,
      }),
      [Symbol.asyncDispose]: async () => copy[Symbol.asyncDispose](),
    };
  }

  #fetched(): Promise<string> {
    return (this.#fetch ??= this.#fetchNow());
  }

  async #fetchNow(): Promise<string> {
    this.#fetchEndedAt = Infinity;
    try {
      if (this.canFetch) return await this.#mirror.ensureCommit(this.id.sha, { ref: refOf(this.#trigger) });
      throw cannotFetch(this.id);
    } catch (error) {
      this.fault = error as Error;
      throw error;
    } finally {
      this.#fetchEndedAt = performance.now();
    }
  }

  async #has(sha: string): Promise<boolean> {
    await this.#fetched();
    try {
      await this.#mirror.ensureCommit(sha);
      return true;
    } catch (error) {
      if (codeOf(error) === "not-found") return false;
      throw error;
    }
  }

  #watchedObjects(): GitObjects {
    const { objects } = this.#mirror;
    const treeSync: GitObjects["treeSync"] = (id) => {
      try {
        return objects.treeSync(id);
      } catch (error) {
        this.#earlyReads++;
        throw error;
      }
    };
    return { ...objects, treeSync };
  }
}

/** None for a pull request: each forge names its ref in another way, and a fork's may have moved on unapproved. */
export function refOf({ push, tag, pullRequest }: Trigger): string | undefined {
  if (pullRequest) return undefined;
  return tag ? `refs/tags/${tag.name}` : `refs/heads/${push.branch}`;
}
