import type { GraphClient } from "../../client/graph-client.js";
import { ApproveForkDocument, WaitingForksDocument } from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { colors, plain, print } from "../print/output.js";
import type { HubOptions } from "../remote/find-hub.js";
import type { Target } from "../remote/target.js";

export interface WaitingFork {
  id: string;
  repo: string;
  number: number;
  sha: string;
  author?: string;
}

export async function waitingForks(graph: GraphClient, target?: Target): Promise<WaitingFork[]> {
  const { forksAwaitingApproval } = await graph.request(WaitingForksDocument, { repoIds: target?.repoIds });
  return forksAwaitingApproval
    .filter(({ head }) => head.sha.startsWith(target?.revision?.toLowerCase() ?? ""))
    .filter(({ number }) => number === (target?.pullRequest ?? number))
    .map(({ id, repo, number, head, author }) => ({
      id,
      repo: `${repo?.owner}/${repo?.name}`,
      number,
      sha: head.sha,
      author: author?.login ?? undefined,
    }));
}

export const forkLine = ({ repo, number, sha, author = "a stranger" }: WaitingFork): string =>
  `${colors.yellow("?")} ${plain(`${repo}#${number} by ${author} is from a fork, and waits for: sdm approve ${repo}@${sha}`)}`;

/** False if none waits there. `typed` is the target as it was given. */
export async function approveForks(
  graph: GraphClient,
  target: Target,
  typed: string,
  { json }: HubOptions,
): Promise<boolean> {
  const forks = await waitingForks(graph, target);
  if (forks.length === 0) return false;
  // Its author can make a second commit whose id starts like the one that was read.
  if (!forks.every(({ sha }) => typed.toLowerCase().endsWith(`@${sha}`))) {
    const advice = "Name the goal to approve, or give the full id of a fork's commit that you have read.";
    throw new SdmError("usage", [advice, ...forks.map(forkLine)].join("\n"));
  }
  for (const { id, repo, number, sha } of forks) {
    await graph.request(ApproveForkDocument, { id, sha });
    print(plain(`Approved ${repo}#${number} at ${sha.slice(0, 7)}. Its goals are being planned.`));
  }
  if (json) printJson({ forks });
  return true;
}
