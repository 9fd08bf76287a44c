import type { ReactNode } from "react";
import { pagePaths } from "../../../src/protocol/pages.js";
import type { ActivityRowFragment } from "../generated/graphql.js";
import { Link } from "../router.js";
import { Fact } from "../ui/page.js";
import { PagerById } from "../ui/paging.js";
import { Ago } from "../ui/time.js";
import "./activity-list.css";
import { Elapsed, lastAttemptsOf } from "./elapsed.js";
import { byUrgency, looks, StateIcon } from "./state.js";
import { nameOf, RefFact, shortSha, slugOf, titleOf } from "./trigger.js";

export const PAGE_LENGTH = 30;
const MAX_GOALS = 8;

interface ListProps {
  rows: readonly ActivityRowFragment[];
  /** Leaves out the repository's name. */
  inRepo?: boolean;
}

export function ActivityList({ rows, inRepo }: ListProps): ReactNode {
  return (
    <ol className="list">
      {rows.map((row) => (
        <ActivityRow key={row.id} row={row} inRepo={inRepo} />
      ))}
    </ol>
  );
}

/** Ask for one row more than `PAGE_LENGTH`, from the parameter `before`. */
export function ActivityPages({ rows, inRepo }: ListProps): ReactNode {
  return (
    <>
      <ActivityList rows={rows.slice(0, PAGE_LENGTH)} inRepo={inRepo} />
      <PagerById rows={rows} length={PAGE_LENGTH} />
    </>
  );
}

export const pathOf = ({
  triggerType,
  triggerId,
  sha,
}: Pick<ActivityRowFragment, "triggerType" | "triggerId" | "sha">): string =>
  pagePaths.push(triggerId) + (triggerType === "pull_request" ? `?sha=${sha}` : "");

function ActivityRow({ row, inRepo }: { row: ActivityRowFragment; inRepo?: boolean }): ReactNode {
  const goals = row.latestGoalSets.flatMap((set) => set.goals);
  const urgent = new Set(byUrgency(goals).slice(0, MAX_GOALS));
  return (
    <li className="activity-row">
      <StateIcon state={row.state} />
      <div className="what">
        <Link className="plain truncate title" to={pathOf(row)}>
          {titleOf(row)}
        </Link>
        <div className="facts small">
          {!inRepo && (
            <Link className="plain truncate repo" to={pagePaths.repo(row.repo.id)}>
              {slugOf(row.repo)}
            </Link>
          )}
          <RefFact of={row} />
          <code className="wide-only">{shortSha(row.sha)}</code>
          {row.author && (
            <Fact icon="person" label="Author">
              {nameOf(row.author)}
            </Fact>
          )}
        </div>
      </div>
      <div className="goals">
        {goals
          .filter((goal) => urgent.has(goal))
          .map(({ id, name, state }) => (
            <Link
              key={id}
              className="badge"
              data-tone={looks[state].tone}
              to={pagePaths.push(row.triggerId, id)}
            >
              <StateIcon state={state} />
              <span className="truncate">{name}</span>
            </Link>
          ))}
        {goals.length > MAX_GOALS && (
          <span className="badge" data-tone="neutral">
            +{goals.length - MAX_GOALS}
          </span>
        )}
        {goals.length === 0 && <span className="muted small">{looks[row.state].label}</span>}
      </div>
      <div className="when muted small">
        <Ago time={row.ts} />
        <Elapsed spans={lastAttemptsOf(goals)} />
      </div>
    </li>
  );
}
