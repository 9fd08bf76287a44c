import { useEffect, useState, type ReactNode } from "react";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** The time. The component renders again every `everyMs`, unless that is false. */
export function useNow(everyMs: number | false): number {
  const [, setTick] = useState(0);
  useEffect(() => {
    if (!everyMs) return;
    const timer = setInterval(() => setTick((tick) => tick + 1), everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return Date.now();
}

export function durationOf(ms: number): string {
  const whole = (unit: number, of = Infinity): number => Math.floor((ms % of) / unit);
  if (ms < 10 * SECOND) return `${(Math.max(0, ms) / SECOND).toFixed(1)}s`;
  if (ms < MINUTE) return `${whole(SECOND)}s`;
  if (ms < HOUR) return `${whole(MINUTE)}m ${whole(SECOND, MINUTE)}s`;
  return `${whole(HOUR)}h ${whole(MINUTE, HOUR)}m`;
}

function agoOf(time: number, now: number): string {
  const age = now - time;
  if (age < MINUTE) return "just now";
  if (age < HOUR) return `${Math.floor(age / MINUTE)} min ago`;
  if (age < DAY) return `${Math.floor(age / HOUR)} h ago`;
  if (age < 2 * DAY) return "1 day ago";
  if (age < 14 * DAY) return `${Math.floor(age / DAY)} days ago`;
  return new Date(time).toLocaleDateString(undefined, { dateStyle: "medium" });
}

export function Ago({ time }: { time: number }): ReactNode {
  const date = new Date(time);
  return (
    <time className="figures" dateTime={date.toISOString()} title={date.toLocaleString()}>
      {agoOf(time, useNow(MINUTE / 2))}
    </time>
  );
}
