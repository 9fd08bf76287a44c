export const tasks = `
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
`;
