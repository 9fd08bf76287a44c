export const web = `
create table "webToken" (
  hash text primary key,
  kind text not null,
  "keyId" text not null,
  seal text not null,
  "expiresAt" bigint not null
);
create index web_token_key on "webToken" ("keyId", "expiresAt");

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
