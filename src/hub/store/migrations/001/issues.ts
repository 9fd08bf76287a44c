export const issues = `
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
create index issue_closed on issue ("updatedAt") where state <> 'open';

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
create index pull_request_closed on "pullRequest" ("updatedAt") where state <> 'open';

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
create index forge_release_tag on "forgeRelease" ("repoId", "tagName");
create index release_time on "forgeRelease" (timestamp);
`;
