import type { GitCredentials } from "../../../git/types.js";
import type { SdmGoalEvent } from "../../goals/goal-invocation.js";
import type { FileJob } from "../../outputs/transfer.js";

/** What a machine tells `sdm job fetch`, which runs before the goal's containers. */
export interface FetchStep {
  url: string;
  credentials?: GitCredentials;
  ref?: string;
  goalEvent: SdmGoalEvent;
  files: FileJob;
}

/** What it tells `sdm job finish`, which runs if the goal's first container succeeds. */
export interface FinishStep {
  files: FileJob;
}

export const FETCH_CONTAINER = "sdm-fetch";
export const FINISH_CONTAINER = "sdm-finish";

/** Starts the line of the last step's log that holds the result. A termination message has room for 4 KiB. */
export const RESULT_PREFIX = "sdm-result ";
