export const repos = `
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
  problem text,
  "firstPushId" text,
  "seenCreated" integer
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
`;
