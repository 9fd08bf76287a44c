import type { ParameterValue } from "../../protocol/parameters.js";
import { actionableButton } from "../chat/builders.js";
import { escapeChat } from "../chat/markup.js";
import type { CommandListenerInvocation } from "../commands/command.js";
import { abridged, fleetOf, withinLimit } from "../fleet/fleet-command.js";
import { selectTargets } from "../fleet/selection.js";
import { slugOf } from "../fleet/target.js";
import type { HandlerResult } from "../handlers/handler.js";
import { describeTally, detailOf, tally, type TransformOutcome } from "./outcome.js";
import type { TransformCommand } from "./transform-command.js";

const MAX_DIFF_CHARACTERS = 256 * 1024;

/** Runs a transform that chat, HTTP or `sdm transform --hub` asked for, and answers the caller. */
export async function transformThroughHub(
  command: TransformCommand,
  invocation: CommandListenerInvocation,
): Promise<HandlerResult> {
  const { fleet, mirrors } = fleetOf(invocation);
  const preview = invocation.parameters["dry-run"] === true;
  const targets = await selectTargets(fleet, invocation.parameters);
  const outcomes = await command.run(invocation, { targets, mirrors });
  invocation.signal.throwIfAborted();

  const summary = tally(outcomes);
  const lines = (["failed", "changed", "skipped"] as const).flatMap((kind) =>
    outcomes
      .filter((one) => one.kind === kind)
      .map(
        (one) =>
          `${slugOf(one.repoId)} ${preview && kind === "changed" ? "would change" : kind}: ${detailOf(one)}`,
      ),
  );
  await invocation.addressChannels(
    escapeChat(abridged([`${command.name}: ${describeTally(summary, preview)}`, ...lines])),
  );
  if (preview && summary.changed > 0) await offer(command, outcomes, invocation);
  await command.finish(outcomes, invocation);
  return { code: summary.failed > 0 ? 1 : 0, data: { preview, summary, ...withinLimit(outcomes) } };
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
