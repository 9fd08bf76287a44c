import type { ReactNode } from "react";
import { activityStateOf } from "../../../../src/protocol/goals/activity-state.js";
import { latestPlans } from "../../../../src/protocol/goals/latest-plans.js";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { useQuery } from "../../data/use-query.js";
import {
  PlanTriggerDocument,
  PushDocument,
  ReplanDocument,
  type PushQuery,
} from "../../generated/graphql.js";
import { Elapsed, lastAttemptsOf } from "../../goals/elapsed.js";
import { ForksCard } from "../../goals/forks.js";
import { byUrgency, looks, StateBadge } from "../../goals/state.js";
import { nameOf, RefFact, shortSha, slugOf, titleOf } from "../../goals/trigger.js";
import type { PageProps } from "../../pages.js";
import { Link, navigate, useParams, withParams } from "../../router.js";
import { ActionButton } from "../../ui/button.js";
import { DialogButton } from "../../ui/dialog.js";
import { Fact, Page, Tabs } from "../../ui/page.js";
import { Empty, Loaded, NotFound, Notice } from "../../ui/placeholders.js";
import { OutsideLink } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import { Builds } from "./builds.js";
import { GoalPanel } from "./goal-panel.js";
import { GoalsCard } from "./goals-card.js";
import "./push.css";
import { Commits, Outputs, PullRequestCommits, SameCommit } from "./side-cards.js";
import { Why } from "./why.js";

export default function PushPage({ params: { id = "" } }: PageProps): ReactNode {
  const { sha, goal: goalId } = useParams();
  const query = useQuery(PushDocument, { id, sha, goalId }, [LiveTopic.trigger(id), LiveTopic.forks]);
  return (
    <Loaded query={query}>
      {({ Activity: [push], commits, PullRequest: pulls }) => {
        const forks = pulls.filter(({ awaitsApproval }) => awaitsApproval);
        if (push) return <Push push={push} commits={commits} forks={forks} />;
        if (!forks[0]) return <NotFound what="push" />;
        return (
          <Page title={forks[0].title}>
            <ForksCard forks={forks} />
          </Page>
        );
      }}
    </Loaded>
  );
}

function Push({
  push,
  commits,
  forks,
}: {
  push: PushQuery["Activity"][number];
  commits: PushQuery["commits"];
  forks: PushQuery["PullRequest"];
}): ReactNode {
  const params = useParams();
  const { repo, sha, triggerId, goalSets: plans } = push;
  const latest = latestPlans(plans);
  const plan =
    plans.find(({ id, goals }) => id === params.plan || goals.some((goal) => goal.id === params.goal)) ??
    byUrgency(latest.map((plan) => ({ ...plan, state: activityStateOf(plan.goals) })))[0];
  const goal = plan?.goals.find(({ id }) => id === params.goal) ?? byUrgency(plan?.goals ?? [])[0];
  const isLatest = latest.some(({ id }) => id === plan?.id);
  const attempts = lastAttemptsOf(latest.flatMap(({ goals }) => goals));
  const subject = `${slugOf(repo)}@${shortSha(sha)}`;
  const mayOperate = useRole("operator");
  const pathOfPlan = (id?: string): string =>
    withParams({ plan: id, goal: undefined, sha: push.pullRequest ? sha : undefined });

  return (
    <Page
      title={`${looks[push.state].label}: ${titleOf(push)}`}
      heading={titleOf(push)}
      above={
        <Link className="plain" to={pagePaths.repo(repo.id)}>
          {slugOf(repo)}
        </Link>
      }
      facts={
        <>
          <StateBadge state={push.state} />
          <OutsideLink className="plain fact" url={push.pullRequest?.url}>
            <RefFact of={push} />
          </OutsideLink>
          <Fact icon="commit" label="Commit">
            <OutsideLink url={push.commit.url}>
              <code>{shortSha(sha)}</code>
            </OutsideLink>
          </Fact>
          {push.author && (
            <Fact icon="person" label="Author">
              {nameOf(push.author)}
            </Fact>
          )}
          <Fact icon="queued" label="When">
            <Ago time={push.ts} />
          </Fact>
          {attempts.length > 0 && (
            <Fact icon="timer" label="Time running">
              <Elapsed spans={attempts} />
            </Fact>
          )}
        </>
      }
      actions={
        mayOperate &&
        plan &&
        isLatest && (
          <DialogButton
            icon="retry"
            label="Replan"
            title="Plan this commit again?"
            submit={() => request(ReplanDocument, { id: plan.id }).then(() => navigate(pathOfPlan()))}
          >
            <p>
              Goals that have not ended are canceled. {plan.registration} then applies its current rules to{" "}
              {subject}, and every goal runs anew.
            </p>
          </DialogButton>
        )
      }
    >
      <ForksCard forks={forks} />
      {plans.length > 1 && (
        <div>
          <Tabs
            label="Plans"
            tabs={plans.map((other) => ({
              label: `${other.registration}, plan ${other.replan + 1}: ${looks[activityStateOf(other.goals)].label}`,
              to: pathOfPlan(other.id),
              isOn: other.id === plan?.id,
            }))}
          />
        </div>
      )}
      {plan?.replannedBy && (
        <Notice>
          {plan.replannedBy} has{" "}
          {isLatest ? "asked for a new plan, which is on its way." : "replaced this plan with a later one."}
        </Notice>
      )}
      {plan ? (
        <GoalsCard plan={plan} selected={goal?.id} />
      ) : (
        <div className="card">
          <Empty icon="unknown" title="No machine has planned this yet">
            <p>
              A machine that is connected plans a push within moments. One that came while none was registered
              needs asking.
            </p>
            {mayOperate && (
              <ActionButton kind="primary" action={() => request(PlanTriggerDocument, { id: triggerId })}>
                Plan it now
              </ActionButton>
            )}
          </Empty>
        </div>
      )}
      <div className="columns">
        <div className="stack">
          {goal && <GoalPanel key={goal.id} goal={goal} subject={subject} />}
          {plan && <Why key={plan.id} plan={plan} />}
        </div>
        <div className="stack">
          <SameCommit of={push} />
          <Builds repoId={repo.id} sha={sha} />
          {plan && <Outputs outputs={plan.outputs} />}
          {push.pullRequest ? (
            <PullRequestCommits commits={commits} current={sha} />
          ) : (
            <Commits id={triggerId} head={push.commit} />
          )}
        </div>
      </div>
    </Page>
  );
}
