import { ACTION_PREFIX } from "../../protocol/chat/messages.js";
import { words, link } from "../chat/markup.js";
import { needsApproval } from "../forks/approvals.js";
import type { Hub } from "../hub.js";
import type { IssueRow, PullRequestRow } from "../issues/tables.js";
import { slugOf } from "../repos/names.js";
import type { RepoRow } from "../repos/tables.js";
import { fromJson } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import { namesOf, type Card } from "./card.js";
import { goalsCard } from "./goals-card.js";

const SHOWN_ASSIGNEES = 10;
const colors = { Open: "good", Draft: undefined, Merged: "#8250df", Closed: undefined, Deleted: undefined };

function heading(
  hub: Hub,
  repo: RepoRow,
  row: IssueRow | PullRequestRow,
  author: string | undefined,
): string {
  const [kind, page] =
    "merged" in row ? ["Pull request", { pullRequest: row.number }] : ["Issue", { issue: row.number }];
  const url = hub.forges.get(repo.connectionId)?.webUrl(repo, page);
  const name = link(url, `${words(slugOf(repo))}#${row.number}`);
  const title = row.state === "deleted" ? "" : `: ${words(row.title, 200)}`;
  return `${kind} ${name}${author ? ` by ${author}` : ""}${title}`;
}

export async function issueCard(hub: Hub, repo: RepoRow, id: string): Promise<Card | undefined> {
  const { db } = hub.store;
  const issue = await findRow(db, "issue", id);
  if (!issue) return undefined;
  const assigneeIds = fromJson(issue.assigneeIds).slice(0, SHOWN_ASSIGNEES);
  const nameOf = await namesOf(db, [issue.authorId, ...assigneeIds]);
  const state = ({ open: "Open", closed: "Closed", deleted: "Deleted" } as const)[issue.state];
  const assignees = assigneeIds.flatMap((assignee) => nameOf(assignee) ?? []).join(", ");
  return {
    text: heading(hub, repo, issue, nameOf(issue.authorId)),
    attachments: [{ color: colors[state], text: `*${state}*${assignees && ` · assigned to ${assignees}`}` }],
    actions: [],
  };
}

export async function pullRequestCard(hub: Hub, repo: RepoRow, id: string): Promise<Card | undefined> {
  const { db } = hub.store;
  const pull = await findRow(db, "pullRequest", id);
  if (!pull) return undefined;
  const nameOf = await namesOf(db, [pull.authorId]);
  const state = pull.merged ? "Merged" : pull.state === "closed" ? "Closed" : pull.draft ? "Draft" : "Open";
  const head = `${words(pull.branchName)}${pull.fromFork ? " of a fork" : ""} at ${pull.headSha.slice(0, 7)}`;
  const goals =
    pull.state === "open" && (await needsApproval(db, pull))
      ? forkCard(hub, repo, pull.headSha)
      : await goalsCard(hub, { triggerId: id, sha: pull.headSha });
  return {
    text: heading(hub, repo, pull, nameOf(pull.authorId)),
    attachments: [
      { color: colors[state], text: `*${state}* · ${head} into ${words(pull.baseBranchName)}` },
      ...goals.attachments,
    ],
    actions: goals.actions,
  };
}

/** The button is for this commit alone, so a press that crosses with a new push is refused. */
function forkCard(hub: Hub, repo: RepoRow, sha: string): Card {
  const id = `approve-fork-${sha}`;
  const commit = link(hub.forges.get(repo.connectionId)?.webUrl(repo, { commit: sha }), sha);
  const button = { type: "button", name: ACTION_PREFIX + id, text: `Approve ${sha.slice(0, 7)}` };
  const parameters = [
    { name: "sha", value: sha },
    { name: "repo", value: repo.id },
  ];
  return {
    attachments: [
      {
        color: "warning",
        text: `✋ Nothing runs until someone reads and approves ${commit}.`,
        actions: [button],
      },
    ],
    actions: [{ id, command: "approve-fork", parameters }],
  };
}
