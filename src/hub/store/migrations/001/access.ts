export const access = `
create table "apiKey" (
  id text primary key,
  name text not null,
  hash text not null unique,
  role text not null,
  machines text not null,
  "createdAt" bigint not null,
  "createdBy" text not null,
  "revokedAt" bigint
);
create unique index api_key_name on "apiKey" (name) where "revokedAt" is null;

create table "webToken" (
  hash text primary key,
  kind text not null,
  "keyId" text not null,
  seal text not null,
  "expiresAt" bigint not null
);
create index web_token_key on "webToken" ("keyId", "expiresAt");

create table secret (
  id text primary key,
  name text not null,
  repo text not null,
  branch text not null,
  tag text not null,
  environment text not null,
  "keyId" text not null,
  sealed bytes not null,
  "setAt" bigint not null,
  "setBy" text not null,
  unique (name, repo, branch, tag, environment)
);

create table audit (
  id text primary key,
  ts bigint not null,
  actor text not null,
  action text not null,
  subject text not null
);
`;
