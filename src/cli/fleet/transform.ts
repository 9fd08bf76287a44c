import { slugOf } from "../../machine/fleet/target.js";
import { keyOf } from "../../machine/transforms/change-marks.js";
import { describeTally, detailOf, tally, type TransformOutcome } from "../../machine/transforms/outcome.js";
import { scriptTransform } from "../../machine/transforms/script-transform.js";
import { TransformCommand } from "../../machine/transforms/transform-command.js";
import { SdmError } from "../../support/errors.js";
import { diffLines } from "../print/diff.js";
import { printJson } from "../print/json.js";
import { colors, plain, print, remark } from "../print/output.js";
import {
  givenBy,
  loadCommand,
  localInvocation,
  onRepos,
  splitRepos,
  targetParameters,
  type FleetOptions,
} from "./local-run.js";
import { withOwnScript } from "./own-script.js";

export interface TransformOptions extends FleetOptions {
  script?: string;
  preview?: boolean;
  branch?: string;
  message?: string;
  pullRequest: boolean;
  buildAware?: boolean;
  waveSize?: number;
  haltOnRed?: boolean;
  merge?: string;
}

export async function transform(
  name: string | undefined,
  ...args: [string[], TransformOptions]
): Promise<void> {
  const [words, options] = splitRepos(...args);
  const { script } = options;
  if (name === undefined && script === undefined)
    throw new SdmError("usage", "Name a transform of the config, or give --script.");
  const given = givenBy(words, {
    ...targetParameters(options),
    "edit.branch": options.branch,
    "edit.message": options.message,
    "edit.pullRequest": options.pullRequest ? undefined : "false",
    "dry-run": options.preview ? "true" : undefined,
    "campaign.buildAware": options.buildAware?.toString(),
    "campaign.waveSize": options.waveSize?.toString(),
    "campaign.haltOnRed": options.haltOnRed?.toString(),
    "campaign.merge": options.merge,
  });
  if (options.hub) {
    const { hubTargets, throughHub } = await import("./through-hub.js");
    return throughHub(name!, { ...given, ...hubTargets(options) }, options);
  }

  if (!options.preview && Object.keys(given).some((key) => key.startsWith("campaign.")))
    throw new SdmError("usage", "Only a hub can wait for checks, go in waves or merge. Add --hub.");

  const { command, machine } =
    script === undefined
      ? await loadCommand<TransformCommand>("transform", name!, options)
      : { command: scriptCommand(script, name), machine: { name: "sdm", configuration: { sdm: {} } } };
  const invocation = localInvocation(command, machine, given);
  const preview = invocation.parameters["dry-run"] === true;
  const show = options.json ? undefined : (outcome: TransformOutcome): void => printOutcome(outcome, preview);
  const results = await onRepos<TransformOutcome>(
    options,
    invocation,
    (run) => command.run(invocation, run),
    show,
  );

  const summary = tally(results);
  if (options.json) printJson({ preview, summary, results });
  else print("", colors.bold(describeTally(summary, preview)));
  if (command.registration.buildAware && !preview)
    remark("No pull request was opened, as this transform waits for builds. For that, run it with --hub.");
  if (summary.failed > 0) process.exitCode = 1;
  if (!invocation.signal.aborted) await command.finish(results, invocation);
}

/** Without a name, the command line itself says which runs are the same transform. */
function scriptCommand(script: string, name: string | undefined): TransformCommand {
  return new TransformCommand({
    name: name ?? keyOf("script", { script }),
    description: name ?? `Run ${plain(script).slice(0, 60)}`,
    transform: scriptTransform(withOwnScript(script)),
    workingCopy: true,
  });
}

const COLOURS = { changed: colors.green, unchanged: colors.dim, skipped: colors.yellow, failed: colors.red };

function printOutcome(outcome: TransformOutcome, preview: boolean): void {
  const { kind, repoId } = outcome;
  const word = preview && kind === "changed" ? "would change" : kind;
  print(
    `${COLOURS[kind](word.padEnd(preview ? 12 : 9))}  ${plain(slugOf(repoId))}  ${plain(detailOf(outcome))}`.trimEnd(),
  );
  if (preview && kind === "changed") print(...diffLines(outcome.diff));
}
