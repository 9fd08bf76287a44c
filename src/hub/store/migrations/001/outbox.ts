export const outbox = `
create table outbox (
  id text primary key,
  lane text not null,
  "repoId" text not null default '',
  kind text not null,
  payload text not null,
  place text not null,
  version integer not null,
  "availableAt" bigint not null,
  "claimedBy" text,
  "claimedUntil" bigint not null,
  failures integer not null
);
create index outbox_queue on outbox (lane, "availableAt");
create index outbox_turns on outbox (lane, "repoId", "availableAt");
create index outbox_claimed on outbox ("claimedUntil") where "claimedBy" is not null;
create index outbox_order on outbox (lane, place);
create index outbox_lanes on outbox (kind, lane);
`;
