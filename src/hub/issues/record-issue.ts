import type { IssueEvent, PullRequestEvent } from "../../protocol/forge-events.js";
import { queueSummaries } from "../checks/queue-summary.js";
import { needsApproval } from "../forks/approvals.js";
import type { PullRequestAction } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import { noteChange } from "../lifecycle/note-change.js";
import { publish, publishToListeners } from "../machines/publish.js";
import { recordCommits } from "../pushes/commits.js";
import { Accounts } from "../repos/accounts.js";
import type { RepoRow } from "../repos/tables.js";
import { skillsOnIssue, skillsOnPullRequest } from "../skills/on-events.js";
import { flag, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { IssueRow, PullRequestRow } from "./tables.js";

const pullRequestActions: ReadonlySet<string> = new Set<PullRequestAction>([
  "opened",
  "reopened",
  "synchronize",
  "edited",
  "closed",
  "ready_for_review",
  "converted_to_draft",
  "assigned",
  "unassigned",
  "labeled",
  "unlabeled",
  "review_requested",
  "review_request_removed",
]);

function commonColumns(
  repo: RepoRow,
  {
    kind,
    number,
    title,
    body,
    action,
    author,
    createdAt,
    updatedAt,
    closedAt,
  }: IssueEvent | PullRequestEvent,
  accounts: Accounts,
): Omit<IssueRow, "state" | "closedById" | "assigneeIds"> {
  const id = `${repo.id}:${kind}:${number}`;
  const authorId = accounts.add(author);
  return { id, repoId: repo.id, number, title, body, action, authorId, createdAt, updatedAt, closedAt };
}

export async function recordIssue(tx: Transaction, repo: RepoRow, event: IssueEvent): Promise<void> {
  const accounts = new Accounts(repo.connectionId);
  const issue: IssueRow = {
    ...commonColumns(repo, event, accounts),
    state: event.state,
    closedById: accounts.add(event.closedBy),
    assigneeIds: toJson(event.assignees.flatMap((assignee) => accounts.add(assignee) ?? [])),
  };
  await accounts.save(tx);
  if (!(await saveIfNews(tx, "issue", issue))) return;
  await publish(tx, "Issue", issue);
  await skillsOnIssue(tx, repo, issue);
}

/** Returns its id if the event is news. */
export async function recordPullRequest(
  hub: Hub,
  tx: Transaction,
  repo: RepoRow,
  event: PullRequestEvent,
): Promise<string | void> {
  const accounts = new Accounts(repo.connectionId);
  const pullRequest: PullRequestRow = {
    ...commonColumns(repo, event, accounts),
    action: pullRequestActions.has(event.action) ? event.action : "other",
    state: event.state,
    merged: flag(event.merged),
    draft: flag(event.draft),
    fromFork: flag(event.fromFork),
    branchName: event.head.branch,
    headSha: event.head.sha,
    baseBranchName: event.base.branch,
    baseSha: event.base.sha,
  };
  await recordCommits(tx, accounts, {
    repoId: repo.id,
    head: event.head.sha,
    described: [],
    seenWith: newId(),
  });
  await accounts.save(tx);
  if (!(await saveIfNews(tx, "pullRequest", pullRequest))) return;
  if (event.fromFork) tx.notify(Topic.forks);
  await ((await needsApproval(tx.db, pullRequest)) ? publishToListeners : publish)(
    tx,
    "PullRequest",
    pullRequest,
  );
  await skillsOnPullRequest(tx, repo, pullRequest);
  if (["opened", "reopened", "synchronize", "closed"].includes(event.action))
    await queueSummaries(hub, tx, repo, event.head.sha);
  return pullRequest.id;
}

/** False for a repeat of the last event. A late event is news, but does not replace a later one. */
async function saveIfNews(
  tx: Transaction,
  table: "issue" | "pullRequest",
  row: IssueRow | PullRequestRow,
): Promise<boolean> {
  const stored: Record<string, unknown> | undefined = await tx.db
    .selectFrom(table)
    .selectAll()
    .where("id", "=", row.id)
    .executeTakeFirst();
  if (stored && Object.entries(row).every(([column, value]) => stored[column] === value)) return false;
  if (!stored) await tx.db.insertInto(table).values(row).execute();
  else
    await tx.db
      .updateTable(table)
      .set(row)
      .where("id", "=", row.id)
      .where("updatedAt", "<=", row.updatedAt)
      .execute();
  await noteChange(tx, {
    type: table === "issue" ? "issue" : "pull_request",
    id: row.id,
    repoId: row.repoId,
  });
  return true;
}
