export const buildStatuses = [
  "queued",
  "pending",
  "started",
  "passed",
  "failed",
  "broken",
  "error",
  "canceled",
  "skipped",
] as const;

export type BuildStatus = (typeof buildStatuses)[number];

const FINISHED = buildStatuses.indexOf("passed");

/** How far a build has got. Every way to finish is equally far. */
export const stageOf = (status: BuildStatus): number => Math.min(buildStatuses.indexOf(status), FINISHED);

export const hasFinished = (status: BuildStatus): boolean => stageOf(status) === FINISHED;

/** What a CI tool says of one run. */
export interface BuildFacts {
  sha: string;
  provider: string;
  /** The job or workflow. */
  name: string;
  /** The tool's id for the run. */
  buildId: string;
  number?: number;
  attempt: number;
  status: BuildStatus;
  buildUrl?: string;
  branch?: string;
  startedAt?: string;
  finishedAt?: string;
}
