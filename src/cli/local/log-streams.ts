import { once } from "node:events";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";
import { readGoalLog } from "../../client/goal-log.js";
import type { GraphClientOptions } from "../../client/graph-client.js";
import type { ShownGoalFragment } from "../../protocol/generated/cli.js";
import { messageOf } from "../../support/errors.js";
import { colors, plain, print, remark } from "../print/output.js";

/** A line of a goal's log, with its indentation but without what would move the cursor. */
export const logLine = (goal: string, line: string): string =>
  `${colors.dim(`${plain(goal)} |`)} ${plain(line.replaceAll("\t", "    "))}`;

/** Prints the log of each attempt as it is written. */
export class LogStreams {
  readonly #streams = new Map<string, Promise<void>>();

  constructor(private readonly hub: GraphClientOptions) {}

  follow(goals: readonly ShownGoalFragment[]): void {
    for (const goal of goals) {
      for (const { number } of goal.attempts) {
        const key = `${goal.id} ${number}`;
        if (!this.#streams.has(key)) this.#streams.set(key, this.#print(goal, number));
      }
    }
  }

  async ended(): Promise<void> {
    await Promise.all(this.#streams.values());
  }

  async #print({ id, uniqueName }: ShownGoalFragment, attempt: number): Promise<void> {
    const input = Readable.from(readGoalLog(this.hub, id, { attempt, follow: true }));
    const lines = createInterface({ input, crlfDelay: Infinity });
    lines.on("line", (line) => print(logLine(uniqueName, line)));
    await once(lines, "close").catch((error: unknown) =>
      remark(plain(`The log of ${uniqueName} broke off: ${messageOf(error)}`)),
    );
  }
}
