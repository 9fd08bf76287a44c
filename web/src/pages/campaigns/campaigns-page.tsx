import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { CampaignsDocument, type CampaignHeadFragment } from "../../generated/graphql.js";
import { Link, useParams, withParams } from "../../router.js";
import { Page, Pager } from "../../ui/page.js";
import { Empty, Loaded } from "../../ui/placeholders.js";
import { Command } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import { Badge, campaignLooks, commandOf, Progress } from "./looks.js";

const PAGE_LENGTH = 25;

export default function CampaignsPage(): ReactNode {
  const { page: given = "" } = useParams();
  const page = /^[1-9]\d{0,5}$/.test(given) ? Number(given) : 1;
  const query = useQuery(CampaignsDocument, { first: PAGE_LENGTH + 1, offset: (page - 1) * PAGE_LENGTH }, [
    LiveTopic.campaigns,
  ]);
  return (
    <Page title="Campaigns">
      <div className="card">
        <Loaded query={query}>
          {({ Campaign: campaigns }) => (
            <>
              {campaigns.length > 0 ? (
                <ul className="list">
                  {campaigns.slice(0, PAGE_LENGTH).map((campaign) => (
                    <Row key={campaign.id} campaign={campaign} />
                  ))}
                </ul>
              ) : (
                <Empty icon="pull-request" title={page > 1 ? "No more campaigns" : "No campaigns yet"}>
                  <p>
                    Run a transform from chat or with <code>--hub</code>, and follow it here through every
                    repository, from branch to merged to live.
                  </p>
                  <Command text="sdm transform NAME --hub --org OWNER" />
                </Empty>
              )}
              <Pager
                back={page > 1 && ["Newer", withParams({ page: page - 1 })]}
                on={campaigns.length > PAGE_LENGTH && ["Older", withParams({ page: page + 1 })]}
              />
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
