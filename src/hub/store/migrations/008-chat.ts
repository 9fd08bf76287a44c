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
create index "channelLink_repo" on "channelLink" ("repoId");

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
create index "chatMessage_place" on "chatMessage" (place, id);
create index "chatMessage_key" on "chatMessage" (place, key);
create index "chatMessage_ts" on "chatMessage" (ts);
create index "chatMessage_thread" on "chatMessage" ("threadId");
create index "chatMessage_run" on "chatMessage" ("runId");
create index "chatMessage_updated" on "chatMessage" ("updatedAt");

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
create index "chatReceipt_created" on "chatReceipt" ("createdAt");

create table "commandRun" (
  id text primary key,
  command text not null,
  machine text,
  "requesterId" text not null,
  requester text not null,
  place text not null,
  origin text not null,
  state text not null,
  version integer not null,
  round integer not null,
  input text not null,
  questions text not null,
  problems text not null,
  "sessionId" text,
  "sentOn" text,
  deadline bigint,
  code integer,
  message text,
  data text,
  "createdAt" bigint not null,
  "endedAt" bigint
);
create index "commandRun_place" on "commandRun" (place, id);
create index "commandRun_state" on "commandRun" (state);
create index "commandRun_requester" on "commandRun" ("requesterId");
create index "commandRun_ended" on "commandRun" ("endedAt");

create table "commandList" (
  "registrationId" text primary key,
  commands text not null
);
`;
