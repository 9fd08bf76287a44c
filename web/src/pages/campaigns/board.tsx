import type { ReactNode } from "react";
import { countOf, type PartState } from "../../../../src/protocol/campaigns.js";
import type { CampaignBoardQuery, CampaignCardFragment as Part } from "../../generated/graphql.js";
import { Link, withParams } from "../../router.js";
import { Badge } from "../../ui/badge.js";
import { Icon, type IconName, type Tone } from "../../ui/icon.js";
import { Card } from "../../ui/page.js";
import { Linked, OutsideLink } from "../../ui/text.js";
import { checkLooks, partLooks } from "./looks.js";

export type Campaign = CampaignBoardQuery["Campaign"][number];

interface BoardProps {
  campaign: Campaign;
  /** How many of each list to show. */
  limit: number;
  isFiltered: boolean;
  /** Stands below a list that is longer. */
  more: ReactNode;
}

export function Board({ campaign, limit, isFiltered, more }: BoardProps): ReactNode {
  const heading = (title: string, states: PartState[]): ReactNode => (
    <>
      {title}{" "}
      {!isFiltered && (
        <span className="badge">{countOf(campaign.counts, ({ state }) => states.includes(state))}</span>
      )}
    </>
  );
  const column = (title: string, icon: IconName, parts: Part[], ...states: PartState[]): ReactNode => (
    <section aria-label={title}>
      <h2 className="row">
        <Icon name={icon} /> {heading(title, states)}
      </h2>
      <ul>
        {parts.slice(0, limit).map((part) => (
          <li key={part.id} className="card stack tight">
            <RepoLink part={part} />
            <Badges part={part} />
            <Reason part={part} />
          </li>
        ))}
      </ul>
      {parts.length > limit && <p className="muted small">{more}</p>}
    </section>
  );
  const list = (title: string, tone: Tone | undefined, parts: Part[], ...states: PartState[]): ReactNode =>
    parts.length > 0 && (
      <Card title={heading(title, states)} tone={tone}>
        <ul className="list">
          {parts.slice(0, limit).map((part) => (
            <li key={part.id} className="row">
              {states.length > 1 && <Badge look={partLooks[part.state]} />}
              <RepoLink part={part} />
              <Reason part={part} />
            </li>
          ))}
        </ul>
        {parts.length > limit && <footer className="muted small">{more}</footer>}
      </Card>
    );
  return (
    <>
      {list("Failed", "danger", campaign.failed, "failed")}
      <div className="campaign-board">
        {column("Waiting", "queued", campaign.waiting, "waiting", "running")}
        {column("Branch", "branch", campaign.branch, "branch")}
        {column("Review", "pull-request", campaign.review, "pull_request", "issue")}
        {column("Merged", "check", campaign.merged, "merged")}
        {column("Live", "globe", campaign.live, "live")}
      </div>
      {list("Not changed", undefined, campaign.aside, "closed", "skipped", "unchanged")}
    </>
  );
}

const RepoLink = ({ part: { id, repo } }: { part: Part }): ReactNode => (
  <Link className="plain prose" to={withParams({ part: id })}>
    <span className="muted">{repo.owner}/</span>
    <wbr />
    <strong>{repo.name}</strong>
  </Link>
);

export function Badges({ part }: { part: Part }): ReactNode {
  const { state, checks, pullNumber, pullUrl, issueUrl, environments } = part;
  if (state === "waiting") return null;
  return (
    <div className="row campaign-badges">
      {state === "running" && <Badge look={partLooks.running} />}
      {checks && <Badge look={checkLooks[checks]} />}
      {pullUrl && (
        <OutsideLink className="badge" url={pullUrl}>
          <Icon name="pull-request" label="Pull request" />#{pullNumber}
        </OutsideLink>
      )}
      {issueUrl && !pullUrl && (
        <OutsideLink className="badge" url={issueUrl}>
          <Icon name="external" /> Issue
        </OutsideLink>
      )}
      {environments.map((name) => (
        <span key={name} className="badge" data-tone="success">
          <Icon name="globe" label="Live in" /> <span className="truncate">{name}</span>
        </span>
      ))}
    </div>
  );
}

export function Reason({ part: { detail, problem } }: { part: Part }): ReactNode {
  const text = [detail, problem].filter(Boolean).join("\n");
  return (
    text && (
      <span className="muted small prose">
        <Linked text={text} />
      </span>
    )
  );
}
