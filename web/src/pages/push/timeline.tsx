import type { ReactNode } from "react";
import type { GoalFragment } from "../../generated/graphql.js";
import { busyTime, lastAttemptsOf } from "../../goals/elapsed.js";
import { looks, StateIcon } from "../../goals/state.js";
import { Link, withParams } from "../../router.js";
import { durationOf, useNow } from "../../ui/time.js";

/** When each goal last ran. Time in which none ran is cut out. */
export function Timeline({
  goals,
  selected,
}: {
  goals: GoalFragment[];
  selected: string | undefined;
}): ReactNode {
  const spans = lastAttemptsOf(goals);
  const now = useNow(spans.some(({ endedAt }) => !endedAt) && 1000);
  const total = Math.max(1, busyTime(spans, now));
  const busyUntil = (time: number): number =>
    busyTime(
      spans.map(({ startedAt, endedAt }) => ({ startedAt, endedAt: Math.min(endedAt ?? now, time) })),
      now,
    );
  const share = (ms: number): string => `${(100 * ms) / total}%`;

  return (
    <ol className="timeline">
      {goals.map(({ id, name, state, attempts }) => {
        const last = attempts.at(-1);
        const took = last ? busyTime([last], now) : 0;
        return (
          <li key={id}>
            <Link
              to={withParams({ goal: id, plan: undefined })}
              replace
              data-tone={looks[state].tone}
              aria-current={id === selected || undefined}
            >
              <StateIcon state={state} />
              <span className="truncate">{name}</span>
              <span className="muted small truncate">
                {last ? (
                  <i style={{ marginLeft: share(busyUntil(last.startedAt)), width: share(took) }} />
                ) : (
                  looks[state].label
                )}
              </span>
              <span className="muted small figures">{last && durationOf(took)}</span>
            </Link>
          </li>
        );
      })}
    </ol>
  );
}
