import type { ReactNode } from "react";
import { Loaded } from "../ui/placeholders.js";
import { AnsiLine } from "./ansi-line.js";
import { failureIn } from "./log-text.js";
import { useLog } from "./use-log.js";

const TAIL_BYTES = 32 * 1024;
const LINES = 18;
const LINES_BEFORE_FAILURE = 3;

/** The end of a log, or the part of its end that shows the failure. */
export function LogExcerpt({
  goalId,
  attempt,
  hasFailed,
}: {
  goalId: string;
  attempt: number;
  hasFailed: boolean;
}): ReactNode {
  return (
    <Loaded query={useLog(goalId, attempt, TAIL_BYTES)}>
      {({ lines }) => {
        if (lines.length === 0) return null;
        const failure = hasFailed ? failureIn(lines) : undefined;
        const start = Math.max(
          0,
          Math.min(lines.length - LINES, (failure ?? Infinity) - LINES_BEFORE_FAILURE),
        );
        return (
          <div className="terminal excerpt" role="group" aria-label="Part of the log" tabIndex={0}>
            {lines.slice(start, start + LINES).map((line, index) => (
              <div key={index} className="text" data-mark={start + index === failure ? "failure" : undefined}>
                <AnsiLine line={line} />
              </div>
            ))}
          </div>
        );
      }}
    </Loaded>
  );
}
