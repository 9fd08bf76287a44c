import type { Push, PullRequest, Tag } from "../triggers/trigger.js";
import type { TriggerContext } from "../triggers/invocation.js";
import type { Goal } from "./goal.js";

export const SdmGoalState = {
  planned: "planned",
  waiting_for_pre_approval: "waiting_for_pre_approval",
  pre_approved: "pre_approved",
  requested: "requested",
  in_process: "in_process",
  waiting_for_approval: "waiting_for_approval",
  approved: "approved",
  success: "success",
  failure: "failure",
  stopped: "stopped",
  skipped: "skipped",
  canceled: "canceled",
} as const;

export type SdmGoalState = keyof typeof SdmGoalState;

export interface ExternalUrl {
  label?: string;
  url: string;
}

/** A planned goal, as the hub has it. */
export interface SdmGoalEvent {
  id: string;
  name: string;
  uniqueName: string;
  environment?: string;
  state: SdmGoalState;
  description: string;
  phase?: string;
  data?: string;
  /** Its log's page in the web app. */
  url: string;
  externalUrls: ExternalUrl[];
  approval?: { userId: string; ts: number };
  preApproval?: { userId: string; ts: number };
  goalSetId: string;
  /** The name of its set. */
  goalSet: string;
  sha: string;
  /** Empty for a tag. */
  branch: string;
  repo: { owner: string; name: string; providerId: string };
  push: Push;
  tag?: Tag;
  pullRequest?: PullRequest;
}

/** A goal's log, as `sdm logs` shows it. */
export interface ProgressLog {
  /** Adds a line. Further arguments fill `%s` and the like, as in `console.log`. */
  write(message: string, ...values: unknown[]): void;
  /** Resolves when the hub has what was written. Nothing needs this: a log is sent whole by itself. */
  flush(): Promise<void>;
  /** The same as `flush`. The log closes when its goal ends. */
  close(): Promise<void>;
  /** Its page in the web app. */
  readonly url: string;
}

export interface GoalProgress {
  /** Shown on the goal's status. */
  description?: string;
  phase?: string;
  externalUrls?: ExternalUrl[];
  /** Up to 256 KiB, which listeners and queries can read. */
  data?: string;
}

export interface ExecuteGoalResult extends GoalProgress {
  /** Anything but 0 fails the goal. */
  code?: number;
  /** Goes to the log, and describes a failure that has no `description`. */
  message?: string;
  /** Overrides `code`. With `in_process` the goal stays open and frees its slot, until `finishGoal`. */
  state?: "success" | "failure" | "stopped" | "canceled" | "skipped" | "waiting_for_approval" | "in_process";
}

export interface GoalInvocation extends TriggerContext {
  goal: Goal;
  goalEvent: SdmGoalEvent;
  /** Counts from 1. */
  attempt: number;
  progressLog: ProgressLog;
  /** The values of the secrets that the goal declares. Its processes get them as environment variables. */
  secrets: Readonly<Record<string, string>>;
  /** Aborts when the goal is canceled, times out or ends, or its machine stops. */
  signal: AbortSignal;
  reportProgress(this: void, progress: GoalProgress): void;
}

/** A goal's code. Returning nothing is a success, and throwing is a failure. */
export type ExecuteGoal = (
  invocation: GoalInvocation,
) => Promise<ExecuteGoalResult | void> | ExecuteGoalResult | void;
