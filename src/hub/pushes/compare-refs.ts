import { localDefaultBranch, localLog } from "../../git/local.js";
import { listRefs } from "../../git/refs.js";
import type { GitCommit, Mirror, RemoteRefs } from "../../git/types.js";
import { codeOf } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { isLocal, remoteOf } from "../repos/addresses.js";
import type { RepoRow } from "../repos/tables.js";
import { batchesOf } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { addPush, CORRELATION_LOCK, saveRef, type RefChange } from "./record-push.js";
import { refId, type RefRow, type RefType } from "./tables.js";

const MAX_LISTED_COMMITS = 100;
const prefixes: Record<RefType, string> = { branch: "refs/heads/", tag: "refs/tags/" };

/** Newest first, and empty if there is no such commit. */
type Log = (range: { ref: string; head: string; exclude: string[]; limit: number }) => Promise<GitCommit[]>;

interface Difference {
  refType: RefType;
  name: string;
  /** Where git has it. */
  sha: string | null;
  stored: RefRow | undefined;
}

/**
 * Brings the stored refs into line with git, and makes up the pushes that were missed. The first time,
 * refs that we have never seen are only recorded.
 */
export async function compareRefs(hub: Hub, repo: RepoRow, signal?: AbortSignal): Promise<void> {
  const remote = remoteOf(hub, repo);
  if (!remote) return;
  const { store } = hub;
  // Read before git is asked: a webhook that moves a ref from here on is newer than git's answer.
  const stored = await store.db.selectFrom("ref").selectAll().where("repoId", "=", repo.id).execute();
  const actual = await listRefs(remote, { signal });
  const differences = differencesOf(repo, stored, actual);

  const branchesChanged = differences.some(
    ({ refType, sha, stored }) => refType === "branch" && !(sha && stored?.sha),
  );
  const defaultBranch = (await defaultBranchOf(repo, actual, branchesChanged)) ?? repo.defaultBranch;
  // A folder is read where it is, so that its push is planned while the mirror still fetches it.
  const log: Log = isLocal(repo)
    ? (range) => localLog(repo.forgeId, range)
    : logOfMirror(hub.mirrors.of(remote), signal);
  const unseen = repo.refsKnown ? [] : differences.filter(({ stored }) => !stored);
  const initial = repo.seenCreated ? await initialPush(log, unseen, defaultBranch) : undefined;
  const found = unseen.filter((difference) => difference !== initial?.difference);
  if (!repo.refsKnown || repo.problem !== null || defaultBranch !== repo.defaultBranch) {
    await store.write(async (tx) => {
      await tx.lock(CORRELATION_LOCK);
      await recordFoundRefs(tx, repo, found);
      await tx.db
        .updateTable("repo")
        .set({ refsKnown: 1, problem: null, defaultBranch })
        .where("id", "=", repo.id)
        .execute();
    });
  }

  if (initial) await store.write((tx) => apply(tx, repo, initial.difference, initial.change));
  const trunk = actual.refs.get(prefixes.branch + defaultBranch);
  for (const difference of differences) {
    if (!repo.refsKnown && !difference.stored) continue;
    const change = await describe(log, difference, trunk);
    if (change) await store.write((tx) => apply(tx, repo, difference, change));
  }
}

/** Gitea sends no push for the commit that it starts a repository with. A copy, which has a history, gets none. */
async function initialPush(
  log: Log,
  unseen: Difference[],
  defaultBranch: string | null,
): Promise<{ difference: Difference; change: RefChange } | undefined> {
  const difference = unseen.find(({ refType, name }) => refType === "branch" && name === defaultBranch);
  const change = difference && (await describe(log, difference, undefined));
  return change?.commits.length === 1 && difference ? { difference, change } : undefined;
}

function differencesOf(repo: RepoRow, stored: RefRow[], { refs }: RemoteRefs): Difference[] {
  const unseen = new Map(stored.map((ref) => [ref.id, ref]));
  const all: Difference[] = [];
  for (const [fullName, sha] of refs) {
    const refType = fullName.startsWith(prefixes.tag) ? "tag" : "branch";
    const name = fullName.slice(prefixes[refType].length);
    const id = refId(repo.id, refType, name);
    all.push({ refType, name, sha, stored: unseen.get(id) });
    unseen.delete(id);
  }
  for (const ref of unseen.values())
    all.push({ refType: ref.refType, name: ref.name, sha: null, stored: ref });
  return all.filter(({ sha, stored }) => sha !== stored?.sha || stored.guessed);
}

/** In a folder that someone works in, HEAD follows their checkouts and says nothing of the default. */
async function defaultBranchOf(
  repo: RepoRow,
  actual: RemoteRefs,
  branchesChanged: boolean,
): Promise<string | undefined> {
  if (!isLocal(repo)) return actual.head;
  return branchesChanged ? localDefaultBranch(repo.forgeId) : undefined;
}

async function recordFoundRefs(tx: Transaction, { id: repoId }: RepoRow, found: Difference[]): Promise<void> {
  for (const batch of batchesOf(found)) {
    await tx.db
      .insertInto("ref")
      .values(
        batch.map(({ refType, name, sha }) => ({
          id: refId(repoId, refType, name),
          repoId,
          refType,
          name,
          sha,
          guessed: 0,
        })),
      )
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

function logOfMirror(mirror: Mirror, signal: AbortSignal | undefined): Log {
  return async ({ ref, head, ...range }) => {
    try {
      return await mirror.log(await mirror.ensureCommit(head, { ref, signal }), range);
    } catch (error) {
      if (codeOf(error) === "not-found") return [];
      throw error;
    }
  };
}

/** Undefined when there is no such commit: the ref has moved on already, or a tag names some other object. */
async function describe(
  log: Log,
  { refType, name, sha, stored }: Difference,
  trunk: string | undefined,
): Promise<RefChange | undefined> {
  const change: RefChange = { refType, name, before: stored?.sha ?? null, after: sha, commits: [] };
  if (sha === null || sha === change.before) return change;
  const tip = { ref: prefixes[refType] + name, head: sha };
  const known = change.before ?? trunk;
  const commits =
    refType === "tag" ? [] : await log({ ...tip, exclude: known ? [known] : [], limit: MAX_LISTED_COMMITS });
  const head =
    commits.find((commit) => commit.sha === sha) ?? (await log({ ...tip, exclude: [], limit: 1 }))[0];
  return head && { ...change, head, commits: commits.reverse() };
}

async function apply(
  tx: Transaction,
  repo: RepoRow,
  { stored }: Difference,
  change: RefChange,
): Promise<void> {
  const { refType, name, after: sha } = change;
  await tx.lock(CORRELATION_LOCK);
  const id = refId(repo.id, refType, name);
  const current = await tx.db.selectFrom("ref").selectAll().where("id", "=", id).executeTakeFirst();
  if (current?.sha !== stored?.sha || current?.pushId !== stored?.pushId) return;
  // It may have been unwatched while git was being asked.
  if (repo.checkAt !== null && (await findRow(tx.db, "repo", repo.id))?.checkAt === null) return;

  // After a guess, the push may be here already and only the ref be wrong.
  const known = current?.guessed
    ? await tx.db
        .selectFrom("push")
        .select("id")
        .where((where) => where.and({ repoId: repo.id, refType, name }))
        .where("sha", sha === null ? "is" : "=", sha)
        .orderBy("id", "desc")
        .executeTakeFirst()
    : undefined;
  const pushId =
    known?.id ??
    (sha === change.before ? (current?.pushId ?? null) : await addPush(tx, repo, change, { madeUp: true }));
  await saveRef(tx, { repoId: repo.id, refType, name, sha, pushId, guessed: 0 });
}
