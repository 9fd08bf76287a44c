import { useEffect, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import type { Results } from "./grammar/explore.js";
import type { Stretch } from "./grammar/near-misses.js";

/** As in the style sheet. */
const LINE_HEIGHT = 22;
const MAX_MARKS = 500;
/** A box lays all of its text out anew when it is given another, which for more than this holds up typing. */
const QUICK_LENGTH = 20_000;

interface SampleTextProps {
  text: string;
  onChange: (text: string) => void;
  results: Results | undefined;
  /** What to outline, and bring into view. */
  chosen: (Stretch & { line: number }) | undefined;
  onPoint: (offset: number) => void;
}

/**
 * A plain text box. Behind it the lines in view are drawn again, unseen but for their marks. When a long text
 * is changed from outside, those lines stand in for the box's own until someone turns to the box.
 */
export function SampleText({ text, onChange, results, chosen, onPoint }: SampleTextProps): ReactNode {
  const box = useRef<HTMLTextAreaElement>(null);
  const [view, setView] = useState({ top: 0, left: 0, height: 0 });
  const measure = (): void => {
    if (!box.current) return;
    setView({ top: box.current.scrollTop, left: box.current.scrollLeft, height: box.current.clientHeight });
  };

  const [boxed, setBoxed] = useState("");
  const isBehind = boxed !== text;
  const catchUp = (): void => {
    if (!isBehind) return;
    box.current!.value = text;
    setBoxed(text);
  };
  useLayoutEffect(() => {
    if (text.length <= QUICK_LENGTH || !results) catchUp();
  });

  useEffect(() => {
    const observer = new ResizeObserver(measure);
    observer.observe(box.current!);
    return () => observer.disconnect();
  }, []);
  useEffect(() => {
    const element = box.current!;
    if (!chosen || element === document.activeElement) return;
    const below = chosen.line * LINE_HEIGHT - element.scrollTop;
    if (below < LINE_HEIGHT || below > element.clientHeight - LINE_HEIGHT)
      element.scrollTop += below - element.clientHeight / 2;
  }, [chosen?.line]);

  const first = Math.max(0, Math.floor(view.top / LINE_HEIGHT) - 1);
  const lines = results?.text.split("\n") ?? [];
  const from = lines.slice(0, first).reduce((sum, line) => sum + line.length + 1, 0);
  const to = from + lines.slice(first, first + view.height / LINE_HEIGHT + 3).join("\n").length;
  return (
    <div className="sample mono" data-behind={isBehind || undefined}>
      <pre aria-hidden style={{ translate: `${-view.left}px ${first * LINE_HEIGHT - view.top}px` }}>
        {results && marked(results, { start: from, end: to }, chosen?.start)}
      </pre>
      <textarea
        ref={box}
        aria-label="Sample text"
        placeholder="Paste some of the text that you want to search."
        wrap="off"
        autoCapitalize="none"
        spellCheck={false}
        onChange={({ target: { value } }) => {
          setBoxed(value);
          onChange(value);
        }}
        onPointerDown={catchUp}
        onFocus={catchUp}
        onScroll={measure}
        onClick={({ currentTarget }) => onPoint(currentTarget.selectionStart)}
      />
    </div>
  );
}

function marked({ text, matches, misses }: Results, shown: Stretch, chosenAt: number | undefined): ReactNode {
  /** The text of `within`, with those of `parts` that reach into it wrapped. */
  const wrapped = <Part extends Stretch>(
    within: Stretch,
    parts: readonly Part[],
    wrap: (part: Part, inside: Stretch) => ReactNode,
  ): ReactNode[] => {
    const nodes: ReactNode[] = [];
    let offset = within.start;
    for (const part of parts) {
      const inside = { start: Math.max(offset, part.start), end: Math.min(within.end, part.end) };
      if (inside.start >= inside.end) continue;
      nodes.push(text.slice(offset, inside.start), wrap(part, inside));
      offset = inside.end;
      if (nodes.length > 2 * MAX_MARKS) break;
    }
    return [...nodes, text.slice(offset, within.end)];
  };

  const withMisses = (within: Stretch): ReactNode =>
    wrapped(within, misses, ({ start }, inside) => <u key={start}>{text.slice(inside.start, inside.end)}</u>);
  return (
    <>
      <span>
        {wrapped(shown, matches, ({ start, values }, inside) => (
          <mark key={start} data-chosen={start === chosenAt || undefined}>
            {wrapped(inside, values, ({ name }, value) => (
              <span key={name}>{text.slice(value.start, value.end)}</span>
            ))}
          </mark>
        ))}
      </span>
      {/* A layer of their own, since a miss may run into a match. */}
      <span>{withMisses(shown)}</span>
    </>
  );
}
