import type { Flag, Json } from "../store/columns.js";

interface DiscussionRow {
  id: string;
  repoId: string;
  number: number;
  title: string;
  body: string | null;
  action: string;
  authorId: string | null;
  createdAt: string;
  updatedAt: string;
  closedAt: string | null;
}

export interface IssueRow extends DiscussionRow {
  state: "open" | "closed" | "deleted";
  closedById: string | null;
  assigneeIds: Json<string[]>;
}

export interface PullRequestRow extends DiscussionRow {
  state: "open" | "closed";
  merged: Flag;
  draft: Flag;
  fromFork: Flag;
  branchName: string;
  headSha: string;
  baseBranchName: string;
  baseSha: string;
}

export interface IssueTables {
  issue: IssueRow;
  pullRequest: PullRequestRow;
}
