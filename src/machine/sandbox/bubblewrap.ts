import { SdmError, codeOf } from "../../support/errors.js";
import { runProcess, type ProcessOptions, type ProcessResult } from "../../support/process/run.js";
import { mountArguments } from "./mounts.js";

const PROBE_TIMEOUT_MS = 30_000;

const CONFINEMENT = [
  ["--unshare-pid"],
  ["--unshare-ipc"],
  ["--cap-drop", "ALL"],
  ["--die-with-parent"],
  ["--new-session"],
  ["--proc", "/proc"],
  ["--dev", "/dev"],
  ["--tmpfs", "/tmp"],
  ["--tmpfs", "/var/tmp"],
].flat();

/** `runProcess` inside bubblewrap, where the files are those that `mounts` give. */
export async function runConfined(
  mounts: readonly string[],
  command: string,
  args: readonly string[],
  { cwd = "/", env, ...options }: ProcessOptions,
): Promise<ProcessResult> {
  // The environment is for the command alone: with LD_PRELOAD, it would run code before there is a sandbox.
  // It travels through a pipe, where no process listing shows it.
  const variables = Object.entries(env).flatMap(([name, value]) =>
    value === undefined ? [] : ["--setenv", name, value],
  );
  const settings = [...CONFINEMENT, ...mounts, "--chdir", cwd, ...variables];
  if (settings.some((setting) => setting.includes("\0"))) {
    throw new SdmError("invalid", `Cannot run "${command}": a value holds a NUL byte.`);
  }
  return runProcess("bwrap", ["--args", "3", "--", command, ...args], {
    ...options,
    cwd: "/",
    env: { PATH: process.env.PATH },
    extraInput: settings.map((setting) => `${setting}\0`).join(""),
    supervises: true,
  });
}

interface SandboxProblem {
  cause: string;
  fix: string;
}

/** Tries a sandbox. Undefined means that it works on this host. */
export async function findSandboxProblem(): Promise<SandboxProblem | undefined> {
  if (process.platform !== "linux") {
    const fix = "Run it on a Linux machine with bubblewrap, or in a container goal.";
    return { cause: "A sandbox needs Linux.", fix };
  }
  let complaint = "";
  try {
    const mounts = mountArguments({ sealed: [], hidden: [], tools: [], readable: [], writable: [] });
    const { code } = await runConfined(mounts, "/bin/sh", ["-c", ":"], {
      env: {},
      signal: AbortSignal.timeout(PROBE_TIMEOUT_MS),
      onStderr: (chunk) => (complaint += chunk.toString()),
    });
    if (code === 0) return undefined;
  } catch (error) {
    if (codeOf(error) !== "not-found") throw error;
    const fix = 'Install it, such as with "apt-get install bubblewrap".';
    return { cause: "A sandbox needs bubblewrap, and bwrap is not on PATH.", fix };
  }
  return {
    cause: `Bubblewrap cannot make a sandbox on this host (${complaint.trim().replace(/\s+/g, " ")}).`,
    fix: "Let this user make user namespaces, which container runtimes and AppArmor often forbid.",
  };
}
