import { Cron } from "croner";

const MIN_INTERVAL_MS = 1_000;

/** When a trigger fires. */
export type Timing = { cron: string; timeZone: string } | { interval: number };

/** The first turn after `now`. Throws, in words for the user, if there is none. */
export function nextTurn(timing: Timing, now: number): number {
  if ("interval" in timing) {
    const { interval } = timing;
    if (Number.isSafeInteger(interval + now) && interval >= MIN_INTERVAL_MS) return now + interval;
    throw new Error(
      `An interval is a whole number of milliseconds from ${MIN_INTERVAL_MS}, not ${interval}.`,
    );
  }
  const { cron, timeZone } = timing;
  try {
    new Intl.DateTimeFormat("en", { timeZone });
  } catch {
    throw new Error(`"${timeZone}" is not a time zone. Use a name such as Europe/Berlin.`);
  }
  let next: Date | null;
  try {
    // The library would take this for a single date.
    if (cron.includes(":")) throw new Error("it holds a colon");
    next = new Cron(cron, { timezone: timeZone }).nextRun(new Date(now));
  } catch (cause) {
    const reason = (cause as Error).message.replace(/^CronPattern: /, "");
    throw new Error(`"${cron}" is not a cron pattern such as "0 9 * * MON-FRI": ${reason}`, { cause });
  }
  if (!next) throw new Error(`The cron pattern "${cron}" matches no time to come.`);
  return next.getTime();
}

/** For a timing that has fired. Undefined when it has run out, as a pattern that names its years does. */
export function turnAfter(timing: Timing, now: number): number | undefined {
  try {
    return nextTurn(timing, now);
  } catch {
    return undefined;
  }
}
