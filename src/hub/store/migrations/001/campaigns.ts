export const campaigns = `
create table campaign (
  id text primary key,
  registration text not null,
  transform text not null,
  key text not null,
  title text not null,
  parameters text not null,
  base text,
  rules text not null,
  state text not null,
  "deletesBranches" integer not null,
  home text,
  "startedBy" text not null,
  "createdAt" bigint not null,
  "updatedAt" bigint not null
);
create index campaign_key on campaign (registration, key);

create table "campaignPart" (
  id text primary key,
  "campaignId" text not null,
  "repoId" text not null,
  slug text not null,
  state text not null,
  turn text not null,
  runs integer not null,
  "taskId" text,
  outcome text,
  branch text,
  base text,
  sha text,
  "mergeSha" text,
  proposes integer not null,
  "isFresh" integer not null,
  checks text,
  "checksUrl" text,
  since bigint not null,
  "pullNumber" integer,
  "pullUrl" text,
  "issueNumber" integer,
  "issueUrl" text,
  "reportedSha" text,
  "approvedSha" text,
  refused integer not null,
  excused integer not null,
  environments text not null,
  detail text,
  problem text,
  failures integer not null,
  seen text not null,
  "refreshedAt" bigint not null,
  "changedAt" bigint not null,
  "lookAt" bigint,
  version integer not null,
  "claimedBy" text,
  "claimedUntil" bigint not null
);
create unique index campaign_part_repo on "campaignPart" ("campaignId", "repoId");
create index campaign_part_due on "campaignPart" ("lookAt");

create table "campaignChange" (
  id text primary key,
  report text not null
);
`;
