import { SdmError } from "../../support/errors.js";
import { doWithProject } from "./do-with-project.js";
import { goal, type GoalWithFulfillment } from "./fulfilled-goal.js";
import type { GoalDetails } from "./goal-details.js";

/**
 * A goal that runs a command line with `sh -e` in a working copy of its own. `name` is its unique name.
 * Facts about the push come as environment variables, such as `$SDM_BRANCH`.
 */
export function script(
  name: string,
  commandLine: string,
  details: Omit<GoalDetails, "uniqueName"> = {},
): GoalWithFulfillment {
  if (typeof name !== "string" || typeof commandLine !== "string" || commandLine.trim() === "") {
    throw new SdmError("config", 'A script needs a name and a command line: script("test", "npm test").');
  }
  // A config saved with CRLF is no problem, but a script read from such a file would be.
  const text = commandLine.replaceAll("\r\n", "\n");
  return goal(
    { ...details, uniqueName: name },
    doWithProject(async ({ spawn, progressLog }) => {
      progressLog.write(`$ ${text.trim()}`);
      // One pipe for both streams keeps their lines in order.
      const { code, signal } = await spawn("sh", ["-ec", `exec 2>&1; ${text}`]);
      if (code === 0) return { code };
      return { code, message: signal ? `Ended by ${signal}` : `Exited with code ${code}` };
    }),
  );
}
