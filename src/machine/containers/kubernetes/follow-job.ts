import { setTimeout as pause } from "node:timers/promises";
import type { V1Pod } from "@kubernetes/client-node";
import { SdmError, codeOf, messageOf } from "../../../support/errors.js";
import type { GoalScope } from "../../execution/goal-scope.js";
import type { ExecuteGoalResult } from "../../goals/goal-invocation.js";
import { LineSplitter, lineWriter } from "../line-writer.js";
import type { ContainerRun } from "../scheduler.js";
import type { Cluster } from "./cluster.js";
import { ContainerLog } from "./container-log.js";
import { FETCH_CONTAINER, FINISH_CONTAINER, RESULT_PREFIX } from "./pod-steps.js";
import { failed, hasStarted, statusesOf, verdictOf, type Verdict } from "./pod-verdict.js";

const REWATCH_PAUSE_MS = 500;

/** Follows a Job's Pod to its end, and copies its containers' output to the goal's log. */
export class JobFollower {
  readonly #decided = new AbortController();
  readonly #logs = new Map<string, ContainerLog>();
  /** Keeps the steps' output in order: each log starts once the one before has been read. */
  #logQueue = Promise.resolve();
  readonly #queued = new Set<string>();
  #lastStep: string | undefined;
  readonly #lastLines = new Map<string, string>();
  #resultText: string | undefined;
  #pod: V1Pod | undefined;
  #verdict: Verdict | undefined;

  constructor(
    private readonly cluster: Cluster,
    private readonly scope: GoalScope,
    private readonly job: string,
    private readonly run: ContainerRun,
  ) {}

  async result(startTimeoutSeconds: number): Promise<ExecuteGoalResult> {
    const timer = setTimeout(
      () => void this.#giveUpUnlessStarted(startTimeoutSeconds),
      startTimeoutSeconds * 1000,
    );
    let verdict: Verdict;
    try {
      verdict = await this.#watch();
    } finally {
      clearTimeout(timer);
      await this.#logQueue;
      await Promise.all([...this.#logs.keys()].map((name) => this.#finishLog(name)));
    }
    if (verdict.kind === "failed") return verdict.result;
    if (verdict.kind === "step-failed") {
      const { container, code } = verdict;
      const said = this.#lastLines.get(container)?.replace(/^sdm: /, "");
      return { code, description: `${container} failed: ${said ?? `exit code ${code}`}` };
    }
    if (this.#resultText !== undefined) return JSON.parse(this.#resultText) as ExecuteGoalResult;
    throw new SdmError(
      "failed",
      `The log of ${FINISH_CONTAINER} has no result. Is its image this version's?`,
    );
  }

  /** Each round lists before it watches, so nothing is missed, however the last watch ended. */
  async #watch(): Promise<Verdict> {
    const signal = AbortSignal.any([this.scope.signal, this.#decided.signal]);
    let isCutOff = false;
    for (;;) {
      try {
        const { pods, version } = await this.cluster.listPods(this.job);
        isCutOff = false;
        const known = this.#pod;
        if (known && !pods.some((pod) => pod.metadata?.uid === known.metadata?.uid)) this.#see(known, true);
        for (const pod of pods) this.#see(pod, false);
        signal.throwIfAborted();
        await this.cluster.watchPods(this.job, { version, signal }, (pod, isGone) => this.#see(pod, isGone));
      } catch (error) {
        if (!signal.aborted && codeOf(error) !== "unavailable") throw error;
        if (!signal.aborted && !isCutOff) this.scope.writeLine(`Trying again. ${messageOf(error)}`);
        isCutOff = true;
      }
      await pause(REWATCH_PAUSE_MS, undefined, { signal }).catch(() => undefined);
      this.scope.signal.throwIfAborted();
      if (this.#verdict) return this.#verdict;
    }
  }

  #see(pod: V1Pod, isGone: boolean): void {
    // A Job can start a second Pod when it loses the first. By then the goal has failed.
    if (this.#verdict || (this.#pod && this.#pod.metadata?.uid !== pod.metadata?.uid)) return;
    this.#pod = pod;
    const [main, ...sidecars] = this.run.containers.map(({ name }) => name);
    const statuses = statusesOf(pod);
    for (const name of [FETCH_CONTAINER, ...sidecars, main ?? "", FINISH_CONTAINER]) {
      if (this.#queued.has(name) || !hasStarted(statuses.find((status) => status.name === name))) continue;
      this.#queued.add(name);
      this.#logQueue = this.#logQueue.then(() => this.#startLog(name, sidecars.includes(name)));
    }
    const verdict = verdictOf(pod, this.run) ?? (isGone ? failed("Its Pod was deleted") : undefined);
    if (verdict) this.#decide(verdict);
  }

  #decide(verdict: Verdict): void {
    this.#verdict ??= verdict;
    this.#decided.abort();
  }

  async #giveUpUnlessStarted(seconds: number): Promise<void> {
    if (this.#queued.size > 0) return;
    const unscheduled = this.#pod?.status?.conditions?.find(({ type }) => type === "PodScheduled")?.message;
    const subject = this.#pod?.metadata?.name ?? this.job;
    const reason = unscheduled ?? (await this.cluster.warningAbout(subject).catch(messageOf));
    this.#decide(failed(`Its Pod did not start in ${seconds} s${reason ? `: ${reason}` : ""}`));
  }

  async #startLog(container: string, isSidecar: boolean): Promise<void> {
    if (this.#lastStep) await this.#finishLog(this.#lastStep);
    this.#lastStep = isSidecar ? undefined : container;
    const output = [FETCH_CONTAINER, FINISH_CONTAINER].includes(container)
      ? this.#stepOutput(container)
      : lineWriter(this.scope, isSidecar ? container : undefined);
    const source = { pod: this.#pod?.metadata?.name ?? "", container };
    this.#logs.set(container, new ContainerLog(this.cluster, source, output, this.scope.signal));
  }

  #stepOutput(container: string): LineSplitter {
    return new LineSplitter((line) => {
      const text = line.toString().trimEnd();
      if (container === FINISH_CONTAINER && text.startsWith(RESULT_PREFIX)) {
        this.#resultText = text.slice(RESULT_PREFIX.length);
        return;
      }
      if (text) this.#lastLines.set(container, text);
      this.scope.writeOutput(line);
    });
  }

  async #finishLog(container: string): Promise<void> {
    const log = this.#logs.get(container);
    this.#logs.delete(container);
    await log?.finish().catch((error: unknown) => {
      this.scope.writeLine(`The output of ${container} may be incomplete. ${messageOf(error)}`);
    });
  }
}
