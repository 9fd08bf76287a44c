import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { RepoDocument, type RepoQuery } from "../../generated/graphql.js";
import { ActivityPages, PAGE_LENGTH } from "../../goals/activity-list.js";
import { StateIcon } from "../../goals/state.js";
import { shortSha, slugOf, subjectOf } from "../../goals/trigger.js";
import type { PageProps } from "../../pages.js";
import { Link, useParams, withParams } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { Card, Page } from "../../ui/page.js";
import { Empty, Loaded, NotFound, Notice } from "../../ui/placeholders.js";
import { OutsideLink } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import "./repo.css";
import { Trend } from "./trend.js";

const FEW_BRANCHES = 10;
const MAX_BRANCHES = 500;

type Repo = RepoQuery["Repo"][number];

export default function RepoPage({ params: { id = "" } }: PageProps): ReactNode {
  const { branch, before, branches } = useParams();
  const shown = branches ? MAX_BRANCHES : FEW_BRANCHES;
  const query = useQuery(RepoDocument, { id, branch, before, first: PAGE_LENGTH + 1, branches: shown + 1 }, [
    LiveTopic.repo(id),
  ]);
  return (
    <Loaded query={query}>
      {({ Repo: [repo], Activity: rows }) =>
        repo ? (
          <Page
            title={slugOf(repo)}
            above={
              <Link className="plain" to="/repos">
                Repositories
              </Link>
            }
            actions={
              repo.url && (
                <OutsideLink className="button" url={repo.url}>
                  <Icon name="external" /> Source
                </OutsideLink>
              )
            }
          >
            {repo.problem && <Notice tone="danger">The hub could not read its refs. {repo.problem}</Notice>}
            <div className="columns">
              <div className="stack">
                <Trend id={id} branch={branch ?? repo.defaultBranch} />
                <Card
                  title={branch ? `History of ${branch}` : "History"}
                  actions={
                    branch && (
                      <Link to={withParams({ branch: undefined, before: undefined })}>All branches</Link>
                    )
                  }
                >
                  {rows.length > 0 ? (
                    <ActivityPages rows={rows} inRepo />
                  ) : (
                    <Empty icon="commit" title="No push yet">
                      <p>The next one shows here as it comes.</p>
                    </Empty>
                  )}
                </Card>
              </div>
              <div className="stack">
                <Environments deployments={repo.deployments} />
                <Branches repo={repo} shown={shown} current={branch} />
              </div>
            </div>
          </Page>
        ) : (
          <NotFound what="repository" />
        )
      }
    </Loaded>
  );
}

function Environments({ deployments }: Pick<Repo, "deployments">): ReactNode {
  return (
    <Card title="Live now">
      {deployments.length === 0 && (
        <p className="padded muted">
          Nothing is deployed. What a deploy goal puts live shows here, by environment.
        </p>
      )}
      <ul className="list">
        {deployments.map(
          ({ environment, ts, commit, goal }) =>
            commit && (
              <li key={environment} className="stack tight">
                <div className="row">
                  <Icon name="globe" tone="success" />
                  <strong className="grow truncate">{environment}</strong>
                  <span className="muted small">
                    <Ago time={ts} />
                  </span>
                </div>
                <div className="truncate">
                  <code className="muted">{shortSha(commit.sha)}</code>{" "}
                  {goal ? (
                    <Link className="plain" to={pagePaths.push(goal.set.triggerId, goal.id)}>
                      {subjectOf(commit)}
                    </Link>
                  ) : (
                    subjectOf(commit)
                  )}
                </div>
              </li>
            ),
        )}
      </ul>
    </Card>
  );
}

function Branches({
  repo,
  shown,
  current,
}: {
  repo: Repo;
  shown: number;
  current: string | undefined;
}): ReactNode {
  const { recentBranches: branches, defaultBranch } = repo;
  return (
    <Card
      title="Branches"
      actions={
        shown === FEW_BRANCHES &&
        branches.length > shown && <Link to={withParams({ branches: "all" })}>See more</Link>
      }
    >
      {branches.length === 0 && <p className="padded muted">The hub knows of none yet.</p>}
      <ul className="list">
        {branches.slice(0, shown).map(({ name, activity }) => (
          <li key={name} className="row" aria-current={name === current || undefined}>
            {activity ? <StateIcon state={activity.state} /> : <Icon name="branch" tone="neutral" />}
            <Link className="plain grow truncate" to={withParams({ branch: name, before: undefined })}>
              {name}
            </Link>
            {name === defaultBranch && <span className="badge">default</span>}
            {activity && (
              <span className="muted small">
                <Ago time={activity.ts} />
              </span>
            )}
          </li>
        ))}
      </ul>
    </Card>
  );
}
