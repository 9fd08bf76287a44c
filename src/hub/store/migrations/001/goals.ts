export const goals = `
create table "goalSet" (
  id text primary key,
  "registrationId" text not null,
  registration text not null,
  version text not null,
  "configHash" text,
  "repoId" text not null,
  "triggerType" text not null,
  "triggerId" text not null,
  sha text not null,
  branch text,
  replan integer not null,
  "replannedBy" text,
  name text not null,
  error text,
  pending integer not null,
  supersedable integer not null,
  ts bigint not null,
  unique ("triggerId", sha, registration, replan)
);
create index goal_set_sha on "goalSet" (sha);
create index goal_set_time on "goalSet" (ts, id);
create index goal_set_repo on "goalSet" ("repoId", ts, id);
create index goal_set_supersedable on "goalSet" ("repoId", supersedable, pending);
create index goal_set_pending on "goalSet" (pending, "registrationId");

create table plan (
  id text primary key,
  rules text not null
);

create table goal (
  id text primary key,
  "goalSetId" text not null,
  "registrationId" text not null,
  registration text not null,
  "repoId" text not null,
  sha text not null,
  branch text,
  "uniqueName" text not null,
  name text not null,
  environment text,
  definition text not null,
  lock text,
  stranded integer not null,
  labels text not null,
  state text not null,
  "heldBackBy" text,
  "preApproved" integer not null,
  failures integer not null,
  losses integer not null,
  description text not null,
  phase text,
  data text,
  "externalUrls" text not null,
  provenance text not null,
  "availableAt" bigint not null,
  deadline bigint,
  ts bigint not null
);
create index goal_set on goal ("goalSetId");
create index goal_sha on goal (sha);
create index goal_time on goal (ts, id);
create index goal_queue on goal (state, "registrationId", labels, id);
create index goal_turns on goal (state, "registrationId", labels, "repoId", id);
create index goal_needs on goal (state) where lock is not null or labels != '[]';
create index goal_history on goal ("repoId", "uniqueName", ts);
create index goal_lock_line on goal (lock, state, stranded, "availableAt", id) where lock is not null;
create index goal_lock_history on goal (lock, "repoId", ts) where lock is not null;
create index goal_deadline on goal (deadline) where deadline is not null;

create table attempt (
  id text primary key,
  "goalId" text not null,
  number integer not null,
  "registrationId" text not null,
  instance text not null,
  "startedAt" bigint not null,
  "endedAt" bigint,
  "leaseUntil" bigint,
  revoked text,
  "logBytes" integer not null,
  "logExpired" integer not null default 0,
  unique ("goalId", number)
);
create index attempt_open on attempt (instance) where "leaseUntil" is not null;
create index attempt_log on attempt ("endedAt") where "endedAt" is not null and "logExpired" = 0;

create table "logChunk" (
  "attemptId" text not null,
  "endOffset" integer not null,
  data bytes not null,
  primary key ("attemptId", "endOffset")
);

create table archive (
  id text primary key,
  kind text not null,
  "repoId" text not null,
  scope text not null,
  name text not null,
  key text not null,
  "attemptId" text not null,
  "removedBy" text,
  size bigint not null,
  whole integer not null,
  "createdAt" bigint not null,
  "usedAt" bigint not null
);
create index archive_scope on archive (scope, "repoId", name);
create index archive_attempt on archive ("attemptId");
create index archive_use on archive (kind, "usedAt");
`;
