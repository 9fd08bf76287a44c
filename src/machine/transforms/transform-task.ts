import { maskedJson } from "../../client/messages/message-body.js";
import { STORED_SECRET_PREFIX } from "../../protocol/chat/commands.js";
import { MAX_GOAL_DATA_LENGTH } from "../../protocol/frames.js";
import { TRANSFORM_TASK, type TransformReport } from "../../protocol/transform-report.js";
import { codeOf, SdmError } from "../../support/errors.js";
import type { Command } from "../commands/command.js";
import { parseParameters } from "../commands/parameters.js";
import { FinalFailure, scopeOf } from "../execution/goal-scope.js";
import { hubTarget } from "../fleet/hub-fleet.js";
import { goal } from "../goals/fulfilled-goal.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import { goals, type Goals } from "../goals/goals.js";
import type { Mapping } from "../rules/mapping.js";
import { onAnyPush } from "../rules/push-rule.js";
import { ruleOf } from "../rules/rule-lists.js";
import type { Task } from "../triggers/trigger.js";
import { applyTransform, type FoundChange } from "./apply-transform.js";
import { detailOf, type TransformOutcome } from "./outcome.js";
import { TransformCommand } from "./transform-command.js";
import { transformJob, type TransformParameters } from "./transform-job.js";

const MAX_DIFF_CHARACTERS = 64 * 1024;
const MAX_BODY_CHARACTERS = 60_000;
const MAX_FILES = 200;
const PASSING_FAULTS = ["unavailable", "rate-limited"];

/** The rules by which a machine with transforms plans one repository's part in a campaign. */
export function transformTaskRules(commands: readonly Command[]): [kind: string, Mapping<Goals>][] {
  const transforms = commands.filter((command) => command instanceof TransformCommand);
  if (transforms.length === 0) return [];
  const rule = onAnyPush()
    .itMeans("Campaign")
    .setGoalsWhen(({ task }) => {
      const command = transforms.find(({ name }) => name === task?.name);
      if (!command || !task)
        throw new SdmError("config", `The config has no transform "${task?.name}" any more.`);
      const details = {
        uniqueName: "transform",
        displayName: command.name.slice(0, 100).trim(),
        secrets: command.parameters.secrets.flatMap(({ uri }) => storedSecretIn(uri) ?? []),
        timeoutSeconds: command.registration.timeoutSeconds,
        safeToRepeat: true,
        retryCondition: { retries: 2 },
        // The campaign has taken its result by then, and `sdm campaign resume` is the way.
        retry: false,
      };
      return goals(command.name).plan(goal(details, (invocation) => transform(command, task, invocation)));
    });
  return [[TRANSFORM_TASK, ruleOf(rule)]];
}

const storedSecretIn = (uri: string): string | undefined =>
  uri.startsWith(STORED_SECRET_PREFIX) ? uri.slice(STORED_SECRET_PREFIX.length) : undefined;

/** The hub keeps no secret with a task, so they are fetched as any goal's are. */
async function parametersOf(
  command: TransformCommand,
  task: Task,
  invocation: GoalInvocation,
): Promise<TransformParameters> {
  const { secrets, credentials, configuration } = invocation;
  const filled = new Map<string, string>();
  for (const { uri } of command.parameters.secrets) {
    const name = storedSecretIn(uri);
    const value = name === undefined ? await credentials.token() : secrets[name];
    if (value) filled.set(uri, value);
  }
  return parseParameters(command.parameters, { given: task.parameters, filled, configuration });
}

/** Pushes the change. Its pull request is the hub's to open, so that no slot waits for the forge's limits. */
async function transform(
  command: TransformCommand,
  task: Task,
  invocation: GoalInvocation,
): Promise<ExecuteGoalResult> {
  const { runtime, masker } = scopeOf(invocation);
  const { push, signal, progressLog, context, addressChannels, credentials, preferences, configuration } =
    invocation;
  const parameters = await parametersOf(command, task, invocation);
  const given = { context, addressChannels, credentials, preferences, configuration, parameters };
  const { id, remote, isArchived } = hubTarget(runtime.graphClient, push.repo, { signal });
  const target = {
    id: { ...id, branch: push.branch, sha: parameters["targets.sha"] || undefined },
    remote,
    isArchived,
  };

  let found: FoundChange | undefined;
  let mayPass = false;
  const outcome = await applyTransform(transformJob(command.registration, given), target, {
    ...{ mirrors: runtime.mirrors, signal, progressLog },
    onFound: (change) => (found = change),
    onFault: (error) => (mayPass = PASSING_FAULTS.includes(codeOf(error) ?? "")),
  });
  if (outcome.kind === "failed")
    throw mayPass ? new SdmError("unavailable", outcome.error) : new FinalFailure(outcome.error);

  const description = [outcome.kind, detailOf(outcome)].filter(Boolean).join(": ");
  progressLog.write("%s", description);
  for (let share = 1; ; share /= 2) {
    const data = maskedJson(reportOf(outcome, found, share), (text) => masker.text(text));
    if (data.length <= MAX_GOAL_DATA_LENGTH || share < 0.01) return { description, data };
  }
}

/** Its long parts are cut to this share of their limits. */
function reportOf(
  outcome: Exclude<TransformOutcome, { kind: "failed" }>,
  found: FoundChange | undefined,
  share: number,
): TransformReport {
  if (outcome.kind === "skipped") return { kind: "skipped", reason: outcome.reason, skippedFiles: [] };
  const { kind, branch, commit: sha } = outcome;
  const [maxFiles, maxDiff] = [MAX_FILES * share, MAX_DIFF_CHARACTERS * share];
  const skippedFiles = outcome.skippedFiles.slice(0, maxFiles);
  if (!found || !branch || !sha) return { kind, skippedFiles };
  const { title, body = title } = found.mode;
  const { files, diff } = kind === "changed" ? outcome : found;
  const pushed = {
    ...{ branch, sha, base: found.base, files: files.slice(0, maxFiles) },
    diff: diff.length > maxDiff ? diff.slice(0, diff.lastIndexOf("\n", maxDiff - 1) + 1) : diff,
    isCut: diff.length > maxDiff || files.length > maxFiles,
    proposal:
      title === undefined
        ? undefined
        : { title: title.slice(0, 1000), body: (body ?? "").slice(0, MAX_BODY_CHARACTERS * share) },
  };
  return { kind, pushed, skippedFiles };
}
