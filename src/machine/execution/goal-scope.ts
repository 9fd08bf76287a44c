import { setMaxListeners } from "node:events";
import { resolve, sep } from "node:path";
import { format } from "node:util";
import type { Attempt } from "../../client/attempts.js";
import type { GitProject } from "../../project/git-project.js";
import { SdmError, messageOf } from "../../support/errors.js";
import type { Masker, MaskingStream } from "../../support/masking.js";
import { backstageOf } from "../context/context.js";
import type { HiddenValues } from "../context/hidden-values.js";
import type { GoalInvocation, ProgressLog, SdmGoalEvent } from "../goals/goal-invocation.js";
import type { Goal } from "../goals/goal.js";
import { findLastPass } from "../planning/last-pass.js";
import { applicable } from "../push-tests/applicable.js";
import type { PushTerm } from "../push-tests/push-test.js";
import { evaluationOf } from "../rules/mapping.js";
import { openTrigger, type Runtime } from "../runtime.js";
import { Sandbox, isSandboxed } from "../sandbox/sandbox.js";
import { maskReport } from "../secrets/mask-reports.js";
import type { CommitSource } from "../triggers/commit-source.js";
import type { TriggerContext } from "../triggers/invocation.js";
import { parseProgress } from "./goal-result.js";

export { FinalFailure } from "./final-failure.js";

// Keyed by the log, which is the one part of an invocation that every copy of it, and `spawnLog`, has.
const scopes = new WeakMap<object, GoalScope>();

export const scopeOfLog = (log: object): GoalScope | undefined => scopes.get(log);

/** Those that have a sandbox, while they run. */
const confined = new Set<GoalScope>();

/** The running goal whose sandboxed working copy this folder is in. */
export const scopeOfFolder = (dir: string): GoalScope | undefined =>
  [...confined].find(({ sandbox }) =>
    sandbox?.copies.some((copy) => (resolve(dir) + sep).startsWith(copy + sep)),
  );

export function scopeOf({ progressLog }: GoalInvocation): GoalScope {
  const scope = scopeOfLog(progressLog);
  if (scope) return scope;
  throw new SdmError(
    "usage",
    "This needs the invocation that a machine gave the goal. See open-sdm/testing.",
  );
}

async function refuseToken(): Promise<never> {
  throw new SdmError("forbidden", "A goal of a pull request from a fork gets no token.");
}

/** One attempt's means: its log, environment and files. It owns the processes that it starts. */
export class GoalScope {
  readonly invocation: GoalInvocation;
  readonly context: TriggerContext;
  readonly commit: CommitSource;
  readonly canPush: boolean;
  readonly env: Record<string, string | undefined>;
  /** Filled before the goal's code runs. Apart from `env`, since these must never be in an argument. */
  readonly secrets: Record<string, string> = {};
  /** Undefined when its processes run with the machine's own rights. */
  readonly sandbox: Sandbox | undefined;
  readonly #attempt: Attempt;
  readonly #controller = new AbortController();
  readonly #processes = new Set<Promise<unknown>>();
  readonly #copies = new Set<AsyncDisposable>();
  readonly #logReaders = new Set<(bytes: Buffer) => void>();
  readonly #hidden: HiddenValues;
  #log: MaskingStream;
  #atLineStart = true;

  constructor(
    readonly runtime: Runtime,
    attempt: Attempt,
    goal: Goal,
    goalEvent: SdmGoalEvent,
  ) {
    const { push, tag, pullRequest } = goalEvent;
    const correlationId = `goal-${goalEvent.id}-${attempt.number}`;
    const opened = openTrigger(runtime, { push, tag, pullRequest }, correlationId);
    const fromFork = pullRequest?.fromFork === true;
    this.context = fromFork ? { ...opened.context, credentials: { token: refuseToken } } : opened.context;
    this.canPush = runtime.canPush && !fromFork;
    this.commit = opened.commit;
    this.#attempt = attempt;
    this.#hidden = backstageOf(this.context).hidden;
    this.#log = this.masker.stream();
    this.#hidden.onChange = () => {
      // What was held back may be the start of a secret, so the new stream takes it over.
      const held = this.#log.end();
      this.#log = this.masker.stream();
      this.#emit(this.#log.write(held));
    };
    const { machine, mirrors } = runtime;
    // A container goal's project listeners run on this host, and may start what they find in the working copy.
    const needsSandbox = isSandboxed(machine, goal) || (fromFork && goal.projectListeners.length > 0);
    this.sandbox = needsSandbox ? new Sandbox(mirrors, machine.baseDir) : undefined;
    setMaxListeners(0, this.signal);
    this.env = {
      CI: "true",
      SDM_REPO: `${push.repo.owner}/${push.repo.name}`,
      SDM_SHA: push.after.sha,
      SDM_BRANCH: push.branch,
      SDM_TAG: tag?.name ?? "",
      SDM_PULL_REQUEST: String(pullRequest?.number ?? ""),
      SDM_GOAL: goal.uniqueName,
      ...goal.details.env,
    };

    const progressLog: ProgressLog = {
      write: (message, ...values) => this.writeLine(format(message, ...values)),
      flush: () => attempt.log.flush(),
      close: () => attempt.log.flush(),
      url: `${goalEvent.url}?attempt=${attempt.number}`,
    };
    scopes.set(progressLog, this);
    this.invocation = {
      ...this.context,
      goal,
      goalEvent,
      progressLog,
      secrets: this.secrets,
      attempt: attempt.number,
      signal: this.signal,
      reportProgress: (progress) => attempt.report(parseProgress(maskReport(this.masker, progress))),
    };
  }

  get token(): string {
    return this.#attempt.token;
  }

  get signal(): AbortSignal {
    return this.#controller.signal;
  }

  get masker(): Masker {
    return this.#hidden.masker;
  }

  acceptSecrets(secrets: Record<string, string>): void {
    Object.assign(this.secrets, secrets);
    this.#hidden.add(Object.values(secrets));
  }

  abort(reason: unknown): void {
    this.#controller.abort(reason);
  }

  writeOutput(bytes: Buffer): void {
    if (bytes.length === 0) return;
    this.#atLineStart = bytes.at(-1) === 0x0a;
    this.#emit(this.#log.write(bytes));
  }

  writeLine(text: string): void {
    this.writeOutput(
      Buffer.from(`${this.#atLineStart ? "" : "\n"}${text}${text.endsWith("\n") ? "" : "\n"}`),
    );
  }

  /** Writes what masking has held back. */
  endLog(): void {
    this.#emit(this.#log.end());
  }

  /** Until it is disposed of, `reader` gets what goes to the log, masked. */
  readLog(reader: (bytes: Buffer) => void): Disposable {
    this.#logReaders.add(reader);
    return { [Symbol.dispose]: () => this.#logReaders.delete(reader) };
  }

  #emit(masked: Buffer): void {
    if (masked.length === 0) return;
    this.#attempt.log.write(masked);
    for (const reader of this.#logReaders) reader(masked);
  }

  /** Logs an error, with its stack unless it is an expected one, and returns its message. */
  logError(error: unknown): string {
    const message = this.masker.text(messageOf(error));
    this.writeLine(error instanceof SdmError ? message : format(error));
    return message;
  }

  /** The attempt does not end while this process lives. */
  own(process: Promise<unknown>): void {
    this.#processes.add(process);
    const forget = (): boolean => this.#processes.delete(process);
    process.then(forget, forget);
  }

  applicable<R extends { pushTest?: PushTerm }>(registrations: readonly R[]): Promise<R[]> {
    const { commit, context, signal } = this;
    const lastPass = (goal: string): Promise<string | undefined> => findLastPass(this.runtime, context, goal);
    const evaluation = evaluationOf({ ...context, project: commit.project }, { commit, lastPass, signal });
    return applicable(registrations, evaluation);
  }

  async checkOut(): Promise<AsyncDisposable & { project: GitProject }> {
    const options = { signal: this.signal, canPush: this.canPush, run: this.sandbox?.run };
    const copy = await this.commit.checkOut(options);
    this.#copies.add(copy);
    this.sandbox?.admit(copy.project.baseDir);
    if (this.sandbox) confined.add(this);
    const giveBack = async (): Promise<void> => {
      // The pool cleans a copy that comes back, and must not race a process that still writes to it.
      if (this.#processes.size > 0 || !this.#copies.delete(copy)) return;
      this.sandbox?.dismiss(copy.project.baseDir);
      await copy[Symbol.asyncDispose]();
    };
    return { project: copy.project, [Symbol.asyncDispose]: giveBack };
  }

  /** Ends what the goal left running, and gives its working copies back. */
  async close(): Promise<void> {
    this.abort(new SdmError("canceled", "The goal has ended."));
    await Promise.allSettled(this.#processes);
    confined.delete(this);
    const copies = [...this.#copies];
    this.#copies.clear();
    await Promise.allSettled([...copies, this.sandbox].map(async (held) => held?.[Symbol.asyncDispose]()));
  }
}
