import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import {
  BranchActivityDocument,
  PushCommitsDocument,
  type PlanFragment,
  type PushQuery,
  type TriggerFragment,
} from "../../generated/graphql.js";
import { pathOf } from "../../goals/activity-list.js";
import { StateIcon } from "../../goals/state.js";
import { RefFact, shortSha, subjectOf } from "../../goals/trigger.js";
import { Link, withParams } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { Card } from "../../ui/page.js";
import { counted, Linked, OutsideLink, sizeOf } from "../../ui/text.js";

const MAX_COMMITS = 20;

/** A branch's push often has no goals, while the same commit fails as its pull request. */
export function SameCommit({ of: { id, repo, refName, sha } }: { of: TriggerFragment }): ReactNode {
  const { data } = useQuery(BranchActivityDocument, { repoId: repo.id, branch: refName ?? "" }, [
    LiveTopic.repo(repo.id),
  ]);
  const others =
    data?.Activity.filter((other) => other.sha === sha && other.id !== id && other.triggerType !== "task") ??
    [];
  if (others.length === 0) return null;
  return (
    <Card title="This commit elsewhere">
      <ul className="list">
        {others.map((other) => (
          <li key={other.id} className="row">
            <StateIcon state={other.state} />
            <Link className="plain grow truncate" to={pathOf(other)}>
              <RefFact of={other} />
            </Link>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function Outputs({ outputs }: Pick<PlanFragment, "outputs">): ReactNode {
  if (outputs.length === 0) return null;
  return (
    <Card title="Outputs">
      <ul className="list">
        {outputs.map(({ id, classifier, goalName, size, path }) => (
          <li key={id} className="row">
            <Icon name="download" />
            <a className="grow truncate" href={path} download>
              {classifier}
            </a>
            <span className="muted small">
              {sizeOf(size)}, from {goalName}
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function Commits({
  id,
  head,
}: {
  id: string;
  head: PushQuery["Activity"][number]["commit"];
}): ReactNode {
  const listed = useQuery(PushCommitsDocument, { id }).data?.Push[0]?.commits ?? [];
  const commits = [head, ...listed.filter(({ sha }) => sha !== head.sha).reverse()];
  const body = head.message?.trim().split("\n").slice(1).join("\n").trim().slice(0, 2_000);
  return (
    <Card title={counted(commits.length, "commit")}>
      <ol className="list">
        {commits.slice(0, MAX_COMMITS).map((commit) => (
          <li key={commit.sha} className="stack tight">
            <div className="row">
              <span className="grow prose">{subjectOf(commit)}</span>
              <OutsideLink url={commit.url}>
                <code className="muted">{shortSha(commit.sha)}</code>
              </OutsideLink>
            </div>
            {commit === head && body && (
              <p className="prose muted small">
                <Linked text={body} />
              </p>
            )}
          </li>
        ))}
      </ol>
      {commits.length > MAX_COMMITS && (
        <footer className="muted">and {commits.length - MAX_COMMITS} earlier</footer>
      )}
    </Card>
  );
}

export function PullRequestCommits({
  commits,
  current,
}: {
  commits: PushQuery["commits"];
  current: string;
}): ReactNode {
  return (
    <Card title="Planned commits">
      <ol className="list">
        {commits.map(({ sha, state, commit }) => (
          <li key={sha} className="row" aria-current={sha === current || undefined}>
            <StateIcon state={state} />
            <Link className="plain grow truncate" to={withParams({ sha, goal: undefined, plan: undefined })}>
              {subjectOf(commit)}
            </Link>
            <code className="muted">{shortSha(sha)}</code>
          </li>
        ))}
      </ol>
    </Card>
  );
}
