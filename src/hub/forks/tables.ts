/** Someone has read this commit of a pull request from a fork, and lets it run. */
export interface ForkApprovalRow {
  pullRequestId: string;
  sha: string;
  userId: string;
  ts: number;
}

export interface ForkTables {
  forkApproval: ForkApprovalRow;
}
