export const core = `
create table "apiKey" (
  id text primary key,
  name text not null,
  hash text not null unique,
  role text not null,
  machines text not null,
  "createdAt" bigint not null,
  "createdBy" text not null,
  "revokedAt" bigint
);
create unique index api_key_name on "apiKey" (name) where "revokedAt" is null;

create table webhook (
  id text primary key,
  type text not null,
  "receivedAt" bigint not null,
  body bytes not null
);
create index webhook_age on webhook ("receivedAt");

create table inbox (
  id text primary key,
  "connectionId" text not null,
  "repoId" text not null default '',
  events text not null,
  problem text
);
create index inbox_turns on inbox ("repoId", id);

create table org (
  id text primary key,
  "connectionId" text not null,
  owner text not null,
  "ownerType" text not null
);

create table repo (
  id text primary key,
  "connectionId" text not null,
  "forgeId" text not null,
  "orgId" text not null,
  owner text not null,
  name text not null,
  "defaultBranch" text,
  "isPrivate" integer not null,
  "updatedAt" text,
  "refsKnown" integer not null,
  "checkAt" bigint,
  problem text
);
create index repo_name on repo (owner, name);
create index repo_org on repo ("orgId");
create index repo_check on repo ("checkAt");

create table account (
  id text primary key,
  login text,
  name text,
  email text
);

create table "gitCommit" (
  id text primary key,
  "repoId" text not null,
  sha text not null,
  message text,
  timestamp text,
  "authorId" text,
  "committerId" text
);
create index commit_sha on "gitCommit" (sha);

create table ref (
  id text primary key,
  "repoId" text not null,
  "refType" text not null,
  name text not null,
  sha text,
  "pushId" text,
  guessed integer not null
);
create index ref_repo on ref ("repoId");

create table push (
  id text primary key,
  "repoId" text not null,
  "refType" text not null,
  name text not null,
  before text,
  sha text,
  commits text not null,
  "pusherId" text,
  "madeUp" integer not null,
  timestamp text not null
);
create index push_ref on push ("repoId", name, id);
create index push_sha on push (sha);
create index push_time on push (timestamp, id);

create table issue (
  id text primary key,
  "repoId" text not null,
  number integer not null,
  title text not null,
  body text,
  action text not null,
  state text not null,
  "authorId" text,
  "closedById" text,
  "assigneeIds" text not null,
  "createdAt" text not null,
  "updatedAt" text not null,
  "closedAt" text
);
create index issue_repo on issue ("repoId", number);

create table "pullRequest" (
  id text primary key,
  "repoId" text not null,
  number integer not null,
  title text not null,
  body text,
  action text not null,
  state text not null,
  merged integer not null,
  draft integer not null,
  "fromFork" integer not null,
  "branchName" text not null,
  "headSha" text not null,
  "baseBranchName" text not null,
  "baseSha" text not null,
  "authorId" text,
  "createdAt" text not null,
  "updatedAt" text not null,
  "closedAt" text
);
create index pull_request_repo on "pullRequest" ("repoId", number);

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

create table identity (
  id text primary key
);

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
create index goal_queue on goal (state, "registrationId", id);
create index goal_turns on goal (state, "registrationId", "repoId", id);
create index goal_needs on goal (state, "registrationId", labels) where lock is not null or labels != '[]';
create index goal_history on goal ("repoId", "uniqueName", ts);
create index goal_lock_line on goal (lock, state) where lock is not null;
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
  unique ("goalId", number)
);
create index attempt_open on attempt (instance) where "leaseUntil" is not null;

create table "logChunk" (
  "attemptId" text not null,
  "endOffset" integer not null,
  data bytes not null,
  primary key ("attemptId", "endOffset")
);

create table lock (
  id text primary key,
  "goalId" text not null,
  "attemptId" text,
  lost integer not null,
  retakable integer not null,
  since bigint not null
);

create table deployment (
  id text primary key,
  "repoId" text not null,
  environment text not null,
  sha text,
  "previousSha" text,
  branch text,
  "goalId" text,
  registration text not null,
  live integer not null,
  ts bigint not null
);
create index deployment_repo on deployment ("repoId", live, environment);

create table audit (
  id text primary key,
  ts bigint not null,
  actor text not null,
  action text not null,
  subject text not null
);

create table timer (
  name text primary key,
  at bigint not null
);

create table outbox (
  id text primary key,
  lane text not null,
  "repoId" text not null default '',
  kind text not null,
  payload text not null,
  place text not null,
  version integer not null,
  "availableAt" bigint not null,
  "claimedBy" text,
  "claimedUntil" bigint not null,
  failures integer not null
);
create index outbox_queue on outbox (lane, "availableAt");
create index outbox_turns on outbox (lane, "repoId", "availableAt");
create index outbox_claimed on outbox ("claimedUntil") where "claimedBy" is not null;
create index outbox_order on outbox (lane, place);
create index outbox_lanes on outbox (kind, lane);
`;
