/** Where one repository stands in a campaign, in the order in which they are shown. */
export const partStates = [
  "waiting",
  "running",
  "branch",
  "pull_request",
  "issue",
  "merged",
  "live",
  "failed",
  "closed",
  "skipped",
  "unchanged",
] as const;

export type PartState = (typeof partStates)[number];
export type CampaignState = "running" | "halted" | "done" | "closing" | "closed";
/** `none` is the answer when nothing builds the commit. */
export type Checks = "pending" | "passed" | "failed" | "timeout" | "none";

export const isRedCheck = (checks: Checks | null): boolean => checks === "failed" || checks === "timeout";

export const checkWords: Record<Checks, string> = {
  pending: "checks pending",
  passed: "checks passed",
  failed: "checks failed",
  timeout: "checks timed out",
  none: "no checks",
};

export interface StateCount {
  state: PartState;
  checks: Checks | null;
  count: number;
}

export const countOf = (counts: readonly StateCount[], test: (one: StateCount) => boolean): number =>
  counts.reduce((sum, one) => sum + (test(one) ? one.count : 0), 0);

/** Such as `3 pull requests (1 red), 20 merged`. */
export function describeCounts(counts: readonly StateCount[]): string {
  const plurals: Partial<Record<PartState, string>> = {
    branch: "branches",
    pull_request: "pull requests",
    issue: "issues",
  };
  return partStates
    .flatMap((state) => {
      const all = countOf(counts, (one) => one.state === state);
      const red = countOf(counts, (one) => one.state === state && isRedCheck(one.checks));
      const noun = (all > 1 && plurals[state]) || state.replace("_", " ");
      return all === 0 ? [] : `${all} ${noun}${red > 0 && state !== "issue" ? ` (${red} red)` : ""}`;
    })
    .join(", ");
}
