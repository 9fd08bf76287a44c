import type { CommandFrame, RegisteredCommand, StatusFrame } from "../protocol/chat/commands.js";
import type { Call } from "../protocol/frames.js";
import type { MessageFrame } from "../protocol/chat/messages.js";
import { SdmError, messageOf } from "../support/errors.js";
import { unlessAborted } from "../support/waiting.js";
import type { Refusal } from "./hub-link.js";

/** A command ends with its status, or with a question, whose answer runs it again. */
export type CommandEnd = { status: StatusFrame["status"] } | { prompt: MessageFrame };

export interface CommandRunner {
  registered: RegisteredCommand;
  run(frame: CommandFrame, signal: AbortSignal): Promise<CommandEnd>;
}

interface Run {
  id: string;
  controller: AbortController;
}

/** The commands that this machine is running, each until the hub has its end. */
export class CommandRuns {
  readonly #runs = new Map<Run, Promise<void>>();

  constructor(
    private readonly runners: readonly CommandRunner[],
    private readonly call: (call: Call) => Promise<Refusal>,
  ) {}

  get ids(): string[] {
    return [...this.#runs.keys()].map(({ id }) => id);
  }

  start(frame: CommandFrame): void {
    const run = { id: frame.correlation_id, controller: new AbortController() };
    const reported = this.#run(frame, run.controller.signal)
      .then((end) => this.#report(run.id, end))
      .finally(() => this.#runs.delete(run));
    this.#runs.set(run, reported);
  }

  /** Aborts the run with this id, or all runs. */
  abort(reason: string, id?: string): void {
    for (const run of this.#runs.keys()) {
      if (run.id === (id ?? run.id)) run.controller.abort(new SdmError("canceled", reason));
    }
  }

  async allReported(): Promise<void> {
    await Promise.all(this.#runs.values());
  }

  async #run(frame: CommandFrame, signal: AbortSignal): Promise<CommandEnd> {
    try {
      const runner = this.runners.find(({ registered }) => registered.name === frame.command);
      if (!runner) throw new Error(`This machine has no command named ${frame.command}.`);
      return await unlessAborted(runner.run(frame, signal), signal);
    } catch (error) {
      return { status: { code: 1, message: messageOf(error) } };
    }
  }

  async #report(id: string, end: CommandEnd): Promise<void> {
    if ("status" in end) return void (await this.call({ kind: "status", correlation_id: id, ...end }));
    const refusal = await this.call({ kind: "message", message: end.prompt });
    if (refusal !== undefined) await this.#report(id, { status: { code: 1, message: refusal } });
  }
}
