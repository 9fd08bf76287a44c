export const skills = `
create table "skillList" (
  "registrationId" text primary key,
  skills text not null
);

create table "skillConfiguration" (
  skill text not null,
  name text not null,
  enabled integer not null,
  settings text not null,
  "dueAt" bigint,
  "updatedAt" bigint not null,
  "updatedBy" text not null,
  primary key (skill, name)
);

create table integration (
  name text primary key,
  type text not null,
  parameters text not null,
  "updatedAt" bigint not null,
  "updatedBy" text not null
);

create table "skillSecret" (
  owner text not null,
  name text not null,
  "keyId" text not null,
  sealed bytes not null,
  primary key (owner, name)
);
`;
