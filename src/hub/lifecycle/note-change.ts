import { placesLinkedTo } from "../chat/channels.js";
import type { GoalSetRow } from "../goals/tables.js";
import { enqueue } from "../outbox/enqueue.js";
import type { Transaction } from "../store/store.js";

/** What a lifecycle message is about. A tag is a `push`. */
export interface Subject {
  type: "push" | "pull_request" | "issue";
  id: string;
  repoId: string;
}

declare module "../outbox/tables.js" {
  interface Payloads {
    lifecycle: Subject;
  }
}

/** Goals that end and start together make one edit. */
const GATHER_MS = 200;

/** One transaction may change a hundred goals. */
const noted = new WeakMap<Transaction, Set<string>>();

/** Has a subject's messages brought up to date soon. They are made later, outside this transaction. */
export async function noteChange(tx: Transaction, subject: Subject): Promise<void> {
  const ids = noted.get(tx) ?? new Set();
  if (ids.has(subject.id)) return;
  noted.set(tx, ids.add(subject.id));
  if ((await placesLinkedTo(tx.db, subject.repoId)).length === 0) return;
  const lane = `lifecycle:${subject.repoId}`;
  await enqueue(tx, { kind: "lifecycle", key: subject.id, lane, payload: subject, delayMs: GATHER_MS });
}

export async function noteGoalsChanged(
  tx: Transaction,
  { triggerType, triggerId, repoId }: GoalSetRow,
): Promise<void> {
  if (triggerType === "task") return;
  await noteChange(tx, { type: triggerType === "tag" ? "push" : triggerType, id: triggerId, repoId });
}
