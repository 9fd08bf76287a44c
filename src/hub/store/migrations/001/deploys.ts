export const deploys = `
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
create index deployment_goal on deployment ("goalId");
create index deployment_past on deployment ("repoId", environment, id);
`;
