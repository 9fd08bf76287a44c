import { SdmError } from "../../support/errors.js";
import type { ArchiveKind } from "./tables.js";

export const MIB = 2 ** 20;
const DAY_MS = 24 * 60 * 60_000;

export const MAX_ARCHIVES_PER_ATTEMPT = 200;

export interface Limit {
  value: number;
  /** The environment variable that changes it. */
  variable: string;
}

export interface Limits extends Record<ArchiveKind, { total: Limit; unusedMs: Limit }> {
  archive: Limit;
}

export function limitsFrom(env: Record<string, string | undefined>): Limits {
  const limit = (variable: string, usual: number, unit: number): Limit => {
    const given = env[variable]?.trim() || String(usual);
    if (/^[1-9]\d{0,7}$/.test(given)) return { value: Number(given) * unit, variable };
    throw new SdmError("config", `${variable} must be a whole number such as ${usual}, not "${given}".`);
  };
  return {
    archive: limit("SDM_ARCHIVE_MAX_MB", 5 * 1024, MIB),
    output: {
      total: limit("SDM_OUTPUTS_MAX_MB", 20 * 1024, MIB),
      unusedMs: limit("SDM_OUTPUTS_DAYS", 30, DAY_MS),
    },
    cache: {
      total: limit("SDM_CACHES_MAX_MB", 10 * 1024, MIB),
      unusedMs: limit("SDM_CACHES_DAYS", 7, DAY_MS),
    },
  };
}
