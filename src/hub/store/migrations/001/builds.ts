export const builds = `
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
create index build_sha on build (sha);
create index build_time on build (timestamp);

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
create index artifact_sha on artifact (sha);
create index artifact_time on artifact (timestamp);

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
create index commit_status_sha on "commitStatus" (sha);
create index commit_status_time on "commitStatus" (timestamp);
`;
