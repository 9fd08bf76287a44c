export const forges = `
create table "forgeWrite" (
  id text primary key,
  "connectionId" text not null,
  ts bigint not null
);
create index forge_write_time on "forgeWrite" ("connectionId", ts);
`;
