import type { GraphClient } from "../../client/graph-client.js";
import { ApproveForkDocument, WaitingForksDocument } from "../../protocol/generated/cli.js";
import { SdmError } from "../../support/errors.js";
import { colors, plain, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { findRepos, parseTarget, type Target } from "../remote/target.js";

export interface WaitingFork {
  id: string;
  repo: string;
  number: number;
  sha: string;
  author?: string;
}

export async function waitingForks(graph: GraphClient, target?: Target): Promise<WaitingFork[]> {
  const repoIds = target && (await findRepos(graph, target)).map(({ id }) => id);
  const { forksAwaitingApproval } = await graph.request(WaitingForksDocument, { repoIds });
  return forksAwaitingApproval
    .filter(({ head }) => head.sha.startsWith(target?.revision?.toLowerCase() ?? ""))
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

export async function approveFork(text: string, options: HubOptions): Promise<void> {
  const target = parseTarget(text);
  // Its author can make a second commit whose id starts like the one that was read.
  if (!/^[0-9a-f]{40,64}$/i.test(target.revision ?? "")) {
    throw new SdmError(
      "usage",
      "Name the goal to approve. For a pull request from a fork, give its commit's full id, as sdm status shows it.",
    );
  }
  const { graph } = findHub(options);
  const forks = await waitingForks(graph, target);
  if (forks.length === 0) {
    throw new SdmError(
      "not-found",
      "No pull request from a fork waits at that commit: sdm status shows which do. To approve a goal, name it.",
    );
  }
  for (const { id, repo, number, sha } of forks) {
    await graph.request(ApproveForkDocument, { id, sha });
    print(plain(`Approved ${repo}#${number} at ${sha.slice(0, 7)}. Its goals are being planned.`));
  }
}
