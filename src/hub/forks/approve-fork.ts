import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { queueSummaries } from "../checks/queue-summary.js";
import type { Actor } from "../goals/interventions.js";
import { findTrigger } from "../goals/triggers.js";
import type { PullRequestRow } from "../issues/tables.js";
import { requireRole } from "../keys/access.js";
import { noteChange } from "../lifecycle/note-change.js";
import { publish } from "../machines/publish.js";
import { slugOf } from "../repos/names.js";
import { findRow, getRow } from "../store/rows.js";
import { Topic } from "../topics.js";
import { approvalOf } from "./approvals.js";

/** Has one commit of a pull request from a fork planned. Machines plan it once, however often it is approved. */
export function approveFork(
  { hub, caller }: Actor,
  pullRequestId: string,
  sha: string,
): Promise<PullRequestRow> {
  requireRole(caller, "operator");
  return hub.store.write(async (tx) => {
    await tx.lock(`fork:${pullRequestId}`);
    const pull = await findRow(tx.db, "pullRequest", pullRequestId);
    if (!pull) throw new SdmError("not-found", `There is no pull request with the id "${pullRequestId}".`);
    const repo = await getRow(tx.db, "repo", pull.repoId);
    const name = `${slugOf(repo)}#${pull.number}`;
    const refuse = (reason: string): SdmError =>
      new SdmError("conflict", `Cannot approve ${name}: ${reason}.`);
    if (!pull.fromFork) throw refuse("it is not from a fork, so it needs no approval");
    if (pull.state !== "open") throw refuse("it is closed");
    if (pull.headSha !== sha)
      throw refuse(`its head is ${pull.headSha}. Read that commit, and approve it instead`);

    if (!(await approvalOf(tx.db, pullRequestId, sha))) {
      await tx.db
        .insertInto("forkApproval")
        .values({ pullRequestId, sha, userId: caller.name, ts: Date.now() })
        .execute();
      await audit(tx, caller, "fork.approve", `${name} at ${sha}`);
      tx.notify(Topic.forks);
      await noteChange(tx, { type: "pull_request", id: pullRequestId, repoId: repo.id });
    }
    const { event } = await findTrigger(tx, { triggerType: "pull_request", triggerId: pullRequestId, sha });
    if ((await publish(tx, event.type, event.subject, { machine: undefined, number: 0 })) === 0) {
      throw refuse("no machine has rules for pull requests. Start one that does, with isPullRequest()");
    }
    await queueSummaries(hub, tx, repo, sha);
    return pull;
  });
}
