export const ingest = `
create table webhook (
  id text primary key,
  type text not null,
  "receivedAt" bigint not null,
  body bytes not null
);
create index webhook_age on webhook ("receivedAt");

create table inbox (
  id text primary key,
  "webhookId" text,
  "connectionId" text not null,
  "repoId" text not null default '',
  events text not null,
  problem text
);
create index inbox_turns on inbox ("repoId", id);

create table spool (
  id text primary key,
  count integer not null,
  size integer not null,
  webhooks text not null,
  bodies bytes not null
);
`;
