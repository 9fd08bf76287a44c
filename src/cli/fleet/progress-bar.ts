import { Cleanup } from "../../support/cleanup.js";
import { divert } from "../print/divert.js";

export interface ProgressBar extends AsyncDisposable {
  advance(): void;
}

const WIDTH = 24;
const ERASE_LINE = "\r\x1b[K";

/** A bar on the last line of a terminal, below whatever else is printed. Elsewhere it prints nothing. */
export function progressBar(total: number): ProgressBar {
  const { stdout, stderr } = process;
  const cleanup = new Cleanup();
  const write = stderr.write.bind(stderr);
  let done = 0;
  let isMidLine = false;
  const erase = (): unknown => isMidLine || write(ERASE_LINE);
  const draw = (): void => {
    const bar = "█".repeat(Math.floor((WIDTH * done) / total)).padEnd(WIDTH, "░");
    if (stderr.isTTY && !isMidLine) write(`${ERASE_LINE}${bar} ${done}/${total}`);
  };

  if (stderr.isTTY) cleanup.defer(erase);
  for (const stream of stderr.isTTY ? [stdout, stderr].filter(({ isTTY }) => isTTY) : []) {
    const pass = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    const diversion = divert(stream, (chunk: string | Buffer, ...rest: unknown[]) => {
      erase();
      const mayGoOn = pass(chunk, ...rest);
      if (chunk.length > 0) isMidLine = !chunk.toString().endsWith("\n");
      draw();
      return mayGoOn;
    });
    cleanup.defer(() => diversion[Symbol.dispose]());
  }
  draw();
  return {
    advance() {
      done++;
      draw();
    },
    [Symbol.asyncDispose]: () => cleanup[Symbol.asyncDispose](),
  };
}
