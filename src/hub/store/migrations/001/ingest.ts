export const ingest = `
create table "webhookBatch" (
  id text primary key,
  bodies bytes not null
);

create table webhook (
  id text primary key,
  type text not null,
  "batchId" text not null,
  start integer not null,
  size integer not null
);
create index webhook_batch on webhook ("batchId");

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
  writer text not null,
  count integer not null,
  size integer not null,
  webhooks text not null
);
`;
