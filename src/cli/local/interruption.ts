import { constants } from "node:os";
import { SdmError } from "../../support/errors.js";

/** A terminal and npm can each pass on one Ctrl-C. */
const SAME_PRESS_MS = 250;

/** Aborts at Ctrl-C, so that the command can stop its work and tidy up. A second one ends it at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let firstAt: number | undefined;
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => {
      firstAt ??= Date.now();
      if (Date.now() - firstAt > SAME_PRESS_MS) process.exit();
      process.once("exit", () => (process.exitCode = 128 + constants.signals[name]));
      controller.abort(new SdmError("canceled", "Interrupted."));
    });
  }
  return controller.signal;
}
