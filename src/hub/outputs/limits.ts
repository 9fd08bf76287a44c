import { numberSetting, type Environment } from "../../support/number-setting.js";
import type { ArchiveKind } from "./tables.js";

export const MIB = 2 ** 20;

export const MAX_ARCHIVES_PER_ATTEMPT = 200;

export interface Limit {
  value: number;
  /** The environment variable that changes it. */
  variable: string;
}

export interface Limits extends Record<ArchiveKind, { total: Limit }> {
  archive: Limit;
}

export function limitsFrom(env: Environment): Limits {
  const limit = (variable: string, usual: number): Limit => ({
    value: numberSetting(env, variable, usual) * MIB,
    variable,
  });
  return {
    archive: limit("SDM_ARCHIVE_MAX_MB", 5 * 1024),
    output: { total: limit("SDM_OUTPUTS_MAX_MB", 20 * 1024) },
    cache: { total: limit("SDM_CACHES_MAX_MB", 10 * 1024) },
  };
}
