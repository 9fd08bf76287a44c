import * as z from "zod";
import type { FileDetails } from "../outputs/file-details.js";
import { fileDetailsShape } from "../outputs/file-details-schema.js";
import { aFunction, parseSettings } from "../parse-settings.js";
import type { Push } from "../triggers/trigger.js";
import type { GoalInvocation } from "./goal-invocation.js";

/** What a goal's status says in each state, in place of the usual words. */
export interface GoalDescriptions {
  planned?: string;
  waitingForPreApproval?: string;
  requested?: string;
  inProcess?: string;
  waitingForApproval?: string;
  completed?: string;
  failed?: string;
  stopped?: string;
  skipped?: string;
  canceled?: string;
}

/** Is asked until it holds, before the goal's own code runs. */
export interface GoalPreCondition {
  condition(invocation: GoalInvocation): boolean | Promise<boolean>;
  /** How often it is asked again. Default 1000. */
  retries?: number;
  /** The pause between two tries. Default 1. */
  timeoutSeconds?: number;
  timeoutMillis?: number;
}

/** A name, or a function that makes one for each push, such as a preview environment's. */
export type NameForPush = string | ((push: Push) => string);

export interface GoalDetails extends FileDetails {
  displayName?: string;
  /** Names its status, log and history. By default `displayName`, with hyphens for spaces and underscores. */
  uniqueName?: string;
  /** Such as `testing` or `production`. A newer push never cancels a `production` goal by itself. */
  environment?: NameForPush;
  /** Its success makes its commit the live one in its environment. Deploys to one environment take turns. */
  deploys?: boolean;
  /** Goals with the same lock run one at a time, in any repository, and never an older commit after a newer. */
  lock?: NameForPush;
  /** Only a machine that has all these labels runs it. */
  labels?: readonly string[];
  /** The names of the secrets that it gets as environment variables. */
  secrets?: readonly string[];
  /** Whether its processes are kept from the machine's files. Default: the configuration's `sandbox`. */
  sandbox?: boolean;
  /** False forbids approval by a key named after the commit's author, committer or pusher. */
  approvalByAuthor?: boolean;
  /** Has no effect: every goal has its own working copy and processes. */
  isolate?: boolean;
  /** After it has run, it waits for a person before it counts as a success. */
  approval?: boolean;
  /** It waits for a person before it runs. */
  preApproval?: boolean;
  /** Whether a person may run it again after it failed. Default true. */
  retry?: boolean;
  /** Runs it again after a failure, first after `minTimeout` ms (default 1000), which then doubles. */
  retryCondition?: { retries: number; minTimeout?: number };
  /** Whether it may start again when its machine is lost halfway. Default false. */
  safeToRepeat?: boolean;
  /** Default 3600. */
  timeoutSeconds?: number;
  /** Environment variables for its processes. */
  env?: Record<string, string | undefined>;
  descriptions?: GoalDescriptions;
  preCondition?: GoalPreCondition;
}

/** The state that each description is for. */
export const describedStates = {
  planned: "planned",
  waitingForPreApproval: "waiting_for_pre_approval",
  requested: "requested",
  inProcess: "in_process",
  waitingForApproval: "waiting_for_approval",
  completed: "success",
  failed: "failure",
  stopped: "stopped",
  skipped: "skipped",
  canceled: "canceled",
} as const satisfies Record<keyof GoalDescriptions, string>;

export const DEFAULT_TIMEOUT_SECONDS = 3600;
/** Node's timers end at 24.8 days. */
const MAX_SECONDS = 24 * 24 * 3600;

const name = z
  .string()
  .max(100)
  .regex(/^(?!\s)\P{Cc}+(?<!\s)$/u, "must be one line of text, with no space at either end");
const nameForPush = z.union([name, aFunction()], "must be one line of text, or a function");
const seconds = z.number().positive().max(MAX_SECONDS);
const millis = z
  .int()
  .min(0)
  .max(MAX_SECONDS * 1000);

// Strict, because a goal whose `preApproval` is misspelt would deploy unasked.
const goalDetails = z
  .strictObject({
    displayName: name,
    uniqueName: name,
    environment: nameForPush,
    deploys: z.boolean(),
    lock: nameForPush,
    labels: z.array(name).max(20),
    secrets: z
      .array(z.string().regex(/^[A-Za-z_]\w{0,99}$/, "must be the name of an environment variable"))
      .max(100),
    sandbox: z.boolean(),
    approvalByAuthor: z.boolean(),
    isolate: z.boolean(),
    ...fileDetailsShape,
    approval: z.boolean(),
    preApproval: z.boolean(),
    retry: z.boolean(),
    retryCondition: z.strictObject({ retries: z.int().min(0).max(100), minTimeout: millis.optional() }),
    safeToRepeat: z.boolean(),
    timeoutSeconds: seconds,
    env: z.record(z.string().regex(/^[^=\0]+$/), z.string().optional()),
    descriptions: z.partialRecord(z.enum(Object.keys(describedStates)), z.string().max(500).optional()),
    preCondition: z.strictObject({
      condition: aFunction(),
      retries: z.int().min(0).optional(),
      timeoutSeconds: seconds.optional(),
      timeoutMillis: millis.optional(),
    }),
  })
  .partial();

export function checkDetails(details: GoalDetails): void {
  const label = details?.uniqueName ?? details?.displayName;
  parseSettings(
    goalDetails,
    details,
    typeof label === "string" ? `Goal ${JSON.stringify(label.slice(0, 100))}` : "A goal",
  );
}
