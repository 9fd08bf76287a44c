import { setTimeout as pause } from "node:timers/promises";
import * as z from "zod";
import { SdmError } from "../../../support/errors.js";
import { settledWithin } from "../../../support/waiting.js";
import type { GoalScope } from "../../execution/goal-scope.js";
import type { ProjectAwareGoalInvocation } from "../../goals/do-with-project.js";
import type { ExecuteGoalResult } from "../../goals/goal-invocation.js";
import { failureOf } from "../layout.js";
import type { RecordedRun } from "../ledger.js";
import { lineWriter } from "../line-writer.js";
import { DEFAULT_READINESS_SECONDS, type ContainerRun, type ScheduledContainer } from "../scheduler.js";
import { ContainerFiles } from "./copy-files.js";
import { createContainer, labelOf, nameIn } from "./create-container.js";
import { complaintOf, type Answer, type Engine } from "./engine.js";

const READINESS_PAUSE_MS = 250;
const LAST_LINES_MS = 2000;

const containerState = z.object({
  Status: z.string(),
  Running: z.boolean(),
  ExitCode: z.number(),
  OOMKilled: z.boolean().default(false),
});

/** One attempt on an engine. All that it makes has its label, by which its caller removes it. */
export class DockerRun {
  readonly #sidecarLogs = new Map<string, Promise<unknown>>();
  readonly #ended = new AbortController();

  constructor(
    private readonly engine: Engine,
    private readonly scope: GoalScope,
    private readonly record: RecordedRun,
    private readonly run: ContainerRun,
  ) {}

  async execute({
    project,
    goal,
    goalEvent,
    signal,
  }: ProjectAwareGoalInvocation): Promise<ExecuteGoalResult> {
    const [main, ...sidecars] = this.run.containers;
    for (const image of new Set(this.run.containers.map((one) => one.image))) await this.#ensureImage(image);
    await this.#create();
    const { sandbox } = this.scope;
    const runGit = sandbox?.hasRun ? sandbox.run : undefined;
    const files = new ContainerFiles(this.engine, nameIn(this.record, main), project.baseDir, signal, runGit);
    await files.copyIn(goalEvent);

    let failure: ExecuteGoalResult | undefined;
    try {
      for (const sidecar of sidecars) await this.#startSidecar(sidecar);
      failure = await this.#runToEnd(main);
    } finally {
      await this.#stopSidecars();
    }
    const { output = [], cache = [] } = goal.details;
    const savesFiles = !failure && output.length + cache.length > 0;
    if (savesFiles || goal.projectListeners.length > 0) await files.copyBack();
    return failure ?? files.result();
  }

  async #ensureImage(image: string): Promise<void> {
    const { signal } = this.scope;
    const { code } = await this.engine.attempt(["image", "inspect", "--format={{.Id}}", image], { signal });
    if (code === 0) return;
    this.scope.writeLine(`Pulling ${image}`);
    await this.engine.call(`pull ${image}`, ["pull", "--quiet", image], { signal });
  }

  async #create(): Promise<void> {
    const { engine, record, run } = this;
    const create = (kind: string, name: string): Promise<string> =>
      engine.call(`create a ${kind}`, [kind, "create", labelOf(record), name]);
    await create("volume", record.id);
    for (const volume of run.volumes) if (!volume.hostPath) await create("volume", nameIn(record, volume));
    // An engine has addresses for only about 30 networks, so a lone container gets none of its own.
    if (run.containers.length > 1) await create("network", record.id);
    for (const container of run.containers) {
      this.scope.signal.throwIfAborted();
      await createContainer(engine, record, run, container);
    }
  }

  async #startSidecar(sidecar: ScheduledContainer): Promise<void> {
    const name = nameIn(this.record, sidecar);
    this.scope.writeLine(`Starting ${sidecar.name} (${sidecar.image})`);
    await this.engine.call(`start container ${sidecar.name}`, ["start", name], { signal: this.scope.signal });
    const log = this.#logged(["logs", "--follow", name], this.#ended.signal, sidecar.name);
    this.#sidecarLogs.set(
      name,
      log.catch(() => undefined),
    );
    await this.#untilReady(sidecar);
  }

  async #untilReady(sidecar: ScheduledContainer): Promise<void> {
    if (!sidecar.readiness) return;
    const { command, timeoutSeconds = DEFAULT_READINESS_SECONDS } = sidecar.readiness;
    const limit = AbortSignal.timeout(timeoutSeconds * 1000);
    const signal = AbortSignal.any([this.scope.signal, limit]);
    let said = "";
    try {
      for (;;) {
        const check = await this.engine.attempt(["exec", nameIn(this.record, sidecar), ...command], {
          signal,
        });
        if (check.code === 0) return;
        said = `. Its check said: ${complaintOf({ ...check, stderr: check.stderr || check.stdout })}`;
        const { Running, ExitCode } = await this.#stateOf(sidecar);
        if (!Running) {
          throw new SdmError(
            "failed",
            `Sidecar ${sidecar.name} exited with code ${ExitCode} before it was ready`,
          );
        }
        await pause(READINESS_PAUSE_MS, undefined, { signal });
      }
    } catch (error) {
      if (!limit.aborted) throw error;
      throw new SdmError("timeout", `Sidecar ${sidecar.name} was not ready in ${timeoutSeconds} s${said}`);
    }
  }

  /** Returns its failure, if any. On an abort, the client passes SIGTERM on to the container. */
  async #runToEnd(main: ScheduledContainer): Promise<ExecuteGoalResult | undefined> {
    const { signal } = this.scope;
    const name = nameIn(this.record, main);
    this.scope.writeLine(`Running ${main.name} (${main.image})`);
    const attached = await this.#logged(["start", "--attach", name], signal);
    // The client's exit code may be its own, so the engine is asked for the container's.
    let state = await this.#stateOf(main);
    if (state.Running) {
      this.scope.writeLine(`The connection to ${main.name} was lost, and with it the rest of its output`);
      await this.engine.call(`wait for container ${main.name}`, ["wait", name], { signal });
      state = await this.#stateOf(main);
    }
    if (!["exited", "stopped"].includes(state.Status)) {
      throw new SdmError("failed", `Cannot start container ${main.name}: ${complaintOf(attached)}`);
    }
    return state.ExitCode === 0 ? undefined : failureOf(main.name, state.ExitCode, state.OOMKilled);
  }

  async #stopSidecars(): Promise<void> {
    const logs = Promise.all(this.#sidecarLogs.values());
    try {
      // A sidecar that has ended by itself makes this fail, which is no fault.
      if (this.#sidecarLogs.size > 0) await this.engine.attempt(["kill", ...this.#sidecarLogs.keys()]);
      await settledWithin(logs, LAST_LINES_MS);
    } finally {
      this.#ended.abort();
      await logs;
    }
  }

  async #logged(args: string[], signal: AbortSignal, sidecar?: string): Promise<Answer> {
    const [stdout, stderr] = [lineWriter(this.scope, sidecar), lineWriter(this.scope, sidecar)];
    try {
      return await this.engine.attempt(args, { signal, onStdout: stdout.write, onStderr: stderr.write });
    } finally {
      stdout.end();
      stderr.end();
    }
  }

  async #stateOf(container: ScheduledContainer): Promise<z.infer<typeof containerState>> {
    const args = ["container", "inspect", "--format={{json .State}}", nameIn(this.record, container)];
    const text = await this.engine.call(`inspect container ${container.name}`, args);
    return containerState.parse(JSON.parse(text));
  }
}
