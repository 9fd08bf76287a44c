import { SdmError } from "./errors.js";

export const DAY_MS = 24 * 60 * 60_000;

export type Environment = Record<string, string | undefined>;

export function numberSetting(env: Environment, variable: string, usual: number, least = 1): number {
  const given = env[variable]?.trim() || String(usual);
  if (/^\d{1,8}$/.test(given) && Number(given) >= least) return Number(given);
  const floor = least > 1 ? `, and at least ${least}` : "";
  throw new SdmError(
    "config",
    `${variable} must be a whole number such as ${usual}${floor}, not "${given}".`,
  );
}
