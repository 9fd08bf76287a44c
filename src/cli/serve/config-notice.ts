import { unwatchFile, watchFile } from "node:fs";
import { basename } from "node:path";
import type { Logger } from "../../support/logger.js";

/** A config is read once, which people who come from workflow files do not expect. Returns the function that stops it. */
export function warnWhenChanged(configFile: string, logger: Logger): () => void {
  const warn = (): void =>
    logger.warn(
      `${basename(configFile)} has changed. The machine keeps its old rules until you start it again.`,
    );
  // Polled, since an editor that saves by renaming ends a watch.
  watchFile(configFile, { interval: 2_000, persistent: false }, warn);
  return () => unwatchFile(configFile, warn);
}
