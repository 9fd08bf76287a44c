export const slack = `
create table "slackPost" (
  id text primary key,
  "channelId" text,
  "fileId" text,
  version integer,
  "startedAt" bigint,
  problem text,
  "updatedAt" bigint not null
);
create index "slackPost_problem" on "slackPost" ("updatedAt") where problem is not null;

create table "slackReceipt" (
  id text primary key,
  "receivedAt" bigint not null,
  payload text,
  "retryAt" bigint
);
create index "slackReceipt_retry" on "slackReceipt" ("retryAt") where "retryAt" is not null;
`;
