import type { ParameterValue } from "../../protocol/chat/parameters.js";
import { actionableButton } from "../chat/builders.js";
import { escapeChat } from "../chat/markup.js";
import type { CommandListenerInvocation } from "../commands/command.js";
import { abridged, fleetOf, withinLimit } from "../fleet/fleet-command.js";
import { selectTargets } from "../fleet/selection.js";
import { slugOf, type RepoTarget } from "../fleet/target.js";
import type { HandlerResult } from "../handlers/handler.js";
import { describeTally, detailOf, tally, type TransformOutcome } from "./outcome.js";
import { outcomesOf, startCampaign, untilIdle } from "./run-campaign.js";
import type { TransformCommand } from "./transform-command.js";

const MAX_DIFF_CHARACTERS = 256 * 1024;

/** Previews a transform that chat, HTTP or `sdm transform --hub` asked for, or starts its campaign. */
export async function transformThroughHub(
  command: TransformCommand,
  invocation: CommandListenerInvocation,
): Promise<HandlerResult> {
  const { fleet, mirrors } = fleetOf(invocation);
  const targets = await selectTargets(fleet, invocation.parameters);
  if (invocation.parameters["dry-run"] !== true) return runCampaign(command, invocation, targets);

  const outcomes = await command.run(invocation, { targets, mirrors });
  invocation.signal.throwIfAborted();
  await invocation.addressChannels(escapeChat(describe(command, outcomes, true)));
  if (tally(outcomes).changed > 0) await offer(command, outcomes, invocation);
  return resultOf(outcomes, { preview: true });
}

async function runCampaign(
  command: TransformCommand,
  invocation: CommandListenerInvocation,
  targets: RepoTarget[],
): Promise<HandlerResult> {
  const { caller, signal } = invocation;
  const id = await startCampaign(command, invocation, targets);
  // A goal that waited here could hold the only slot that the campaign has to run in.
  if (!caller) return { code: 0, data: { campaign: { id } } };

  const { graphClient } = invocation.context;
  const { state, url } = await untilIdle(graphClient, id, signal);
  const outcomes = await outcomesOf(graphClient, id, targets);
  const waiting = targets.length - outcomes.length;
  // In chat, the hub's own message tells all this, and stays up to date.
  if (caller.via === "api") {
    const rest = waiting > 0 ? `, and ${waiting} have not had their turn` : "";
    const next = `The campaign is ${state}${rest}. To follow it: sdm campaign status ${id}, or ${url}`;
    await invocation.addressChannels(escapeChat(`${describe(command, outcomes, false)}\n${next}`));
  }
  await command.finish(outcomes, invocation);
  return resultOf(outcomes, { preview: false, campaign: { id, state, url, waiting } });
}

function resultOf(outcomes: TransformOutcome[], more: object): HandlerResult {
  const summary = tally(outcomes);
  const data = { ...more, summary, ...withinLimit(outcomes) };
  if (summary.failed === 0) return { code: 0, data };
  return {
    code: 1,
    message: `It could not change ${summary.failed} of ${outcomes.length} repositories.`,
    data,
  };
}

function describe({ name }: TransformCommand, outcomes: TransformOutcome[], preview: boolean): string {
  const lines = (["failed", "changed", "skipped"] as const).flatMap((kind) =>
    outcomes
      .filter((one) => one.kind === kind)
      .map(
        (one) =>
          `${slugOf(one.repoId)} ${preview && kind === "changed" ? "would change" : kind}: ${detailOf(one)}`,
      ),
  );
  return abridged([`${name}: ${describeTally(tally(outcomes), preview)}`, ...lines]);
}

/** Shows the diffs, with a button that applies the transform to the repositories that were shown. */
async function offer(
  command: TransformCommand,
  outcomes: TransformOutcome[],
  invocation: CommandListenerInvocation,
): Promise<void> {
  const changed = outcomes.filter((outcome) => outcome.kind === "changed");
  const diffs = changed.map(({ repoId, diff }) => `# ${slugOf(repoId)}\n${diff}`).join("\n");
  const content =
    diffs.length > MAX_DIFF_CHARACTERS
      ? `${diffs.slice(0, MAX_DIFF_CHARACTERS)}\n(The rest is too long to show.)\n`
      : diffs;
  await invocation.addressChannels({ title: `${command.name}.diff`, content });

  // Only what the caller typed: secrets never go into a message.
  const typed = command.parameters.specs.map(
    ({ name }) => [name, invocation.parameters[name] as ParameterValue] as const,
  );
  const repos = changed.map(({ repoId }) => slugOf(repoId));
  const parameters = { ...Object.fromEntries(typed), "targets.repo": repos, "dry-run": false };
  const text = `Nothing has been pushed. Apply ${escapeChat(command.name)} to ${repos.length === 1 ? escapeChat(repos[0]!) : `these ${repos.length} repositories`}?`;
  const actions = [actionableButton({ text: "Apply", style: "primary" }, command, parameters)];
  await invocation.addressChannels({ attachments: [{ text, fallback: text, actions }] });
}
