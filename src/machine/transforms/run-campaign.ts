import { setTimeout as pause } from "node:timers/promises";
import type { GraphClient } from "../../client/graph-client.js";
import type { SkippedFile } from "../../project/project.js";
import {
  CampaignOutcomesDocument,
  CampaignProgressDocument,
  StartCampaignDocument,
  type CampaignOutcomesQuery,
  type CampaignProgressQuery,
  type CampaignRulesInput,
} from "../../protocol/generated/machine.js";
import { codeOf } from "../../support/errors.js";
import type { CommandListenerInvocation } from "../commands/command.js";
import { backstageOf } from "../context/context.js";
import type { RepoTarget } from "../fleet/target.js";
import { keyOf } from "./change-marks.js";
import { MAX_KEPT_DIFF_CHARACTERS, type TransformOutcome } from "./outcome.js";
import type { TransformCommand } from "./transform-command.js";
import { transformJob, type TransformParameters } from "./transform-job.js";

const PAGE = 100;
const MAX_POLL_MS = 3_000;

/** Has the hub run the transform in these repositories, and gives the campaign's id. */
export async function startCampaign(
  { name, registration, parameters: set }: TransformCommand,
  invocation: CommandListenerInvocation,
  targets: readonly RepoTarget[],
): Promise<string> {
  const { graphClient, machine } = backstageOf(invocation).services;
  const all: TransformParameters = invocation.parameters;
  const { key } = transformJob(registration, invocation);
  // Never a secret, nor a value from the configuration.
  const kept = [...set.specs, ...set.mapped]
    .map((spec) => [spec.name, invocation.parameters[spec.name]] as const)
    .filter(([one]) => !/^(campaign\.|channel\.|targets\.(owner|repos?)$|dry-run$)/.test(one));
  const rules = {
    buildAware: all["campaign.buildAware"] ?? registration.buildAware,
    waveSize: all["campaign.waveSize"],
    merge: all["campaign.merge"],
    mergeMethod: all["campaign.mergeMethod"],
    haltOnRed: all["campaign.haltOnRed"],
    checksTimeoutSeconds: all["campaign.checksTimeoutSeconds"],
  } as CampaignRulesInput;
  // A run with other filters must not replace those of repositories that still wait for their turn.
  const scope = { branch: all["edit.branch"], ifFile: all["targets.ifFile"], ifText: all["targets.ifText"] };
  const input = {
    registration: machine.name,
    transform: name,
    key: Object.values(scope).some(Boolean) ? keyOf(key, scope) : key,
    title: all["edit.message"]?.trim().split("\n")[0] || (registration.description ?? name),
    parameters: Object.fromEntries(kept),
    base: all["targets.branch"] || undefined,
    repoIds: targets.map(({ remote }) => remote.id),
    correlationId: invocation.context.correlationId,
    rules,
  };
  return (await graphClient.request(StartCampaignDocument, { input })).startCampaign.id;
}

type Progress = CampaignProgressQuery["Campaign"][number];

/** Resolves once all that is left of a campaign waits for checks or for people. */
export async function untilIdle(hub: GraphClient, id: string, signal: AbortSignal): Promise<Progress> {
  const startedAt = Date.now();
  for (;;) {
    await pause(Math.min(MAX_POLL_MS, 100 + (Date.now() - startedAt) / 10), undefined, { signal });
    try {
      const [progress] = (await hub.request(CampaignProgressDocument, { id })).Campaign;
      if (progress?.isBusy === false) return progress;
    } catch (error) {
      if (codeOf(error) !== "unavailable") throw error;
    }
  }
}

/** What the transform did in each of these repositories that has had its turn. */
export async function outcomesOf(
  hub: GraphClient,
  id: string,
  targets: readonly RepoTarget[],
): Promise<TransformOutcome[]> {
  const byId = new Map(targets.map((target) => [target.remote.id, target]));
  const outcomes: TransformOutcome[] = [];
  let room = MAX_KEPT_DIFF_CHARACTERS;
  for (let offset = 0; ; offset += PAGE) {
    const page = await hub.request(CampaignOutcomesDocument, {
      id,
      first: PAGE,
      offset,
      withChanges: room > 0,
    });
    const parts = page.Campaign[0]?.parts ?? [];
    for (const part of parts) {
      const target = byId.get(part.repo.id);
      room -= part.change?.diff?.length ?? 0;
      if (target && part.outcome) outcomes.push(outcomeOf(part, target));
    }
    if (parts.length < PAGE) return outcomes;
  }
}

function outcomeOf(
  part: CampaignOutcomesQuery["Campaign"][number]["parts"][number],
  { id: repoId }: RepoTarget,
): TransformOutcome {
  const { state, outcome, branch, sha, pullNumber: number, pullUrl: url, change } = part;
  const why = part.problem ?? part.detail ?? "";
  if (outcome === "failed" || state === "failed") return { kind: "failed", repoId, error: why };
  if (outcome === "skipped" || state === "closed") return { kind: "skipped", repoId, reason: why };
  const found = { repoId, skippedFiles: (change?.skippedFiles ?? []) as SkippedFile[] };
  if (branch === null || sha === null || state === "unchanged") return { kind: "unchanged", ...found };
  const pullRequest =
    number && url
      ? ({ number, url, state: state === "pull_request" ? "open" : "merged" } as const)
      : undefined;
  const published = { ...found, branch, commit: sha, pullRequest };
  return outcome === "changed"
    ? { kind: "changed", ...published, files: change?.files ?? [], diff: change?.diff ?? "" }
    : { kind: "unchanged", ...published };
}
