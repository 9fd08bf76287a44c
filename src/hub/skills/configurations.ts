import { nextTurn, type turnAfter } from "../../protocol/schedules.js";
import type { RegisteredSkill, SkillEventType } from "../../protocol/skills.js";
import { fromJson } from "../store/columns.js";
import type { Db } from "../store/store.js";
import type { Settings, StoredConfiguration } from "./tables.js";

/** Held by whoever changes a configuration or an integration, or reads one with its secrets. */
export const SKILLS_LOCK = "skills";

export async function configurations(
  db: Db,
  filter: { skill?: string; name?: string; enabled?: 1 } = {},
): Promise<StoredConfiguration[]> {
  const rows = await db
    .selectFrom("skillConfiguration")
    .select(["skill", "name", "enabled", "settings", "updatedAt", "updatedBy"])
    .where((where) => where.and(filter))
    .orderBy("skill")
    .orderBy("name")
    .execute();
  return rows.map(({ settings, enabled, ...row }) => ({
    ...row,
    enabled: enabled === 1,
    ...fromJson(settings),
  }));
}

export const eventsOf = ({ events }: Pick<Settings, "events">, skill: RegisteredSkill): SkillEventType[] =>
  events.length > 0 ? events : skill.defaultEvents;

/** By default it throws for a pattern that is wrong, or has no time to come. */
export const nextTurnOf = (
  { schedule, timeZone }: Pick<Settings, "schedule" | "timeZone">,
  turn: typeof turnAfter = nextTurn,
): number | null =>
  schedule === null ? null : (turn({ cron: schedule, timeZone: timeZone ?? "UTC" }, Date.now()) ?? null);
