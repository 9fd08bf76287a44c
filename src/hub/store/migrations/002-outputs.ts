export const outputs = `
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
create index "archiveByScope" on archive (scope, "repoId", name);
create index "archiveByAttempt" on archive ("attemptId");
create index "archiveByUse" on archive (kind, "usedAt")
`;
