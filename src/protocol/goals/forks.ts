/**
 * The branch that a pull request's goals are on. A stranger names a fork's branch, and may name it `main`,
 * so that name decides nothing.
 */
export const branchOfPullRequest = (pull: {
  fromFork: boolean | number;
  number: number;
  branchName: string;
}): string => (pull.fromFork ? `pull/${pull.number}` : pull.branchName);

interface Needs {
  /** It runs in a container or a sandbox. */
  confined: boolean;
  secrets?: readonly string[];
  lock?: unknown;
  deploys?: boolean;
}

/** Why a goal may not run for a pull request from a fork. */
export function barredForFork({ confined, secrets = [], lock, deploys }: Needs): string | undefined {
  const reasons = [
    deploys && "it deploys",
    lock && "it takes a lock",
    secrets.length > 0 && "it needs secrets",
    !confined && "it runs in neither a container nor a sandbox",
  ];
  const reason = reasons.find((one) => typeof one === "string");
  return reason && `Skipped for a fork: ${reason}`;
}
