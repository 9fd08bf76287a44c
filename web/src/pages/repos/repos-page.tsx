import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { ReposDocument, type ReposQuery } from "../../generated/graphql.js";
import { StateBadge } from "../../goals/state.js";
import { subjectOf } from "../../goals/trigger.js";
import { Link, useParams } from "../../router.js";
import { Filter } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";
import { Page } from "../../ui/page.js";
import { usePaging } from "../../ui/paging.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Table, type Column } from "../../ui/table.js";
import { Ago } from "../../ui/time.js";

const PAGE_LENGTH = 50;

const columns: Column<ReposQuery["findRepos"][number]>[] = [
  {
    title: "Repository",
    cell: ({ id, owner, name, problem }) => (
      <Link className="plain" to={pagePaths.repo(id)}>
        <span className="muted">{owner}/</span>
        <strong>{name}</strong> {problem && <Icon name="alert" tone="danger" label={problem} />}
      </Link>
    ),
  },
  {
    title: "Default branch",
    cell: ({ defaultHead }) =>
      defaultHead?.activity ? (
        <StateBadge state={defaultHead.activity.state} />
      ) : (
        <span className="muted">No push yet</span>
      ),
  },
  {
    title: "Last commit",
    wideOnly: true,
    cell: ({ defaultHead: head }) =>
      head?.activity && (
        <Link className="plain" to={pagePaths.push(head.activity.triggerId)}>
          {subjectOf(head.commit)}
        </Link>
      ),
  },
  {
    title: "Live in",
    wideOnly: true,
    cell: ({ deployments }) => (
      <div className="row">
        {deployments.map(({ environment }) => (
          <span key={environment} className="badge">
            {environment}
          </span>
        ))}
      </div>
    ),
  },
  {
    title: "Pushed",
    wideOnly: true,
    cell: ({ defaultHead: head }) =>
      head?.activity && (
        <span className="muted">
          <Ago time={head.activity.ts} />
        </span>
      ),
  },
];

export default function ReposPage(): ReactNode {
  const { q } = useParams();
  const { range, isFirst, rowsOf, pagerOf } = usePaging(PAGE_LENGTH);
  const query = useQuery(ReposDocument, { text: q, ...range }, [LiveTopic.activity]);
  return (
    <Page title="Repositories">
      <div className="row" role="search">
        <Filter param="q" label="Find a repository" resets="page" />
      </div>
      <div className="card">
        <Loaded query={query}>
          {({ findRepos: repos }) => (
            <>
              {repos.length > 0 ? (
                <Table label="Repositories" rows={rowsOf(repos)} keyOf={({ id }) => id} columns={columns} />
              ) : (
                <Empty icon="repo" title={q || !isFirst ? "No such repository" : "No repositories yet"}>
                  <p>
                    A repository shows here after its first webhook, or after <code>sdm watch</code>.
                  </p>
                </Empty>
              )}
              {pagerOf(repos)}
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}
