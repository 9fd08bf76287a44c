import { Cleanup } from "../../support/cleanup.js";
import type { ShownGoalFragment } from "../../protocol/generated/cli.js";
import { divert } from "./divert.js";
import { goalCells } from "./goals.js";
import { columns, print } from "./output.js";

export interface Progress extends AsyncDisposable {
  show(goals: readonly ShownGoalFragment[]): void;
}

/** A line for each change, for a pipe or a CI log. */
export function lineProgress(): Progress {
  const shown = new Map<string, string>();
  return {
    show(goals) {
      const width = Math.max(...goals.map(({ uniqueName }) => uniqueName.length));
      for (const goal of goals) {
        const { id, state, phase, attempts, uniqueName } = goal;
        const news = JSON.stringify([state, phase, attempts.length]);
        const isYetToStart = attempts.length === 0 && (state === "planned" || state === "requested");
        if (isYetToStart || shown.get(id) === news) continue;
        shown.set(id, news);
        print(
          goalCells({ ...goal, uniqueName: uniqueName.padEnd(width) })
            .filter(Boolean)
            .join("  "),
        );
      }
    },
    [Symbol.asyncDispose]: async () => undefined,
  };
}

const [NO_WRAP, WRAP, ERASE_BELOW] = ["\x1b[?7l", "\x1b[?7h", "\x1b[J"];

/** A table that is redrawn at the foot of a terminal. Whatever else is printed goes above it. */
export function tableProgress(): Progress {
  const { stdout, stderr } = process;
  const write = stdout.write.bind(stdout);
  let goals: readonly ShownGoalFragment[] = [];
  let height = 0;
  let isMidLine = false;

  const erasure = (): string => (height > 0 ? `\x1b[${height}F${ERASE_BELOW}` : "");
  const draw = (lines: string[]): void => {
    write(erasure() + NO_WRAP + lines.map((line) => `${line}\n`).join("") + WRAP);
    height = lines.length;
  };
  const redraw = (): void => {
    // The cursor cannot go back up to lines that have scrolled away.
    const room = Math.max(1, (stdout.rows || 24) - 2);
    const running = goals.filter(({ state }) => state === "in_process");
    if (!isMidLine) draw(columns((goals.length > room ? running : goals).slice(0, room).map(goalCells)));
  };

  const cleanup = new Cleanup();
  cleanup.defer(() => {
    write(isMidLine ? "\n" : erasure());
    print(...columns(goals.map(goalCells)));
  });
  for (const stream of [stdout, stderr].filter(({ isTTY }) => isTTY)) {
    const pass = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    const diversion = divert(stream, (chunk: string | Buffer, ...rest: unknown[]) => {
      draw([]);
      const mayGoOn = pass(chunk, ...rest);
      if (chunk.length > 0) isMidLine = !chunk.toString().endsWith("\n");
      redraw();
      return mayGoOn;
    });
    cleanup.defer(() => diversion[Symbol.dispose]());
  }
  return {
    show(now) {
      goals = now;
      redraw();
    },
    [Symbol.asyncDispose]: () => cleanup[Symbol.asyncDispose](),
  };
}
