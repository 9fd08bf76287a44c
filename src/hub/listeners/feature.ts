import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { repoOf } from "../repos/entities.js";
import { failureResolvers } from "./failures.js";
import { startSchedules } from "./schedules.js";

/** What the hub keeps for machines' listeners: their schedules and their failures. */
export const listenersFeature = (hub: Hub): Feature => ({
  resolvers: { ...failureResolvers, RepoOnboarded: { repo: repoOf } },
  start: () => startSchedules(hub),
});
