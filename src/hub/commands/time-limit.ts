import { createContext, Script, type Context } from "node:vm";
import { codeOf, SdmError } from "../../support/errors.js";

const LIMIT_MS = 1_000;
let runner: { context: Context; script: Script } | undefined;

/** Runs a machine's patterns on a caller's text. One that backtracks for ever must not stop the hub. */
export function withTimeLimit<T>(work: () => T): T {
  runner ??= { context: createContext(), script: new Script("work()") };
  runner.context.work = work;
  try {
    return runner.script.runInContext(runner.context, { timeout: LIMIT_MS }) as T;
  } catch (error) {
    if (codeOf(error) !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
    throw new SdmError(
      "invalid",
      "A command's pattern took too long on that text. Shorten it, or mend the pattern.",
    );
  } finally {
    runner.context.work = undefined;
  }
}
