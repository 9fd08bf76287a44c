import { setTimeout as pause } from "node:timers/promises";
import { locateRepository } from "../../git/local.js";
import { watchRefs } from "../../git/watch-refs.js";
import { messageOf } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { isLocal, PLAIN_GIT, remoteOf } from "../repos/addresses.js";
import type { RepoRow } from "../repos/tables.js";
import { Topic } from "../topics.js";
import { logFailure, startWorker, type Worker } from "../worker.js";
import { compareRefs } from "./compare-refs.js";

/** A forge sends webhooks and a folder is watched, so only a plain URL depends on being asked. */
const INTERVAL_MS = { forge: 10 * 60_000, folder: 60_000, url: 15_000 };
const RETRY_MS = 30_000;
const STORE_RETRY_MS = 1_000;
const CONCURRENCY = 6;

function intervalOf(repo: RepoRow): number {
  if (repo.connectionId !== PLAIN_GIT) return INTERVAL_MS.forge;
  return isLocal(repo) ? INTERVAL_MS.folder : INTERVAL_MS.url;
}

/** Decides when refs are compared with git: at start, when due, and as soon as a local repository changes. */
export class RefChecker {
  private readonly running = new Map<string, { again: boolean; done: Promise<void> }>();
  private readonly watchers = new Map<string, Disposable>();
  private readonly stopping = new AbortController();
  private readonly worker: Worker;

  private constructor(private readonly hub: Hub) {
    const topics = [Topic.refChecks];
    this.worker = startWorker(hub, {
      task: "schedule ref checks",
      topics,
      sweepMs: 1_000,
      run: () => this.startDue(),
    });
  }

  /** Makes every repository due, which finds the pushes that came while no hub ran. */
  static async start(hub: Hub): Promise<RefChecker> {
    await hub.store.write(async (tx) => {
      const repos = tx.db.updateTable("repo");
      await repos.set({ checkAt: 0 }).where("checkAt", "is not", null).execute();
      for (const [connectionId, forge] of hub.forges) {
        const ofForge = repos.where("connectionId", "=", connectionId);
        if (forge.api) await ofForge.set({ checkAt: 0 }).where("problem", "is", null).execute();
        else await ofForge.set({ checkAt: null, problem: null }).execute();
      }
    });
    return new RefChecker(hub);
  }

  async stop(): Promise<void> {
    this.stopping.abort();
    await this.worker.stop();
    await Promise.all([...this.running.values()].map(({ done }) => done));
    for (const watcher of this.watchers.values()) watcher[Symbol.dispose]();
  }

  private async startDue(): Promise<void> {
    const { store } = this.hub;
    const now = Date.now();
    const due = await store.db
      .selectFrom("repo")
      .selectAll()
      .where("checkAt", "<=", now)
      .orderBy("checkAt")
      .limit(Math.max(0, CONCURRENCY - this.running.size))
      .execute();
    for (const repo of due) {
      const claim = { checkAt: now + intervalOf(repo) };
      const claimed = await store.write((tx) =>
        tx.db
          .updateTable("repo")
          .set(claim)
          .where("id", "=", repo.id)
          .where("checkAt", "<=", now)
          .returning("id")
          .execute(),
      );
      if (claimed.length > 0) this.check(repo.id);
    }
  }

  /** A request that comes during a check is met by one more, since git may have been asked too early. */
  private check(repoId: string, isRetry = false): void {
    const current = this.running.get(repoId);
    if (current) current.again = true;
    if (current || this.stopping.signal.aborted) return;
    const run = { again: false, failed: false, done: Promise.resolve() };
    this.running.set(repoId, run);
    run.done = this.checkOnce(repoId)
      .catch(async (error: unknown) => {
        // Only the store fails here. It could not note that the check is still due, so it is done again.
        if (!isRetry) logFailure(this.hub.logger, "check refs", error);
        run.failed = true;
        await pause(STORE_RETRY_MS, undefined, { signal: this.stopping.signal }).catch(() => undefined);
      })
      .finally(() => {
        this.running.delete(repoId);
        if (run.again || run.failed) this.check(repoId, run.failed);
        else this.worker.wake();
      });
  }

  private async checkOnce(repoId: string): Promise<void> {
    const { store, logger, mirrors } = this.hub;
    const repo = await store.db
      .selectFrom("repo")
      .selectAll()
      .where("id", "=", repoId)
      .executeTakeFirstOrThrow();
    if (repo.checkAt === null) {
      this.watchers.get(repoId)?.[Symbol.dispose]();
      this.watchers.delete(repoId);
      return;
    }
    try {
      if (isLocal(repo) && !this.watchers.has(repoId)) {
        const { gitDir } = await locateRepository(repo.forgeId);
        const onChange = (): void => {
          // The fetch takes far longer than finding out what moved, so it does not wait for that.
          mirrors.of(remoteOf(this.hub, repo)!).prefetch();
          this.check(repoId);
        };
        this.watchers.set(repoId, watchRefs(gitDir, onChange));
      }
      await compareRefs(this.hub, repo, this.stopping.signal);
    } catch (error) {
      if (this.stopping.signal.aborted) return;
      const problem = messageOf(error);
      if (repo.problem === null)
        logger.warn(`Cannot read the refs of ${repo.owner}/${repo.name}: ${problem}`);
      const checkAt =
        Date.now() + Math.min(intervalOf(repo), repo.problem === null ? RETRY_MS : 4 * RETRY_MS);
      await store.write((tx) =>
        tx.db
          .updateTable("repo")
          .set({ problem, checkAt })
          .where("id", "=", repoId)
          .where("checkAt", "is not", null)
          .execute(),
      );
    }
  }
}
