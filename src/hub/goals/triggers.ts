import { branchOfPullRequest } from "../../protocol/goals/forks.js";
import { SdmError } from "../../support/errors.js";
import { needsApproval } from "../forks/approvals.js";
import { pushSubject } from "../pushes/record-push.js";
import { refId } from "../pushes/tables.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import type { GoalSetRow } from "./tables.js";

export type TriggerKey = Pick<GoalSetRow, "triggerType" | "triggerId" | "sha">;

/** What a goal set was planned for. */
export interface Trigger {
  repoId: string;
  branch: string | null;
  fromFork?: boolean;
  /** The event that has it planned. */
  event: { type: string; subject: object };
  /** The newest trigger of the same branch or pull request, when that is certain. */
  newest(): Promise<TriggerKey | undefined>;
}

export async function findTrigger(
  tx: Transaction,
  { triggerType, triggerId, sha }: TriggerKey,
): Promise<Trigger> {
  const missing = (): SdmError =>
    new SdmError("not-found", `There is no ${triggerType} with the id "${triggerId}".`);

  if (triggerType === "task") {
    const task = await findRow(tx.db, "task", triggerId);
    if (task?.sha !== sha) throw missing();
    const { repoId, branch } = task;
    return { repoId, branch, event: { type: "Task", subject: task }, newest: async () => undefined };
  }

  if (triggerType === "pull_request") {
    const pull = await findRow(tx.db, "pullRequest", triggerId);
    if (!pull) throw missing();
    if (await needsApproval(tx.db, pull, sha)) {
      throw new SdmError("forbidden", `That pull request is from a fork, and nobody has approved ${sha}.`);
    }
    return {
      repoId: pull.repoId,
      branch: branchOfPullRequest(pull),
      fromFork: pull.fromFork === 1,
      event: { type: "PullRequest", subject: { ...pull, headSha: sha, action: "synchronize" } },
      newest: async () => ({ triggerType, triggerId, sha: pull.headSha }),
    };
  }

  const push = await findRow(tx.db, "push", triggerId);
  if (!push?.sha || push.refType !== (triggerType === "tag" ? "tag" : "branch")) throw missing();
  const { repoId, name } = push;
  if (triggerType === "tag") {
    return { repoId, branch: null, event: { type: "Tag", subject: push }, newest: async () => undefined };
  }
  if (push.sha !== sha) throw new SdmError("invalid", `That push ended on ${push.sha}, not on ${sha}.`);
  return {
    repoId,
    branch: name,
    event: { type: "Push", subject: pushSubject(push) },
    async newest() {
      const ref = await findRow(tx.db, "ref", refId(repoId, "branch", name));
      return ref?.pushId && ref.sha && !ref.guessed
        ? { triggerType, triggerId: ref.pushId, sha: ref.sha }
        : undefined;
    },
  };
}
