import type { ReactNode } from "react";
import { LiveTopic } from "../../../src/protocol/web.js";
import { request } from "../data/graphql.js";
import { useRole } from "../data/session.js";
import { useQuery } from "../data/use-query.js";
import { ApproveForkDocument, WaitingForksDocument, type ForkFragment } from "../generated/graphql.js";
import { Link, useParams, withParams } from "../router.js";
import { DialogButton } from "../ui/dialog.js";
import { Icon } from "../ui/icon.js";
import { Card } from "../ui/page.js";
import { OutsideLink } from "../ui/text.js";
import { nameOf, shortSha, slugOf } from "./trigger.js";

const SHOWN = 4;

export function WaitingForks(): ReactNode {
  const forks = useQuery(WaitingForksDocument, {}, [LiveTopic.forks]).data?.forksAwaitingApproval ?? [];
  const shown = useParams().forks === "all" ? forks : forks.slice(0, SHOWN);
  return (
    <ForksCard
      forks={shown}
      more={forks.length > shown.length && <Link to={withParams({ forks: "all" })}>See more</Link>}
    />
  );
}

/** Pull requests from forks, whose head gets no goals until someone has read it. */
export function ForksCard({ forks, more }: { forks: ForkFragment[]; more?: ReactNode }): ReactNode {
  const mayApprove = useRole("operator");
  if (forks.length === 0) return null;
  return (
    <Card title="From a fork, waiting for approval" tone="warning" actions={more}>
      <ul className="list">
        {forks.map(({ id, number, title, url, author, head: { sha, url: commitUrl }, repo }) => {
          const name = `${repo ? slugOf(repo) : ""}#${number}`;
          const commit = (
            <OutsideLink url={commitUrl}>
              <code>{shortSha(sha)}</code>
            </OutsideLink>
          );
          return (
            // A new head closes the dialog, so that nobody approves a commit that they have not seen.
            <li key={id + sha} className="row">
              <Icon name="pull-request" tone="warning" />
              <div className="grow">
                <p className="truncate">
                  <OutsideLink className="plain" url={url}>
                    <strong>{title}</strong>
                  </OutsideLink>
                </p>
                <p className="muted small">
                  {name} at {commit}
                  {author && `, by ${nameOf(author)}`}
                </p>
              </div>
              {mayApprove && (
                <DialogButton
                  kind="primary"
                  icon="check"
                  label="Approve"
                  title={`Run the goals of ${name}?`}
                  submit={() => request(ApproveForkDocument, { id, sha })}
                >
                  <p>
                    The code of {commit} will run on your machines, so read it first. A later commit needs its
                    own approval.
                  </p>
                </DialogButton>
              )}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
