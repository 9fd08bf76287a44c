import { stripVTControlCharacters } from "node:util";

const MAX_DIAGNOSTICS = 50;
const MAX_LINE_LENGTH = 1000;
/** `src/a.ts(3,7): error TS2322: ...`, or with `--pretty`, `src/a.ts:3:7 - error TS2322: ...`. */
const DIAGNOSTIC = /^(\S+\.[cm]?[jt]sx?)(?:\((\d+),\d+\):|:(\d+):\d+ -) error (TS\d+): (.+)/;

interface Annotation {
  path: string;
  line: number;
  severity: "error";
  title: string;
  message: string;
}

/** Finds TypeScript's errors in what scripts print. */
export class Diagnostics {
  readonly annotations: Annotation[] = [];
  #partial = "";

  readonly read = (text: string): void => {
    const lines = (this.#partial + text).split("\n").map((line) => line.slice(0, MAX_LINE_LENGTH));
    this.#partial = lines.pop() ?? "";
    for (const line of lines) {
      const [, path, plain, pretty, title = "", message = ""] =
        DIAGNOSTIC.exec(stripVTControlCharacters(line)) ?? [];
      if (path && this.annotations.length < MAX_DIAGNOSTICS)
        this.annotations.push({ path, line: Number(plain ?? pretty), severity: "error", title, message });
    }
  };
}
