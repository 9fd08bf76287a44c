export const events = `
alter table repo add column "firstPushId" text;
alter table repo add column "seenCreated" integer;

create table build (
  id text primary key,
  "repoId" text not null,
  sha text not null,
  provider text not null,
  name text not null,
  "buildId" text not null,
  number integer,
  attempt integer not null,
  status text not null,
  "buildUrl" text,
  branch text,
  "startedAt" text,
  "finishedAt" text,
  timestamp text not null
);
create index "buildBySha" on build (sha);
create index "buildByTime" on build (timestamp);

create table artifact (
  id text primary key,
  "repoId" text not null,
  sha text not null,
  kind text not null,
  name text not null,
  version text,
  url text,
  digest text,
  timestamp text not null
);
create index "artifactBySha" on artifact (sha);
create index "artifactByTime" on artifact (timestamp);

create table "commitStatus" (
  id text primary key,
  "repoId" text not null,
  sha text not null,
  context text not null,
  state text not null,
  description text,
  "targetUrl" text,
  timestamp text not null
);
create index "commitStatusBySha" on "commitStatus" (sha);
create index "commitStatusByTime" on "commitStatus" (timestamp);

create table "forgeRelease" (
  id text primary key,
  "repoId" text not null,
  action text not null,
  name text not null,
  body text,
  url text,
  draft integer not null,
  prerelease integer not null,
  "tagName" text not null,
  "authorId" text,
  timestamp text not null
);
create index "forgeReleaseByTag" on "forgeRelease" ("repoId", "tagName");

create table "customType" (
  name text primary key,
  definition text not null,
  "registeredBy" text not null,
  "registeredAt" bigint not null
);

create table "customEvent" (
  id text primary key,
  type text not null,
  value text not null,
  ts bigint not null
);
create index "customEventByType" on "customEvent" (type, ts, id);

create table "customField" (
  "eventId" text not null,
  name text not null,
  text text not null,
  number double precision,
  primary key ("eventId", name)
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
create index "listenerFailureByMachine" on "listenerFailure" (registration, id)
`;
