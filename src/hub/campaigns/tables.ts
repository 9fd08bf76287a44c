import type { Merge } from "../../forge/forge-api.js";
import type { CampaignState, Checks, PartState } from "../../protocol/campaigns.js";
import type { TransformReport } from "../../protocol/transform-report.js";
import type { Draft } from "../chat/messages.js";
import type { Flag, Json } from "../store/columns.js";

export interface Rules {
  buildAware: boolean;
  /** 0 for no waves. */
  waveSize: number;
  merge: "manual" | "green" | "unchecked";
  mergeMethod: Merge["method"];
  haltOnRed: boolean;
  checksTimeoutSeconds: number;
}

export interface CampaignRow {
  id: string;
  /** The machine's name. */
  registration: string;
  transform: string;
  key: string;
  title: string;
  parameters: Json<Record<string, unknown>>;
  /** The branch to start from. Null for each repository's default. */
  base: string | null;
  rules: Json<Rules>;
  state: CampaignState;
  deletesBranches: Flag;
  /** Where its chat message is. */
  home: Json<Pick<Draft, "place" | "thread" | "local">> | null;
  startedBy: string;
  createdAt: number;
  updatedAt: number;
}

/** One repository's part in a campaign. */
export interface PartRow {
  id: string;
  campaignId: string;
  repoId: string;
  /** In lower case, to sort and search by. */
  slug: string;
  state: PartState;
  /** Where the transform's run stands. It is apart from `state`, since a second run leaves the first one's work standing. */
  turn: "held" | "due" | "running" | "done";
  runs: number;
  taskId: string | null;
  outcome: TransformReport["kind"] | "failed" | null;
  branch: string | null;
  base: string | null;
  /** The branch's newest commit, whoever made it. */
  sha: string | null;
  mergeSha: string | null;
  /** It is to have a pull request. */
  proposes: Flag;
  /** This campaign pushed the commit, so a pull request that was closed earlier was about another. */
  isFresh: Flag;
  checks: Checks | null;
  checksUrl: string | null;
  /** When the wait for its checks began. */
  since: number;
  pullNumber: number | null;
  pullUrl: string | null;
  issueNumber: number | null;
  issueUrl: string | null;
  /** The commit that its issue is about. */
  reportedSha: string | null;
  /** The commit that a person has said to merge. */
  approvedSha: string | null;
  /** The forge would not merge it. */
  refused: Flag;
  /** A person has seen that it is red, and said to go on. */
  excused: Flag;
  environments: Json<string[]>;
  detail: string | null;
  problem: string | null;
  /** How often its next step has failed. */
  failures: number;
  /** The hub's news of it when the forge was last asked, and when that was. */
  seen: string;
  refreshedAt: number;
  changedAt: number;
  /** When a worker next looks at it. Null while only a person or a wave can move it. */
  lookAt: number | null;
  /** Rises with each change, so that a decision made on older facts is dropped. */
  version: number;
  /** The hub that is taking a step outside the store, and until when no other may. */
  claimedBy: string | null;
  claimedUntil: number;
}

export interface CampaignTables {
  campaign: CampaignRow;
  campaignPart: PartRow;
  /** By the id of its part. It is large and rarely read. */
  campaignChange: { id: string; report: Json<TransformReport> };
}

/** A part before anything has happened to it. */
export const UNSTARTED = {
  ...{ state: "waiting", turn: "held", runs: 0, taskId: null, outcome: null },
  ...{ branch: null, base: null, sha: null, mergeSha: null, proposes: 0, isFresh: 0 },
  ...{ checks: null, checksUrl: null, since: 0, pullNumber: null, pullUrl: null },
  ...{ issueNumber: null, issueUrl: null, reportedSha: null, approvedSha: null, refused: 0, excused: 0 },
  ...{ environments: "[]" as Json<string[]>, detail: null, problem: null, failures: 0 },
  ...{ seen: "", refreshedAt: 0, lookAt: null, version: 1, claimedBy: null, claimedUntil: 0 },
} satisfies Partial<PartRow>;
