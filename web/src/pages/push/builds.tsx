import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { BuildsDocument, type BuildStatus } from "../../generated/graphql.js";
import { StateIcon, type State } from "../../goals/state.js";
import { Card } from "../../ui/page.js";
import { OutsideLink } from "../../ui/text.js";

const states: Record<BuildStatus, State> = {
  queued: "requested",
  pending: "requested",
  started: "running",
  passed: "success",
  failed: "failure",
  broken: "failure",
  error: "failure",
  canceled: "canceled",
  skipped: "skipped",
};

/** What other CI tools have reported of a commit. */
export function Builds({ repoId, sha }: { repoId: string; sha: string }): ReactNode {
  const builds = useQuery(BuildsDocument, { repoId, sha }, [LiveTopic.builds(sha)]).data?.Build ?? [];
  if (builds.length === 0) return null;
  return (
    <Card title="Outside builds">
      <ul className="list">
        {builds.map(({ id, name, number, attempt, provider, status, buildUrl }) => (
          <li key={id} className="row">
            <StateIcon state={states[status]} />
            <span className="grow truncate">
              <OutsideLink url={buildUrl}>
                {name}
                {number !== null && ` #${number}`}
              </OutsideLink>
            </span>
            <span className="muted small truncate">
              {provider}
              {attempt > 1 && `, attempt ${attempt}`}
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
