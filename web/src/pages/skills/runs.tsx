import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { DEFAULT_CONFIGURATION } from "../../../../src/protocol/skill-names.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { SkillRunsDocument, type SkillRunsQuery } from "../../generated/graphql.js";
import { Elapsed, lastAttemptsOf } from "../../goals/elapsed.js";
import { StateBadge } from "../../goals/state.js";
import { shortSha, slugOf } from "../../goals/trigger.js";
import { Link, navigate, useParams, withParams } from "../../router.js";
import { Card, Fact } from "../../ui/page.js";
import { PagerById } from "../../ui/paging.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Ago } from "../../ui/time.js";
import { eventLabels } from "./model.js";

const PAGE_LENGTH = 30;

export function Runs({
  skill,
  configurations,
}: {
  skill: string;
  configurations: readonly string[];
}): ReactNode {
  const { configuration, before } = useParams();
  const query = useQuery(SkillRunsDocument, { name: skill, configuration, before, first: PAGE_LENGTH + 1 }, [
    LiveTopic.activity,
  ]);
  const names = [...new Set([...configurations, ...(configuration ? [configuration] : [])])];
  const filter = (names.length > 1 || configuration) && (
    <select
      aria-label="Runs of"
      value={configuration ?? ""}
      onChange={({ target }) =>
        navigate(withParams({ configuration: target.value, before: undefined }), { replace: true })
      }
    >
      <option value="">Every configuration</option>
      {names.map((name) => (
        <option key={name}>{name}</option>
      ))}
    </select>
  );
  return (
    <Card title="Runs" actions={filter}>
      <Loaded query={query}>
        {({ Skill: [found] }) => {
          const runs = found?.runs ?? [];
          return (
            <>
              {runs.length === 0 ? (
                <Empty icon="activity" title="No runs yet">
                  <p>While it is on, each event that it acts on shows here at once.</p>
                </Empty>
              ) : (
                <ol className="list">
                  {runs.slice(0, PAGE_LENGTH).map((run) => (
                    <Run key={run.id} run={run} />
                  ))}
                </ol>
              )}
              <PagerById rows={runs} length={PAGE_LENGTH} />
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

type SkillRun = SkillRunsQuery["Skill"][number]["runs"][number];

function Run({
  run: { id, configuration, event, repo, sha, branch, tag, ts, goal },
}: {
  run: SkillRun;
}): ReactNode {
  return (
    <li className="stack tight">
      <div className="row">
        <Link className="plain grow truncate" to={pagePaths.push(id)}>
          <strong>{slugOf(repo)}</strong>
        </Link>
        <StateBadge state={goal?.state ?? "requested"} />
      </div>
      {goal && goal.attempts.length > 0 && (
        <p className="truncate" title={goal.description}>
          {goal.description}
        </p>
      )}
      <div className="facts small">
        {configuration !== DEFAULT_CONFIGURATION && <span className="badge">{configuration}</span>}
        <span>{eventLabels[event]}</span>
        <Fact icon={tag ? "tag" : "branch"} label={tag ? "Tag" : "Branch"}>
          {tag ?? branch}
        </Fact>
        <code className="wide-only">{shortSha(sha)}</code>
        <Ago time={ts} />
        {goal && <Elapsed spans={lastAttemptsOf([goal])} />}
        {goal && <Link to={pagePaths.log(goal.id)}>Log</Link>}
      </div>
    </li>
  );
}
