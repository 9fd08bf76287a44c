import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { TrendDocument } from "../../generated/graphql.js";
import { busyTime, lastAttemptsOf } from "../../goals/elapsed.js";
import { looks, StateIcon } from "../../goals/state.js";
import { subjectOf } from "../../goals/trigger.js";
import { Link } from "../../router.js";
import { Card } from "../../ui/page.js";
import { Loaded } from "../../ui/placeholders.js";
import { durationOf } from "../../ui/time.js";

/** How long a branch's last pushes ran, and how many passed. One that waits for approval has passed so far. */
export function Trend({ id, branch }: { id: string; branch: string | null }): ReactNode {
  const query = useQuery(TrendDocument, { id, branch }, [LiveTopic.repo(id)]);
  return (
    <Card title={`Duration and pass rate${branch ? ` of ${branch}` : ""}`}>
      <Loaded query={query}>
        {({ Activity }) => {
          const runs = Activity.filter(({ state }) => ["success", "failure", "waiting"].includes(state))
            .map((run) => ({
              ...run,
              took: busyTime(lastAttemptsOf(run.latestGoalSets.flatMap(({ goals }) => goals)), Date.now()),
            }))
            .reverse();
          if (runs.length === 0)
            return <p className="padded muted">The chart starts with the first push that passes or fails.</p>;
          const times = runs.map(({ took }) => took).sort((one, other) => one - other);
          const longest = Math.max(1, ...times);
          const passed = runs.filter(({ state }) => state !== "failure").length;
          const figures = {
            "Pass rate": `${Math.round((100 * passed) / runs.length)}%`,
            Passed: `${passed} of ${runs.length}`,
            Median: durationOf(times[Math.floor(times.length / 2)] ?? 0),
            Longest: durationOf(longest),
          };
          return (
            <div className="trend padded stack">
              <dl>
                {Object.entries(figures).map(([name, value]) => (
                  <div key={name}>
                    <dt className="muted small">{name}</dt>
                    <dd className="figures">{value}</dd>
                  </div>
                ))}
              </dl>
              <ol aria-label="Pushes, oldest first">
                {runs.map(({ triggerId, state, commit, took }) => {
                  const words = `${looks[state].label} after ${durationOf(took)}: ${subjectOf(commit)}`;
                  return (
                    <li key={triggerId}>
                      <Link
                        to={pagePaths.push(triggerId)}
                        title={words}
                        aria-label={words}
                        data-tone={state === "failure" ? "danger" : "success"}
                      >
                        {state !== "success" && <StateIcon state={state} />}
                        <i style={{ height: `${(85 * took) / longest}%` }} />
                      </Link>
                    </li>
                  );
                })}
              </ol>
            </div>
          );
        }}
      </Loaded>
    </Card>
  );
}
