import { useEffect, useRef, useState } from "react";
import { LiveTopic } from "../../../src/protocol/web.js";
import { useHints } from "../data/live.js";
import { paced } from "../data/paced.js";
import { askHub } from "../data/session.js";
import type { Query } from "../data/use-query.js";
import { LogText, type Line } from "./log-text.js";

export const logPath = (goalId: string, attempt: number): string =>
  `/goals/${encodeURIComponent(goalId)}/log?attempt=${attempt}`;

export interface Log {
  /** The same array every time. `bytes` tells when it has grown. */
  lines: readonly Line[];
  bytes: number;
}

/** One attempt's log, or its last `tail` bytes. It asks for what is new on each hint, and so holds no connection. */
export function useLog(goalId: string, attempt: number, tail = Infinity): Query<Log> {
  const [result, setResult] = useState<{ data?: Log; error?: unknown }>({});
  const load = useRef(() => {});

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    let text = new LogText();
    let offset = 0;
    load.current = paced(async () => {
      try {
        const range = tail === Infinity ? `offset=${offset}` : `tail=${tail}`;
        const answer = await askHub(`${logPath(goalId, attempt)}&${range}`, { signal });
        const size = Number(answer.headers.get("x-log-bytes"));
        if (tail !== Infinity) text = new LogText();
        const reader = answer.body!.getReader();
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          text.append(chunk.value);
          offset += chunk.value.length;
        }
        // A tail starts in the middle of a line.
        setResult({ data: { lines: size > tail ? text.lines.slice(1) : text.lines, bytes: offset } });
      } catch (error) {
        if (!signal.aborted) setResult(({ data }) => ({ data, error }));
      }
    }, signal);
    load.current();
    return () => controller.abort();
  }, [goalId, attempt, tail]);

  const reload = (): void => load.current();
  useHints([LiveTopic.goal(goalId)], reload);
  return { data: result.data, error: result.error, isStale: false, reload };
}
