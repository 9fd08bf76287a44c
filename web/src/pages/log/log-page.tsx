import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { LogGoalDocument, type LogGoalQuery } from "../../generated/graphql.js";
import { Elapsed } from "../../goals/elapsed.js";
import { GoalActions } from "../../goals/goal-actions.js";
import { looks, StateBadge } from "../../goals/state.js";
import { shortSha, slugOf, subjectOf } from "../../goals/trigger.js";
import type { PageProps } from "../../pages.js";
import { Link, useParams } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { Fact, Page, Tabs } from "../../ui/page.js";
import { Empty, Loaded, NotFound } from "../../ui/placeholders.js";
import { Ago } from "../../ui/time.js";
import { LogCard } from "./log-card.js";
import "./log.css";

export default function LogPage({ params: { id = "" } }: PageProps): ReactNode {
  const query = useQuery(LogGoalDocument, { id }, [LiveTopic.goal(id)]);
  return (
    <Loaded query={query}>
      {({ SdmGoal: [goal] }) => (goal ? <GoalLog goal={goal} /> : <NotFound what="goal" />)}
    </Loaded>
  );
}

function GoalLog({ goal }: { goal: LogGoalQuery["SdmGoal"][number] }): ReactNode {
  const { id, name, state, attempts, repo, set } = goal;
  const wanted = useParams().attempt;
  const attempt = wanted ? attempts.find(({ number }) => String(number) === wanted) : attempts.at(-1);
  const isLatest = attempt === attempts.at(-1);
  const slug = repo ? slugOf(repo) : "";
  const tabs = attempts.map((other) => ({
    label: `Attempt ${other.number}`,
    // The latest has no number in its link, so that it follows a retry.
    to: pagePaths.log(id, other === attempts.at(-1) ? undefined : other.number),
    isOn: other === attempt,
  }));
  return (
    <Page
      full
      title={`${looks[state].label}: ${name} of ${slug}`}
      heading={name}
      above={
        <>
          {repo && (
            <Link className="plain" to={pagePaths.repo(repo.id)}>
              {slug}
            </Link>
          )}
          <Icon name="right" />
          <Link className="plain grow truncate" to={pagePaths.push(set.triggerId, id)}>
            {subjectOf(set.commit)}
          </Link>
        </>
      }
      facts={
        <>
          {isLatest ? <StateBadge state={state} /> : <span className="badge">Not the latest attempt</span>}
          {attempt && (
            <>
              <Fact icon="queued" label="Started">
                <Ago time={attempt.startedAt} />
              </Fact>
              <Fact icon="timer" label="Time running">
                <Elapsed spans={[attempt]} />
              </Fact>
            </>
          )}
          {isLatest && goal.description !== looks[state].label && (
            <span className="truncate" title={goal.description}>
              {goal.description}
            </span>
          )}
        </>
      }
      actions={
        <>
          {attempts.length > 1 && <Tabs label="Attempts" tabs={tabs} />}
          <GoalActions goal={goal} subject={`${slug}@${shortSha(set.commit.sha)}`} />
        </>
      }
    >
      {attempt ? (
        <LogCard
          key={attempt.number}
          goal={goal}
          attempt={attempt.number}
          isRunning={!attempt.endedAt}
          hasFailed={!isLatest || state === "failure"}
        />
      ) : (
        <div className="card">
          <Empty icon="terminal" title={wanted ? "There is no such attempt" : "This goal has not run"}>
            <p className="prose">{goal.description}</p>
          </Empty>
        </div>
      )}
    </Page>
  );
}
