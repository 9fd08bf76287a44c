export const preferences = `
create table preference (
  machine text not null,
  key text not null,
  json text not null,
  "expiresAt" bigint,
  primary key (machine, key)
);
`;
