export const customEvents = `
create table "customType" (
  name text primary key,
  definition text not null,
  "registeredBy" text not null,
  "registeredAt" bigint not null
);

create table "customEvent" (
  id text primary key,
  type text not null,
  value text not null,
  ts bigint not null
);
create index custom_event_type on "customEvent" (type, ts, id);
create index custom_event_time on "customEvent" (ts);

create table "customField" (
  "eventId" text not null,
  name text not null,
  "text" text not null,
  number double precision,
  primary key ("eventId", name)
);
`;
