import { useVirtualizer } from "@tanstack/react-virtual";
import { useEffect, useId, useRef, type KeyboardEvent, type ReactNode } from "react";
import type { Results } from "./grammar/explore.js";

const ROW_HEIGHT = 32;
const SHOWN_LENGTH = 200;

interface MatchListProps {
  results: Results;
  chosen: number;
  choose: (index: number) => void;
}

/** Renders only the matches in view. */
export function MatchList({ results: { text, matches }, chosen, choose }: MatchListProps): ReactNode {
  const id = useId();
  const frame = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: matches.length,
    getScrollElement: () => frame.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
    useFlushSync: false,
  });
  useEffect(() => virtualizer.scrollToIndex(chosen), [chosen]);

  const move = (event: KeyboardEvent): void => {
    const to = { ArrowDown: chosen + 1, ArrowUp: chosen - 1, Home: 0, End: matches.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    if (matches[to]) choose(to);
  };

  const rows = virtualizer.getVirtualItems();
  return (
    <div
      ref={frame}
      className="match-list"
      role="listbox"
      aria-label="Matches"
      aria-activedescendant={rows.some(({ index }) => index === chosen) ? id + chosen : undefined}
      tabIndex={0}
      onKeyDown={move}
    >
      <div style={{ height: virtualizer.getTotalSize(), paddingTop: rows[0]?.start }}>
        {rows.map(({ index }) => {
          const { start, end, line } = matches[index]!;
          return (
            <div
              key={index}
              id={id + index}
              role="option"
              aria-selected={index === chosen}
              aria-posinset={index + 1}
              aria-setsize={matches.length}
              onClick={() => choose(index)}
            >
              <span className="muted small figures">Line {line}</span>
              <code className="truncate">{text.slice(start, Math.min(end, start + SHOWN_LENGTH))}</code>
            </div>
          );
        })}
      </div>
    </div>
  );
}
