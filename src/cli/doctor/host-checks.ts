import { existsSync } from "node:fs";
import { git } from "../../git/run-git.js";
import type { AssembledMachine } from "../../machine/assemble.js";
import { findSandboxProblem } from "../../machine/sandbox/bubblewrap.js";
import { codeOf, messageOf } from "../../support/errors.js";
import { runProcess } from "../../support/process.js";
import { DEFAULT_CONFIG } from "../commands/options.js";
import { loadMachine } from "../load-machine.js";
import { counted } from "../print/output.js";
import { failure, ok, warning, type Check, type Finding } from "./check.js";

const OLDEST_GIT = "2.32";
const ENGINE_TIMEOUT_MS = 10_000;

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
  async run({ options: { config } }) {
    if (config === undefined && !existsSync(DEFAULT_CONFIG)) {
      return [
        warning(`There is no ${DEFAULT_CONFIG} here.`, "Write one with sdm init, or name one with --config."),
      ];
    }
    try {
      const machine = await loadMachine(config);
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

/** Each with the arguments that ask its engine, not just its client, for a version. */
const engines = [
  {
    program: "docker",
    args: ["version", "--format", "{{.Server.Version}}"],
    fix: "Start Docker, check DOCKER_HOST, and check that this user may use its socket.",
  },
  {
    program: "podman",
    args: ["info", "--format", "{{.Version.Version}}"],
    fix: 'Run "podman info" to see more. On macOS, run "podman machine start".',
  },
];

export const containerCheck: Check = {
  name: "containers",
  async run() {
    let complaint: Finding | undefined;
    for (const engine of engines) {
      const finding = await tryEngine(engine);
      if (finding?.status === "ok") return [finding];
      complaint ??= finding;
    }
    const fix = "Install Docker or podman if goals on this host are to use containers.";
    return [complaint ?? warning("Neither docker nor podman is on PATH.", fix)];
  },
};

/** Undefined if its client is not installed. */
async function tryEngine({ program, args, fix }: (typeof engines)[number]): Promise<Finding | undefined> {
  let [stdout, stderr] = ["", ""];
  try {
    const { code } = await runProcess(program, args, {
      env: process.env,
      signal: AbortSignal.timeout(ENGINE_TIMEOUT_MS),
      onStdout: (chunk) => void (stdout += chunk.toString()),
      onStderr: (chunk) => void (stderr += chunk.toString()),
    });
    if (code === 0) return ok(`${program} ${stdout.trim()}`);
  } catch (error) {
    if (codeOf(error) === "not-found") return undefined;
    stderr = messageOf(error);
  }
  return warning(
    `${program} is installed, but its engine does not answer: ${stderr.trim().slice(0, 300)}`,
    fix,
  );
}
