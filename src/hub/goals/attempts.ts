import type { AttemptEnd, GoalProgress } from "../../protocol/frames.js";
import type { GoalAction } from "../../protocol/goals/goal-states.js";
import { releaseLock, takeLock } from "../deploys/locks.js";
import type { Hub } from "../hub.js";
import { hashOf, newToken } from "../keys/tokens.js";
import { holdsSession, LEASE_MS } from "../machines/sessions.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { LockedSet, type Note } from "./locked-set.js";
import { lastAttemptOf } from "./logs.js";
import type { AttemptRow, GoalRow } from "./tables.js";

/** The process that an attempt belongs to. */
export type Holder = Pick<AttemptRow, "registrationId" | "instance">;

/** What its machine reported, or that its lease ran out. */
type Ending = AttemptEnd | { kind: "lost"; reason: string };

/** Undefined when another hub took the goal or its lock first, or the session has closed. */
export async function startAttempt(
  hub: Hub,
  tx: Transaction,
  goal: Pick<GoalRow, "id" | "goalSetId">,
  { sessionId, ...holder }: Holder & { sessionId: string },
): Promise<{ goal: GoalRow; attempt: AttemptRow; token: string } | undefined> {
  if (!(await holdsSession(tx, hub.id, sessionId))) return undefined;

  const set = await LockedSet.open(hub, tx, goal.goalSetId);
  const now = Date.now();
  const last = await lastAttemptOf(tx.db, goal.id);
  const { state, availableAt } = set.goal(goal.id);
  if (state !== "requested" || availableAt > now || last?.leaseUntil) return undefined;
  const token = newToken();
  const id = hashOf(token);
  if (!(await takeLock(tx, set.goal(goal.id), id))) return undefined;
  await set.act(goal.id, { kind: "start" });

  const attempt: AttemptRow = {
    ...holder,
    id,
    goalId: goal.id,
    number: (last?.number ?? 0) + 1,
    startedAt: now,
    endedAt: null,
    leaseUntil: now + LEASE_MS,
    revoked: null,
    logBytes: 0,
    logExpired: 0,
  };
  await tx.db.insertInto("attempt").values(attempt).execute();
  hub.meters.goalStarted(set.set.registration, now - availableAt);
  return { goal: set.goal(goal.id), attempt, token };
}

/** The attempt, while it is open and only for its own process. */
export function heldAttempt(tx: Transaction, holder: Holder, id: string): Promise<AttemptRow | undefined> {
  return tx.db
    .selectFrom("attempt")
    .selectAll()
    .where((where) => where.and({ ...holder, id }))
    .where("leaseUntil", "is not", null)
    .executeTakeFirst();
}

/** Frees the slot. The end decides the goal only if the attempt was not revoked. */
export async function endAttempt(
  hub: Hub,
  tx: Transaction,
  { id, goalId, startedAt }: AttemptRow,
  end: Ending,
): Promise<void> {
  const set = await LockedSet.containing(hub, tx, goalId);
  const ended = await tx.db
    .updateTable("attempt")
    .set({ endedAt: Date.now(), leaseUntil: null })
    .where("id", "=", id)
    .where("leaseUntil", "is not", null)
    // Its lease may have been renewed since it was found to have run out.
    .$if(end.kind === "lost", (query) => query.where("leaseUntil", "<", Date.now()))
    .returning("revoked")
    .executeTakeFirst();
  if (ended?.revoked === null) await set.act(goalId, ...outcomeOf(end));
  // A cancel that came too late to stop a deploy does not make it any less live.
  else if (ended && end.kind === "finished" && end.state === "success") await set.noteLive(goalId);
  if (ended && set.goal(goalId).lock !== null) {
    const lock = tx.db.updateTable("lock").where("attemptId", "=", id);
    // Nobody has seen a lost attempt's work stop, so its lock stays until someone has.
    if (end.kind === "lost") await lock.set({ lost: 1 }).execute();
    else if (set.goal(goalId).state === "in_process") await lock.set({ attemptId: null }).execute();
    else await releaseLock(tx, { attemptId: id });
  }
  if (ended)
    hub.meters.attemptEnded(
      set.set.registration,
      end.kind === "finished" ? end.state : end.kind,
      Date.now() - startedAt,
    );
  tx.notify(Topic.work);
  tx.notify(Topic.goal(goalId));
}

function outcomeOf(end: Ending): [GoalAction, Note] {
  switch (end.kind) {
    case "finished":
      return [{ kind: "finish", state: end.state, final: end.final }, end];
    case "lost":
    case "interrupted":
      return [{ kind: "lose" }, { description: end.reason }];
    case "declined":
      return [{ kind: "release" }, {}];
  }
}

export async function recordProgress(
  hub: Hub,
  tx: Transaction,
  attempt: AttemptRow,
  progress: GoalProgress,
): Promise<void> {
  const set = await LockedSet.containing(hub, tx, attempt.goalId);
  const current = await findRow(tx.db, "attempt", attempt.id);
  if (current?.leaseUntil && current.revoked === null) await set.noteProgress(attempt.goalId, progress);
}

/** Renews the leases of these tokens, and returns those whose work must stop, with the reason. */
export async function renewLeases(
  tx: Transaction,
  holder: Holder,
  tokens: string[],
): Promise<{ token: string; reason: string }[]> {
  if (tokens.length === 0) return [];
  const renewed = await tx.db
    .updateTable("attempt")
    .set({ leaseUntil: Date.now() + LEASE_MS })
    .where((where) => where.and(holder))
    .where("id", "in", tokens.map(hashOf))
    .where("leaseUntil", "is not", null)
    .returning(["id", "revoked"])
    .execute();
  const verdicts = new Map(renewed.map(({ id, revoked }) => [id, revoked]));
  return tokens.flatMap((token) => {
    const reason = verdicts.get(hashOf(token));
    return reason === null ? [] : { token, reason: reason ?? "The hub has given this attempt up." };
  });
}

/** A process holds each token until its end is answered, so one that it does not present never reached it. */
export async function releaseUnreceived(
  hub: Hub,
  tx: Transaction,
  holder: Holder,
  tokens: string[],
): Promise<void> {
  const open = await tx.db
    .selectFrom("attempt")
    .selectAll()
    .where((where) => where.and(holder))
    .where("leaseUntil", "is not", null)
    .execute();
  const presented = new Set(tokens.map(hashOf));
  for (const attempt of open) {
    if (!presented.has(attempt.id)) await endAttempt(hub, tx, attempt, { kind: "declined" });
  }
}
