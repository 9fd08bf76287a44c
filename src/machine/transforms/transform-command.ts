import { Command, type CommandListenerInvocation } from "../commands/command.js";
import { eachRepo, type FleetRun } from "../fleet/each-repo.js";
import { asPlainCommand, setting } from "../fleet/fleet-command.js";
import { NO_LOG } from "../fleet/on-commit.js";
import { applyTransform } from "./apply-transform.js";
import { MAX_KEPT_DIFF_CHARACTERS, type TransformOutcome } from "./outcome.js";
import type { CodeTransformRegistration } from "./registration.js";
import { transformThroughHub } from "./through-hub.js";
import { TRANSFORM_PARAMETERS, transformJob } from "./transform-job.js";

const KIND = {
  name: "transform",
  parameters: TRANSFORM_PARAMETERS,
  settings: {
    transform: setting.functions,
    transformPresentation: setting.function.optional(),
    projectTest: setting.function.optional(),
    repoFilter: setting.function.optional(),
    onTransformResults: setting.function.optional(),
    workingCopy: setting.flag.optional(),
    buildAware: setting.flag.optional(),
  },
};

export class TransformCommand extends Command {
  constructor(readonly registration: CodeTransformRegistration) {
    super(
      asPlainCommand(registration, KIND, (invocation) => transformThroughHub(this, invocation)),
      "transform",
    );
  }

  /** Applies it in this process, for a preview or with no hub. Once 4 MB of diffs are kept, only `onResult` sees the further ones. */
  async run(
    invocation: CommandListenerInvocation,
    run: FleetRun<TransformOutcome>,
  ): Promise<TransformOutcome[]> {
    const { signal, parameters } = invocation;
    const job = transformJob(this.registration, invocation);
    const preview = parameters["dry-run"] === true;
    let room = MAX_KEPT_DIFF_CHARACTERS;
    return eachRepo(run.targets, { ...run, signal }, async (target) => {
      const progressLog = run.logOf?.(target) ?? NO_LOG;
      // Only a hub can wait for a build, so here a dry run ends with its branch.
      const reach = this.registration.buildAware ? { ...target, pullRequests: undefined } : target;
      const outcome = await applyTransform(job, reach, {
        mirrors: run.mirrors,
        signal,
        progressLog,
        preview,
      });
      run.onResult?.(outcome);
      return outcome.kind === "changed" && (room -= outcome.diff.length) < 0
        ? { ...outcome, diff: "" }
        : outcome;
    });
  }

  /** Tells the registration's callback. It comes after the report, which a fault in it must not cost. */
  async finish(outcomes: TransformOutcome[], invocation: CommandListenerInvocation): Promise<void> {
    if (invocation.parameters["dry-run"] !== true)
      await this.registration.onTransformResults?.(outcomes, invocation);
  }
}
