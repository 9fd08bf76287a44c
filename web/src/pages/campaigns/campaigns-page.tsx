import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { CampaignsDocument, type CampaignHeadFragment } from "../../generated/graphql.js";
import { Link } from "../../router.js";
import { Badge } from "../../ui/badge.js";
import { Page } from "../../ui/page.js";
import { usePaging } from "../../ui/paging.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Command } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import { campaignLooks, commandOf, Progress } from "./looks.js";

const PAGE_LENGTH = 25;

export default function CampaignsPage(): ReactNode {
  const { range, isFirst, rowsOf, pagerOf } = usePaging(PAGE_LENGTH);
  const query = useQuery(CampaignsDocument, range, [LiveTopic.campaigns]);
  return (
    <Page title="Campaigns">
      <div className="card">
        <Loaded query={query}>
          {({ Campaign: campaigns }) => (
            <>
              {campaigns.length > 0 ? (
                <ul className="list">
                  {rowsOf(campaigns).map((campaign) => (
                    <Row key={campaign.id} campaign={campaign} />
                  ))}
                </ul>
              ) : (
                <Empty icon="pull-request" title={isFirst ? "No campaigns yet" : "No more campaigns"}>
                  <p>
                    Run a transform from chat or with <code>--hub</code>, and follow it here through every
                    repository, from branch to merged to live.
                  </p>
                  <Command text="sdm transform NAME --hub --org OWNER" />
                </Empty>
              )}
              {pagerOf(campaigns)}
            </>
          )}
        </Loaded>
      </div>
    </Page>
  );
}

function Row({ campaign }: { campaign: CampaignHeadFragment }): ReactNode {
  const { id, title, state, startedBy, createdAt, counts } = campaign;
  return (
    <li className="campaign-row">
      <div className="stack tight">
        <div className="row">
          <Link className="plain prose" to={pagePaths.campaign(id)}>
            <strong>{title}</strong>
          </Link>
          <Badge look={campaignLooks[state]} />
        </div>
        <span className="muted small truncate">
          <code>{commandOf(campaign)}</code> · {startedBy} · <Ago time={createdAt} />
        </span>
      </div>
      <Progress counts={counts} />
    </li>
  );
}
