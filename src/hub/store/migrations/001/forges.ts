export const forges = `
create table "forgeConnection" (
  id text primary key,
  kind text not null,
  url text not null,
  "appId" text,
  owners text not null,
  "webhookUrl" text not null,
  "keyId" text,
  sealed bytes,
  revision text not null,
  "changedAt" bigint not null,
  "changedBy" text not null
);

create table "forkApproval" (
  "pullRequestId" text not null,
  sha text not null,
  "userId" text not null,
  ts bigint not null,
  primary key ("pullRequestId", sha)
);

create table "forgeWrite" (
  id text primary key,
  "connectionId" text not null,
  ts bigint not null
);
create index forge_write_time on "forgeWrite" ("connectionId", ts);
`;
