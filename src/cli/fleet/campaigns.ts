import type { GraphClient } from "../../client/graph-client.js";
import { checkWords, countOf, describeCounts, isRedCheck } from "../../protocol/campaigns.js";
import {
  CampaignPartsDocument,
  CampaignsDocument,
  CloseCampaignDocument,
  MergeCampaignDocument,
  ResumeCampaignDocument,
  type CampaignPartsQuery,
  type CampaignSummaryFragment as Campaign,
} from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { diffLines } from "../print/diff.js";
import { printJson } from "../print/json.js";
import { ago, colors, columns, counted, plain, print, printTable, shortened } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

const PAGE = 100;

export interface CampaignOptions extends HubOptions {
  diff?: boolean;
  onGreen?: boolean;
  unchecked?: boolean;
  deleteBranches?: boolean;
}

type Part = CampaignPartsQuery["Campaign"][number]["parts"][number];

async function findCampaign(graph: GraphClient, which: string): Promise<Campaign> {
  const [byId] = (await graph.request(CampaignsDocument, { id: which })).Campaign;
  if (byId) return byId;
  const named = (await graph.request(CampaignsDocument, { transform: which })).Campaign;
  const open = named.filter(({ state }) => state === "running" || state === "halted");
  const found = open[0] ?? named[0];
  if (found && open.length <= 1) return found;
  const problem = found
    ? `${plain(which)} has several open campaigns. Name one by its id: ${open.map(({ id }) => id).join(", ")}.`
    : `There is no campaign "${plain(which)}". See "sdm campaign list".`;
  throw new SdmError(found ? "usage" : "not-found", problem);
}

const commandOf = ({ transform, parameters }: Campaign): string =>
  plain(
    [
      transform,
      ...Object.entries(parameters as object).map(([key, value]) => `${key}=${String(value)}`),
    ].join(" "),
  );

export async function list(options: CampaignOptions): Promise<void> {
  const { Campaign: campaigns } = await findHub(options).graph.request(CampaignsDocument, {});
  if (options.json) return printJson({ campaigns });
  if (campaigns.length === 0)
    return print("There is no campaign. Start one with: sdm transform NAME --hub --org OWNER");
  const rows = campaigns.map((one) => [
    one.id,
    shortened(commandOf(one), 60),
    one.state,
    ago(one.createdAt),
    describeCounts(one.counts),
  ]);
  printTable(["ID", "TRANSFORM", "STATE", "STARTED", "REPOSITORIES"], rows);
}

export async function status(which: string, options: CampaignOptions): Promise<void> {
  const { graph } = findHub(options);
  const campaign = await findCampaign(graph, which);
  const { id } = campaign;
  const parts: Part[] = [];
  for (let offset = 0; offset === parts.length; offset += PAGE) {
    const page = await graph.request(CampaignPartsDocument, {
      id,
      first: PAGE,
      offset,
      withDiffs: options.diff === true,
    });
    parts.push(...(page.Campaign[0]?.parts ?? []));
  }
  if (options.json) return printJson({ ...campaign, parts });

  const [heading = "", ...lines] = columns([["REPOSITORY", "STATE", "CHECKS", ""], ...parts.map(rowOf)]);
  print(colors.bold(commandOf(campaign)), campaign.url, "", heading);
  for (const [index, { change }] of parts.entries()) {
    print(lines[index] ?? "", ...(change?.diff ? diffLines(change.diff) : []));
    if (change?.isCut) print(colors.dim("The rest of this change is only on its branch."));
  }
  print("", colors.bold(`${id} is ${campaign.state}: ${describeCounts(campaign.counts)}`));
  if (campaign.state === "halted") print(`To go on in spite of what is red: sdm campaign resume ${id}`);
}

function rowOf(part: Part): string[] {
  const { repo, state, checks, environments } = part;
  const isIn = state === "merged" || state === "live";
  const colour = state === "failed" || state === "issue" ? colors.red : isIn ? colors.green : String;
  const place = part.pullUrl ?? part.issueUrl ?? part.branch;
  const live = environments.length > 0 && `in ${environments.join(", ")}`;
  const notes = [!part.detail?.includes(place ?? "") && place, live, part.detail, part.problem];
  return [
    plain(`${repo.owner}/${repo.name}`),
    colour(state.replace("_", " ")),
    checks ? (isRedCheck(checks) ? colors.red : String)(checkWords[checks].replace("checks ", "")) : "",
    plain(notes.filter(Boolean).join("  ")),
  ];
}

export async function merge(which: string, options: CampaignOptions): Promise<void> {
  const { graph } = findHub(options);
  const { onGreen = false, unchecked = false } = options;
  const { id } = await findCampaign(graph, which);
  const { count, campaign } = (await graph.request(MergeCampaignDocument, { id, onGreen, unchecked }))
    .mergeCampaign;
  if (options.json) return printJson({ ...campaign, merging: count });
  print(
    count > 0
      ? `Merging ${counted(count, "pull request")}. To follow: sdm campaign status ${id}`
      : "No pull request is green now.",
  );
  const unbuilt = countOf(
    campaign.counts,
    ({ state, checks }) => state === "pull_request" && checks === "none",
  );
  if (unbuilt > 0 && !unchecked)
    print(`Nothing builds ${counted(unbuilt, "other")}. To merge those too, add --unchecked.`);
  if (onGreen)
    print(
      `The others are merged as they turn green${campaign.state === "halted" ? ", once it is resumed" : ""}.`,
    );
}

export async function resume(which: string, options: CampaignOptions): Promise<void> {
  const { graph } = findHub(options);
  const { id } = await findCampaign(graph, which);
  tell((await graph.request(ResumeCampaignDocument, { id })).resumeCampaign, options);
}

export async function close(which: string, options: CampaignOptions): Promise<void> {
  const { graph } = findHub(options);
  const { id } = await findCampaign(graph, which);
  const { deleteBranches = false } = options;
  tell((await graph.request(CloseCampaignDocument, { id, deleteBranches })).closeCampaign, options);
}

function tell(campaign: Campaign, { json }: CampaignOptions): void {
  if (json) printJson(campaign);
  else print(`${campaign.id} is ${campaign.state}: ${describeCounts(campaign.counts)}`);
}
