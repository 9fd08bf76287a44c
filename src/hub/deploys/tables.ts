import type { Flag } from "../store/columns.js";

/** A lock that is held. */
export interface LockRow {
  /** Its name. */
  id: string;
  goalId: string;
  /** Null once the goal's code has returned and left it `in_process`. */
  attemptId: string | null;
  /** The attempt's lease ran out, so its work may still be going on. */
  lost: Flag;
  /** Its goal is safe to repeat, so another attempt of it need not wait for a lost one. */
  retakable: Flag;
  since: number;
}

/** A change of what is live in one environment of one repository. */
export interface DeploymentRow {
  id: string;
  repoId: string;
  environment: string;
  /** Null when it was undeployed. */
  sha: string | null;
  previousSha: string | null;
  branch: string | null;
  goalId: string | null;
  /** The machine's name. */
  registration: string;
  /** The latest of its environment, unless that is an undeployment. */
  live: Flag;
  ts: number;
}

export interface DeployTables {
  lock: LockRow;
  deployment: DeploymentRow;
}
