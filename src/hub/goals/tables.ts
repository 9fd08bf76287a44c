import type { GoalProgress } from "../../protocol/frames.js";
import type { GoalPolicy, GoalState } from "../../protocol/goals/goal-states.js";
import type { Flag, Json } from "../store/columns.js";

export interface GoalSetRow {
  id: string;
  /** The version that planned it. */
  registrationId: string;
  /** The machine's name. */
  registration: string;
  version: string;
  configHash: string | null;
  repoId: string;
  triggerType: "push" | "tag" | "pull_request" | "task";
  triggerId: string;
  sha: string;
  branch: string | null;
  replan: number;
  replannedBy: string | null;
  name: string;
  error: string | null;
  /** Some goal of it has not ended. */
  pending: Flag;
  /** It has goals that a newer commit cancels, and none has yet. */
  supersedable: Flag;
  ts: number;
}

export interface GoalDefinition extends GoalPolicy {
  retryDelayMs: number;
  cancelWhenSuperseded: boolean;
  /** The one that it names. */
  lock: string | null;
  deploys: boolean;
  secrets: string[];
  approvalByAuthor: boolean;
  timeoutMs: number | null;
  descriptions: Partial<Record<GoalState, string>>;
}

export interface Provenance {
  action: "approve" | "pre-approve" | "deny" | "retry" | "rollback" | "cancel" | "finish";
  userId: string;
  ts: number;
}

export interface GoalRow extends Pick<
  GoalSetRow,
  "registrationId" | "registration" | "repoId" | "sha" | "branch"
> {
  id: string;
  goalSetId: string;
  uniqueName: string;
  name: string;
  environment: string | null;
  definition: Json<GoalDefinition>;
  /** The one that it names, or that of the environment that it deploys to. */
  lock: string | null;
  /** It is requested, but no connected machine could take it, so it holds no place in line for its lock. */
  stranded: Flag;
  /** Sorted, so that goals with the same needs can be asked for together. */
  labels: Json<string[]>;
  state: GoalState;
  heldBackBy: string | null;
  preApproved: Flag;
  failures: number;
  losses: number;
  description: string;
  phase: string | null;
  data: string | null;
  externalUrls: Json<NonNullable<GoalProgress["externalUrls"]>>;
  provenance: Json<Provenance[]>;
  /** A requested goal is not assigned before this time, which is also its place in line for a lock. */
  availableAt: number;
  /** When a goal that its code left `in_process` fails. */
  deadline: number | null;
  ts: number;
}

/** One run of a goal on one machine. */
export interface AttemptRow {
  /** The hash of its token, which only that machine is told. */
  id: string;
  goalId: string;
  number: number;
  registrationId: string;
  instance: string;
  startedAt: number;
  endedAt: number | null;
  /** Null once it has ended. */
  leaseUntil: number | null;
  /** Why its machine must stop it. It keeps its slot until the machine has, or is lost. */
  revoked: string | null;
  logBytes: number;
  logExpired: Flag;
}

export interface GoalTables {
  goalSet: GoalSetRow;
  /** Each rule's and test's result, by the id of its goal set. It is large and rarely read. */
  plan: { id: string; rules: Json<unknown> };
  goal: GoalRow;
  attempt: AttemptRow;
  logChunk: { attemptId: string; endOffset: number; data: Uint8Array };
}
