export const chat = `
create table "chatChannel" (
  id text primary key,
  "channelId" text unique,
  "isPrivate" integer not null
);

create table "channelLink" (
  id text primary key,
  channel text not null,
  "repoId" text not null,
  unique (channel, "repoId")
);
create index channel_link_repo on "channelLink" ("repoId");

create table "chatUser" (
  id text primary key,
  "screenName" text not null unique,
  "userId" text unique,
  login text,
  email text,
  role text not null
);

create table "chatMessage" (
  id text primary key,
  place text not null,
  machine text,
  key text,
  body text not null,
  actions text not null,
  file text,
  "threadId" text,
  "threadTs" text,
  ts text,
  "runId" text,
  local integer not null,
  version integer not null,
  removed integer not null,
  "rewriteUntil" bigint,
  "createdAt" bigint not null,
  "updatedAt" bigint not null
);
create index chat_message_place on "chatMessage" (place, id);
create index chat_message_key on "chatMessage" (place, key);
create index chat_message_ts on "chatMessage" (ts);
create index chat_message_thread on "chatMessage" ("threadId");
create index chat_message_run on "chatMessage" ("runId");
create index chat_message_updated on "chatMessage" ("updatedAt");

create table "chatFile" (
  id text primary key,
  content text not null
);

create table "chatReceipt" (
  id text primary key,
  handling text not null,
  seen integer not null,
  posted integer not null,
  "createdAt" bigint not null
);
create index chat_receipt_created on "chatReceipt" ("createdAt");

create table "slackPost" (
  id text primary key,
  "channelId" text,
  "fileId" text,
  version integer,
  "startedAt" bigint,
  problem text,
  "updatedAt" bigint not null
);
create index slack_post_problem on "slackPost" ("updatedAt") where problem is not null;

create table "slackReceipt" (
  id text primary key,
  "receivedAt" bigint not null,
  payload text,
  "retryAt" bigint
);
create index slack_receipt_retry on "slackReceipt" ("retryAt") where "retryAt" is not null;
create index slack_receipt_time on "slackReceipt" ("receivedAt");
`;
