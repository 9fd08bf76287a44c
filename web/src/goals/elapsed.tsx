import type { ReactNode } from "react";
import { durationOf, useNow } from "../ui/time.js";

export interface Span {
  startedAt: number;
  endedAt?: number | null;
}

export const lastAttemptsOf = (goals: readonly { attempts: Span[] }[]): Span[] =>
  goals.flatMap(({ attempts }) => attempts.slice(-1));

/** For how long any of them ran. So a night's wait for an approval does not count. */
export function busyTime(spans: readonly Span[], now: number): number {
  let total = 0;
  let reached = 0;
  for (const { startedAt, endedAt } of spans.toSorted((one, other) => one.startedAt - other.startedAt)) {
    const end = Math.max(reached, endedAt ?? now);
    total += Math.max(0, end - Math.max(reached, startedAt));
    reached = end;
  }
  return total;
}

/** Counts up while any of them runs. */
export function Elapsed({ spans }: { spans: readonly Span[] }): ReactNode {
  const now = useNow(spans.some(({ endedAt }) => !endedAt) && 1000);
  return spans.length > 0 && <span className="figures">{durationOf(busyTime(spans, now))}</span>;
}
