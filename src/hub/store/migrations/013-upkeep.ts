export const upkeep = `
alter table inbox add column "webhookId" text;

alter table attempt add column "logExpired" integer not null default 0;
create index attempt_log on attempt ("endedAt") where "endedAt" is not null and "logExpired" = 0;

alter table "gitCommit" add column "seenWith" text not null default '';
create index commit_seen on "gitCommit" ("seenWith");

create index push_deletion on push (id) where coalesce(sha, '') = '';
create index task_time on task (ts);
create index issue_closed on issue ("updatedAt") where state <> 'open';
create index pull_request_closed on "pullRequest" ("updatedAt") where state <> 'open';
create index release_time on "forgeRelease" (timestamp);
create index deployment_goal on deployment ("goalId");
create index deployment_past on deployment ("repoId", environment, id);
create index delivery_replan on delivery (id) where replan is not null;
create index custom_event_time on "customEvent" (ts);
create index slack_receipt_time on "slackReceipt" ("receivedAt");
`;
