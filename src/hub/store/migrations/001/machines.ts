export const machines = `
create table registration (
  id text primary key,
  name text not null,
  version text not null,
  policy text not null,
  rank integer not null,
  active integer not null,
  subscriptions text not null,
  "goalSubscription" text,
  "registeredAt" bigint not null,
  unique (name, version)
);
create index registration_active on registration (active);

create table session (
  id text primary key,
  "registrationId" text not null,
  "keyId" text not null,
  instance text,
  "ticketHash" text unique,
  gzip integer not null,
  "hubId" text,
  lost integer not null,
  slots integer not null,
  labels text not null,
  "eventTurns" bigint not null default 0,
  "goalTurns" bigint not null default 0,
  "commandTurns" bigint not null default 0,
  "pausedUntil" bigint not null,
  "expiresAt" bigint not null
);
create index session_registration on session ("registrationId");

create table delivery (
  id text primary key,
  "registrationId" text not null,
  "repoId" text not null default '',
  operation text not null,
  type text not null,
  subject text not null,
  replan integer,
  "sessionId" text,
  "availableAt" bigint not null,
  "setAside" integer not null,
  failures integer not null,
  reason text,
  "createdAt" bigint not null
);
create index delivery_queue on delivery ("registrationId", "setAside", "availableAt", id);
create index delivery_turns on delivery ("registrationId", "setAside", "repoId", "availableAt", id);
create index delivery_session on delivery ("sessionId") where "sessionId" is not null;
create index delivery_replan on delivery (id) where replan is not null;

create table preference (
  machine text not null,
  key text not null,
  json text not null,
  "expiresAt" bigint,
  primary key (machine, key)
);

create table schedule (
  id text primary key,
  machine text not null,
  timing text not null,
  "dueAt" bigint not null
);

create table "listenerFailure" (
  id text primary key,
  registration text not null,
  kind text not null,
  listener text not null,
  subject text,
  "repoId" text,
  message text not null,
  ts bigint not null
);
create index listener_failure_machine on "listenerFailure" (registration, id);
`;
