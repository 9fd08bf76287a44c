import type { ReactNode } from "react";
import { countOf, isRedCheck } from "../../../../src/protocol/campaigns.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { CampaignBoardDocument } from "../../generated/graphql.js";
import type { PageProps } from "../../pages.js";
import { Link, useParams, withParams } from "../../router.js";
import { Badge } from "../../ui/badge.js";
import { Filter } from "../../ui/form.js";
import { Fact, Page } from "../../ui/page.js";
import { Loaded, NotFound, Notice } from "../../ui/placeholders.js";
import { counted } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";
import { Board, type Campaign } from "./board.js";
import { Controls } from "./controls.js";
import { campaignLooks, commandOf, Progress } from "./looks.js";
import { PartDialog } from "./part-dialog.js";

const FEW = 20;
const MANY = 500;

export default function CampaignPage({ params: { id = "" } }: PageProps): ReactNode {
  const { q, more, part } = useParams();
  const limit = more ? MANY : FEW;
  const query = useQuery(CampaignBoardDocument, { id, text: q, first: limit + 1 }, [LiveTopic.campaigns]);
  return (
    <Loaded query={query}>
      {({ Campaign: [campaign] }) =>
        campaign ? (
          <Page
            title={campaign.title}
            above={
              <Link className="plain" to="/campaigns">
                Campaigns
              </Link>
            }
            facts={<Facts campaign={campaign} />}
            actions={<Controls campaign={campaign} />}
          >
            {campaign.state === "halted" && <Halt campaign={campaign} />}
            <Progress counts={campaign.counts} />
            <div className="row" role="search">
              <Filter param="q" label="Find a repository" />
            </div>
            <Board
              campaign={campaign}
              limit={limit}
              isFiltered={q !== undefined}
              more={
                more ? (
                  "Search to see others"
                ) : (
                  <Link replace to={withParams({ more: 1 })}>
                    Show more
                  </Link>
                )
              }
            />
            {part && <PartDialog key={part} id={part} />}
          </Page>
        ) : (
          <NotFound what="campaign" />
        )
      }
    </Loaded>
  );
}

function Facts({ campaign }: { campaign: Campaign }): ReactNode {
  const { buildAware, waveSize, merge, haltOnRed } = campaign.rules;
  const rules = [
    buildAware && "Builds first",
    waveSize > 0 && `Waves of ${waveSize}`,
    { manual: false, green: "Merges on green", unchecked: "Merges unless red" }[merge],
    haltOnRed && "Halts on red",
  ].filter(Boolean);
  return (
    <>
      <Badge look={campaignLooks[campaign.state]} />
      <Fact icon="terminal" label="Transform">
        <code>{commandOf(campaign)}</code>
      </Fact>
      <Fact icon="person" label="Started by">
        {campaign.startedBy}, <Ago time={campaign.createdAt} />
      </Fact>
      {rules.length > 0 && <span>{rules.join(" · ")}</span>}
    </>
  );
}

function Halt({ campaign: { counts } }: { campaign: Campaign }): ReactNode {
  const red = countOf(counts, ({ state, checks }) => state === "failed" || isRedCheck(checks));
  return (
    <Notice tone="warning">
      {red > 0 && `${counted(red, "repository is", "repositories are")} red. `}
      Nothing more starts, or merges by itself, until an operator resumes the campaign.
    </Notice>
  );
}
