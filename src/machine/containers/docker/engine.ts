import { SdmError, codeOf, messageOf } from "../../../support/errors.js";
import { cleanEnvironment, runProcess, type ProcessOptions } from "../../../support/process/run.js";
import { FinalFailure } from "../../execution/goal-scope.js";
import { RUN_LABEL, STOP_GRACE_SECONDS } from "../scheduler.js";

/** For calls that no goal's signal ends. */
const CALL_TIMEOUT_MS = 120_000;
const PROBE_TIMEOUT_MS = 15_000;
const KEPT_LENGTH = 64 * 1024;

/** What tells a client, or its credential helpers, where the engine and the registries are. */
const CLIENT_VARIABLE = /^(DOCKER_|CONTAINERS?_|PODMAN_|REGISTRY_AUTH_|SSH_AUTH_SOCK$|DBUS_|AWS_|CLOUDSDK_)/;

export function clientEnvironment(): Record<string, string | undefined> {
  const own = Object.entries(process.env).filter(([name]) => CLIENT_VARIABLE.test(name));
  return { ...cleanEnvironment(), ...Object.fromEntries(own) };
}

type CallOptions = Partial<Pick<ProcessOptions, "signal" | "env" | "onStdout" | "onStderr">>;

export interface Answer {
  code: number | null;
  /** The end of each stream, trimmed. */
  stdout: string;
  stderr: string;
}

/** A container engine, through a client that takes Docker's command line. */
export class Engine {
  constructor(readonly command: string) {}

  /** Leaves the exit code to the caller. Without a signal, it has two minutes. */
  async attempt(args: readonly string[], options: CallOptions = {}): Promise<Answer> {
    const kept = { stdout: "", stderr: "" };
    const keep = (stream: keyof typeof kept, listener: CallOptions["onStdout"]) => (chunk: Buffer) => {
      kept[stream] = (kept[stream] + chunk.toString()).slice(-KEPT_LENGTH);
      return listener?.(chunk);
    };
    const signal = options.signal ?? AbortSignal.timeout(CALL_TIMEOUT_MS);
    const { code } = await runProcess(this.command, args, {
      signal,
      env: { ...options.env, ...clientEnvironment() },
      graceMs: STOP_GRACE_SECONDS * 1000,
      onStdout: keep("stdout", options.onStdout),
      onStderr: keep("stderr", options.onStderr),
    }).catch((error: unknown) => {
      if (options.signal || !signal.aborted) throw error;
      throw new SdmError("timeout", `${this.command} ${args[0]} gave no answer in 2 min.`);
    });
    return { code, stdout: kept.stdout.trim(), stderr: kept.stderr.trim() };
  }

  /** Returns what it printed. `action` reads like "pull node:22". */
  async call(action: string, args: readonly string[], options?: CallOptions): Promise<string> {
    const answer = await this.attempt(args, options);
    if (answer.code !== 0) throw new SdmError("failed", `Cannot ${action}: ${complaintOf(answer)}`);
    return answer.stdout;
  }

  /** Removes whatever has the run's label. Safe to repeat. */
  async removeRun(id: string): Promise<void> {
    const filter = ["--quiet", "--filter", `label=${RUN_LABEL}=${id}`];
    const remove = async (kind: string, list: string[], removal: string[]): Promise<void> => {
      const found = await this.call(`list ${kind}s`, [kind, "ls", ...list, ...filter]);
      if (found) await this.call(`remove ${kind}s`, [kind, "rm", ...removal, ...found.split(/\s+/)]);
    };
    await remove("container", ["--all"], ["--force", "--volumes"]);
    await Promise.all([remove("volume", [], []), remove("network", [], [])]);
  }
}

export const complaintOf = ({ stderr, code }: Answer): string =>
  stderr
    .split(/\s*\n\s*/)
    .slice(-4)
    .join(" ") || `exit code ${code}`;

/** The first client whose engine answers. */
export async function findEngine(command: string | undefined, signal: AbortSignal): Promise<Engine> {
  const problems: string[] = [];
  for (const candidate of command === undefined ? ["docker", "podman"] : [command]) {
    const engine = new Engine(candidate);
    const limit = AbortSignal.timeout(PROBE_TIMEOUT_MS);
    try {
      await engine.call(`use ${candidate}`, ["version"], { signal: AbortSignal.any([signal, limit]) });
      return engine;
    } catch (error) {
      signal.throwIfAborted();
      if (codeOf(error) === "not-found" && command === undefined) continue;
      problems.push(limit.aborted ? `${candidate} gave no answer in 15 s.` : messageOf(error));
      // Whoever names a host does not want the goal to run somewhere else.
      if (process.env.DOCKER_HOST) break;
    }
  }
  if (problems.length > 0) {
    throw new SdmError(
      "unavailable",
      `Start the container engine, or check DOCKER_HOST. ${problems.join(" ")}`,
    );
  }
  throw new FinalFailure(
    "This machine cannot run containers. Install Docker or podman, or run the machine in Kubernetes.",
  );
}
