export const commands = `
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
create index command_run_place on "commandRun" (place, id);
create index command_run_state on "commandRun" (state);
create index command_run_requester on "commandRun" ("requesterId");
create index command_run_ended on "commandRun" ("endedAt");

create table "commandList" (
  "registrationId" text primary key,
  commands text not null
);
`;
