export const store = `
create table identity (
  id text primary key
);

create table timer (
  name text primary key,
  at bigint not null
);
`;
