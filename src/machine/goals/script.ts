import type { Project } from "../../project/project.js";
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
    doWithProject(async ({ project, spawn, progressLog }) => {
      progressLog.write(`$ ${text.trim()}`);
      // One pipe for both streams keeps their lines in order.
      const { code, signal } = await spawn("sh", ["-ec", `exec 2>&1; ${text}`]);
      if (code === 0) return { code };
      if (signal) return { code, message: `Ended by ${signal}` };
      const crlf = await scriptWithCrlf(project, text);
      const hint = crlf && `. ${crlf} has CRLF line ends, which a shell cannot run: commit it with LF`;
      return { code, message: `Exited with code ${code}${hint ?? ""}` };
    }),
  );
}

/** Of such a file a shell says only "not found". */
async function scriptWithCrlf(project: Project, commandLine: string): Promise<string | undefined> {
  for (const [path] of commandLine.matchAll(/(?<![^\s;&|(])[\w./-]+\.sh(?![^\s;&|)])/g)) {
    const file = await project.getFile(path).catch(() => undefined);
    const content = await file?.getContentBuffer().catch(() => undefined);
    if (content?.includes("\r\n")) return path;
  }
  return undefined;
}
