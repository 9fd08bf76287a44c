import type { Mirrors } from "../../git/types.js";
import { messageOf } from "../../support/errors.js";
import type { Logger } from "../../support/logger.js";
import { DAY_MS, numberSetting } from "../../support/number-setting.js";

const SWEEP_MS = 60 * 60_000;

/** Removes the mirrors that have not been used for long, now and every hour. Returns what stops that. */
export function tidyMirrors(mirrors: Mirrors, logger: Logger): () => void {
  const keptMs = numberSetting(process.env, "SDM_MIRRORS_DAYS", 30) * DAY_MS;
  const sweep = (): void =>
    void mirrors
      .removeUnused(Date.now() - keptMs)
      .catch((error: unknown) => logger.warn(`Cannot remove unused mirrors: ${messageOf(error)}`));
  const timer = setInterval(sweep, SWEEP_MS);
  sweep();
  return () => clearInterval(timer);
}
