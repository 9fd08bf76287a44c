import type { RefEvent } from "../../protocol/forge-events.js";
import { recordPushActivity } from "../activity/record.js";
import { noteChange } from "../lifecycle/note-change.js";
import { publish } from "../machines/publish.js";
import { Accounts } from "../repos/accounts.js";
import { requestRefCheck } from "../repos/record-repo.js";
import type { RepoRow } from "../repos/tables.js";
import { skillsOnPush } from "../skills/on-events.js";
import { flag, newId, toJson } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Transaction } from "../store/store.js";
import { recordCommits } from "./commits.js";
import { endOfChain, placePush, type EarlierPush, type Placement } from "./place-push.js";
import { refId, type PushRow, type RefRow } from "./tables.js";

/** Held by whoever changes refs, so that a webhook and a comparison with git cannot both add one push. */
export const CORRELATION_LOCK = "correlation";

/** How far back a push that does not continue its ref is looked for in the chain. */
const RECENT_PUSHES = 50;

export type RefChange = Omit<RefEvent, "kind" | "repo" | "unpeeled">;

const findRef = prepared((db, { id }: { id: string }) =>
  db.selectFrom("ref").selectAll().where("id", "=", id),
);
const findPushesTo = prepared((db, { sha }: { sha: string }) =>
  db
    .selectFrom("push")
    .select(["repoId", "refType", "name", "before", "sha", "madeUp"])
    .where("sha", "=", sha),
);
const insertPush = prepared((db, push: PushRow) => db.insertInto("push").values(push));
const upsertRef = prepared((db, ref: RefRow) => {
  const { sha, pushId, guessed } = ref;
  return db
    .insertInto("ref")
    .values(ref)
    .onConflict((conflict) => conflict.column("id").doUpdateSet({ sha, pushId, guessed }));
});

/** Records a webhook's push once, and moves its ref unless the push is late. Returns its id if it is new. */
export async function recordRefEvent(
  tx: Transaction,
  repo: RepoRow,
  event: RefEvent,
): Promise<string | void> {
  const { refType, name, after: sha } = event;
  const id = refId(repo.id, refType, name);
  const [ref] = await findRef(tx.db, { id });
  const place = { repoId: repo.id, refType, name };

  if (event.unpeeled && repo.checkAt !== null) {
    // Git knows the commit. Recording the tag as absent makes the comparison report it as a push.
    if (!ref) await saveRef(tx, { ...place, sha: null, pushId: null, guessed: 0 });
    return requestRefCheck(tx, repo);
  }

  // A tag's `before` is a tag object, and a deletion may have none.
  const unchained = refType === "tag" || (sha === null && event.before === null);
  const before = unchained ? (ref?.sha ?? null) : event.before;
  const earlier = ref && sha !== null ? await pushesEndingOn(tx, ref, sha) : [];
  if (ref && (sha === null || before !== ref.sha || earlier.length > 0))
    earlier.push(...(await recentPushes(tx, place)));
  let placement: Placement = placePush({ before, sha }, ref?.sha, earlier);
  if (placement !== "next" || unchained) await requestRefCheck(tx, repo);
  const gitWillTell = repo.checkAt !== null && repo.refsKnown && repo.problem === null;
  if (placement === "ambiguous") placement = gitWillTell ? "duplicate" : "probably-next";
  if (placement === "duplicate") return;
  // Listeners tear things down on a deletion, so one that may be about an earlier life of the ref is left to git.
  if (sha === null && (placement.endsWith("late") || (gitWillTell && (unchained || placement !== "next"))))
    return;

  const pushId = await addPush(tx, repo, { ...event, before }, { madeUp: false });
  const moved = placement.endsWith("next") ? { sha, pushId } : undefined;
  if (!ref?.guessed && !placement.startsWith("probably")) {
    if (moved) await saveRef(tx, { ...place, ...moved, guessed: 0 });
    return pushId;
  }
  const end = endOfChain(await recentPushes(tx, place));
  const head = end
    ? { sha: end.sha, pushId: end.id }
    : (moved ?? { sha: ref?.sha ?? null, pushId: ref?.pushId ?? null });
  // Where git can be asked, only git ends a doubt. Elsewhere a whole chain does.
  const isSettled = repo.checkAt === null && end !== undefined;
  await saveRef(tx, { ...place, ...head, guessed: flag(!isSettled) });
  return pushId;
}

type Place = Pick<RefRow, "repoId" | "refType" | "name">;

function recentPushes(
  tx: Transaction,
  { repoId, refType, name }: Place,
): Promise<(EarlierPush & { id: string })[]> {
  return tx.db
    .selectFrom("push")
    .select(["id", "before", "sha", "madeUp"])
    .where((where) => where.and({ repoId, refType, name }))
    .orderBy("id", "desc")
    .limit(RECENT_PUSHES)
    .execute();
}

async function pushesEndingOn(tx: Transaction, ref: RefRow, sha: string): Promise<EarlierPush[]> {
  // Asked by commit alone, so that neither database walks the ref's whole history.
  const pushes = await findPushesTo(tx.db, { sha });
  return pushes.filter((push) => refId(push.repoId, push.refType, push.name) === ref.id);
}

export async function saveRef(tx: Transaction, ref: Omit<RefRow, "id">): Promise<void> {
  await upsertRef(tx.db, { id: refId(ref.repoId, ref.refType, ref.name), ...ref });
}

/** Stores a push with its commits and people, tells the machines, and returns its id. */
export async function addPush(
  tx: Transaction,
  repo: RepoRow,
  { refType, name, before, after: sha, commits, head, pusher }: RefChange,
  { madeUp }: { madeUp: boolean },
): Promise<string> {
  const accounts = new Accounts(repo.connectionId);
  const push: PushRow = {
    id: newId(),
    repoId: repo.id,
    refType,
    name,
    before,
    sha,
    commits: toJson(commits.map((commit) => commit.sha)),
    pusherId: accounts.add(pusher),
    madeUp: flag(madeUp),
    timestamp: new Date().toISOString(),
  };
  if (sha !== null) {
    await recordCommits(tx, accounts, {
      repoId: repo.id,
      head: sha,
      seenWith: push.id,
      described: head ? [...commits, head] : commits,
    });
  }
  await accounts.save(tx);
  if (await isFirstPush(tx, repo, push)) await publish(tx, "FirstPush", pushSubject(push));
  await insertPush(tx.db, push);
  if (refType === "branch" && sha !== null)
    await noteChange(tx, { type: "push", id: push.id, repoId: repo.id });
  await recordPushActivity(tx, push);

  if (refType === "branch") await publish(tx, sha === null ? "DeletedBranch" : "Push", pushSubject(push));
  else if (sha !== null) await publish(tx, "Tag", push);
  await skillsOnPush(tx, repo, push);
  return push.id;
}

/** A default branch that is deleted and pushed again, or renamed, does not make its repository new. */
async function isFirstPush(tx: Transaction, repo: RepoRow, push: PushRow): Promise<boolean> {
  if (push.refType !== "branch" || push.sha === null || (push.before !== null && !repo.seenCreated))
    return false;
  const first = await tx.db
    .updateTable("repo")
    .set({ firstPushId: push.id })
    .where((where) => where.and({ id: push.repoId, defaultBranch: push.name }))
    .where("firstPushId", "is", null)
    .returning("id")
    .executeTakeFirst();
  return first !== undefined;
}

/** Subscriptions filter a push by `branch`. */
export const pushSubject = (push: PushRow): PushRow & { branch: string } => ({ ...push, branch: push.name });
