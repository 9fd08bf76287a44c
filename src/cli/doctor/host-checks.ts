import { git } from "../../git/run-git.js";
import type { AssembledMachine } from "../../machine/assemble.js";
import { findSandboxProblem } from "../../machine/sandbox/bubblewrap.js";
import { messageOf } from "../../support/errors.js";
import { DEFAULT_CONFIG } from "../commands/options.js";
import { counted } from "../print/output.js";
import { failure, ok, warning, type Check, type Finding } from "./check.js";

const OLDEST_GIT = "2.32";

export const gitCheck: Check = {
  name: "git",
  async run() {
    const fix = `Install git ${OLDEST_GIT} or later, and put it first on PATH.`;
    const [version] = /\d+(\.\d+)+/.exec(await git(["version"]).catch(() => "")) ?? [];
    if (!version) return [failure("Cannot run git.", fix)];
    const isTooOld = version.localeCompare(OLDEST_GIT, "en", { numeric: true }) < 0;
    return [isTooOld ? failure(`git ${version} is too old.`, fix) : ok(`git ${version}`)];
  },
};

export const configCheck: Check = {
  name: "config",
  async run({ options: { config }, machine: loading }) {
    try {
      const machine = await loading;
      if (!machine) {
        const fix = "Write one with sdm init, or name one with --config.";
        return [warning(`There is no ${DEFAULT_CONFIG} here.`, fix)];
      }
      const { name, version, rules } = machine;
      const loads = `${config ?? DEFAULT_CONFIG} loads: ${name} ${version}, with ${counted(rules.rules.length, "rule")}.`;
      return [
        rules.rules.length > 0 ? ok(loads) : warning(loads, "Add a rule, or no push will get goals."),
        ...(await sandboxFindings(machine)),
      ];
    } catch (error) {
      return [failure(messageOf(error), "Mend the config. sdm plan tries it without a hub.")];
    }
  },
};

async function sandboxFindings({ configuration, goals }: AssembledMachine): Promise<Finding[]> {
  if (!configuration.sandbox && !goals.some(({ details }) => details.sandbox)) return [];
  const problem = await findSandboxProblem();
  return [problem ? failure(problem.cause, problem.fix) : ok("The sandbox that it asks for works here.")];
}
