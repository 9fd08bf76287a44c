import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { ActivityDocument, type ActivityState } from "../../generated/graphql.js";
import { ActivityPages, PAGE_LENGTH } from "../../goals/activity-list.js";
import { looks } from "../../goals/state.js";
import { Link, navigate, useParams, withParams } from "../../router.js";
import { Filter } from "../../ui/form.js";
import { Card, Page } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Attention } from "./attention.js";
import { FirstSteps } from "./first-steps.js";

const states: ActivityState[] = [
  "failure",
  "waiting",
  "running",
  "success",
  "canceled",
  "stopped",
  "no_goals",
  "unplanned",
];

export default function ActivityPage(): ReactNode {
  const { repo, branch, author, before, ...params } = useParams();
  const state = states.find((known) => known === params.state);
  const variables = {
    repo,
    branch: branch?.trim(),
    author,
    states: state && [state],
    before,
    first: PAGE_LENGTH + 1,
  };
  const query = useQuery(ActivityDocument, variables, [LiveTopic.activity]);
  const isWhole = !(repo ?? branch ?? author ?? state ?? before);

  if (isWhole && !query.isStale && query.data?.Activity.length === 0) return <FirstSteps />;
  return (
    <Page title="Activity">
      <div className="row" role="search">
        <Filter param="repo" label="Repository" icon="repo" resets="before" />
        <Filter param="branch" label="Branch or tag" icon="branch" resets="before" />
        <Filter param="author" label="Author" icon="person" resets="before" />
        <select
          aria-label="State"
          value={state ?? ""}
          onChange={({ target }) => navigate(withParams({ state: target.value, before: undefined }))}
        >
          <option value="">Any state</option>
          {states.map((value) => (
            <option key={value} value={value}>
              {looks[value].label}
            </option>
          ))}
        </select>
        {!isWhole && (
          <Link className="button quiet" to="/">
            Clear
          </Link>
        )}
      </div>
      {isWhole && <Attention />}
      <Card title={isWhole ? "Recent activity" : "Matching activity"}>
        <Loaded query={query}>
          {({ Activity: rows }) =>
            rows.length > 0 ? (
              <ActivityPages rows={rows} />
            ) : (
              <Empty icon="search" title="No push fits these filters">
                <p>A branch or a tag needs its whole name. A repository or an author needs only a part.</p>
              </Empty>
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}
