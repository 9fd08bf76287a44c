export const pushes = `
create table "gitCommit" (
  id text primary key,
  "repoId" text not null,
  sha text not null,
  message text,
  timestamp text,
  "authorId" text,
  "committerId" text,
  "seenWith" text not null default ''
);
create index commit_sha on "gitCommit" (sha);
create index commit_seen on "gitCommit" ("seenWith");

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
create index push_deletion on push (id) where coalesce(sha, '') = '';

create table task (
  id text primary key,
  registration text not null,
  kind text not null,
  name text not null,
  parameters text not null,
  "repoId" text not null,
  sha text not null,
  branch text,
  tag text,
  "postsStatus" integer not null,
  ts bigint not null
);
create index task_name on task (kind, name, ts);
create index task_sha on task (sha);
create index task_time on task (ts);

create table activity (
  id text primary key,
  "repoId" text not null,
  "triggerType" text not null,
  "triggerId" text not null,
  sha text not null,
  "refName" text,
  "authorId" text,
  state text not null,
  ts bigint not null,
  unique ("triggerId", sha)
);
create index activity_repo on activity ("repoId", id);
create index activity_branch on activity ("repoId", "refName", id);
create index activity_ref on activity ("refName", id);
create index activity_author on activity ("authorId", id);
create index activity_state on activity (state, id);
`;
