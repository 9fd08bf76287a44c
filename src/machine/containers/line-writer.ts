import type { GoalScope } from "../execution/goal-scope.js";

const MAX_HELD_BYTES = 1024 * 1024;
const NEWLINE = Buffer.from("\n");

/** Cuts a stream into lines, each with its end. One that grows past 1 MiB is passed on in parts. */
export class LineSplitter {
  readonly #onLine: (line: Buffer) => void;
  #held: Buffer[] = [];
  #heldBytes = 0;

  constructor(onLine: (line: Buffer) => void) {
    this.#onLine = onLine;
  }

  readonly write = (chunk: Buffer): void => {
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE, start)) {
      this.#release(chunk.subarray(start, (start = end + 1)));
    }
    if (start === chunk.length) return;
    this.#held.push(chunk.subarray(start));
    this.#heldBytes += chunk.length - start;
    if (this.#heldBytes > MAX_HELD_BYTES) this.#release(Buffer.alloc(0));
  };

  /** Passes on a last line that has no end. */
  end(): void {
    if (this.#heldBytes > 0) this.#release(NEWLINE);
  }

  #release(last: Buffer): void {
    const line = this.#held.length === 0 ? last : Buffer.concat([...this.#held, last]);
    this.#held = [];
    this.#heldBytes = 0;
    this.#onLine(line);
  }
}

/**
 * Writes one stream to a goal's log, with a sidecar's name before each line. Streams meet only between
 * lines: output that landed in the middle of a secret would keep it from being masked.
 */
export function lineWriter(scope: GoalScope, sidecar?: string): LineSplitter {
  if (sidecar === undefined) return new LineSplitter((line) => scope.writeOutput(line));
  const prefix = Buffer.from(`[${sidecar}] `);
  let atLineStart = true;
  return new LineSplitter((line) => {
    scope.writeOutput(atLineStart ? Buffer.concat([prefix, line]) : line);
    atLineStart = line.at(-1) === NEWLINE[0];
  });
}
