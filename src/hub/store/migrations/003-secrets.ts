export const secrets = `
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
`;
