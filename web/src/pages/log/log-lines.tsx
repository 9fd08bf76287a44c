import { useVirtualizer } from "@tanstack/react-virtual";
import { useEffect, useRef, type ReactNode } from "react";
import { AnsiLine } from "../../logs/ansi-line.js";
import type { Line } from "../../logs/log-text.js";
import { Link, withParams } from "../../router.js";

const LINE_HEIGHT = 20;
/** Browsers cannot make an element much taller than this many lines. */
const MAX_LINES = 500_000;

/** A new object scrolls to its line again. `end` stays at the end as the log grows. */
export type Target = { line: number } | "end";

interface LogLinesProps {
  lines: readonly Line[];
  attempt: number;
  search: RegExp | undefined;
  failure: number | undefined;
  chosen: number | undefined;
  target: Target | undefined;
  setTarget: (target: Target | undefined) => void;
}

/** Renders only the lines in view. */
export function LogLines({
  lines,
  attempt,
  search,
  failure,
  chosen,
  target,
  setTarget,
}: LogLinesProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  const skipped = Math.max(0, lines.length - MAX_LINES);
  const count = lines.length - skipped;
  const virtualizer = useVirtualizer({
    count,
    getScrollElement: () => frame.current,
    estimateSize: () => LINE_HEIGHT,
    overscan: 20,
    paddingStart: 8,
    paddingEnd: 8,
    useFlushSync: false,
  });

  useEffect(() => {
    if (target === "end") virtualizer.scrollToIndex(count - 1, { align: "end" });
    else if (target) virtualizer.scrollToIndex(target.line - skipped, { align: "center" });
  }, [target, target === "end" && count]);

  /** Scrolling up leaves the end, and scrolling down to it follows it again. */
  const noteScroll = ({ scrollTop, scrollHeight, clientHeight }: HTMLElement): void => {
    const isAtEnd = scrollHeight - scrollTop - clientHeight < LINE_HEIGHT;
    if (target === "end" && !isAtEnd && scrollTop < lastTop.current) setTarget(undefined);
    if (!target && isAtEnd && scrollTop > lastTop.current) setTarget("end");
    lastTop.current = scrollTop;
  };

  const rows = virtualizer.getVirtualItems();
  return (
    <>
      {skipped > 0 && (
        <p className="padded muted">
          The first {skipped.toLocaleString("en")} lines are only in the download.
        </p>
      )}
      <div
        ref={frame}
        className="terminal"
        role="group"
        aria-label="Lines"
        tabIndex={0}
        onScroll={({ currentTarget }) => noteScroll(currentTarget)}
      >
        <div style={{ height: virtualizer.getTotalSize(), paddingTop: rows[0]?.start }}>
          {rows.map(({ index }) => {
            const at = index + skipped;
            const mark = at === chosen ? "chosen" : at === failure ? "failure" : undefined;
            return (
              <div
                key={at}
                ref={virtualizer.measureElement}
                className="line"
                data-index={index}
                data-mark={mark}
              >
                <Link
                  to={`${withParams({ attempt })}#L${at + 1}`}
                  replace
                  tabIndex={mark ? 0 : -1}
                  style={{ width: `${String(lines.length).length + 2}ch` }}
                >
                  {at + 1}
                </Link>
                <span className="text">
                  <AnsiLine line={lines[at]!} search={search} />
                </span>
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
