import type { GitPerson } from "../../git/types.js";
import type { Trigger } from "../../machine/planning/index.js";
import type { PullRequestEvent } from "../../protocol/forge-events.js";
import type { LocalPush } from "./local-push.js";

/** What a machine would get from a hub for this push. */
export function localTrigger({ event, pullRequest }: LocalPush): Trigger {
  const { repo, refType, name, before, head, commits } = event;
  const { forgeId: cloneUrl, owner, defaultBranch, isPrivate } = repo;
  const accountOf = ({ name, email }: GitPerson) => ({
    name,
    emails: [{ address: email }],
    person: { chatId: { screenName: email.toLowerCase() } },
  });
  const { sha, message, timestamp, author, committer } = head;
  return {
    push: {
      id: "local",
      branch: refType === "tag" ? "" : name,
      timestamp: new Date().toISOString(),
      before: before && !pullRequest ? { sha: before } : undefined,
      after: { sha, message, timestamp, author: accountOf(author), committer: accountOf(committer) },
      commits: pullRequest ? [] : commits.map(({ sha, message }) => ({ sha, message })),
      repo: {
        id: "local",
        owner,
        name: repo.name,
        defaultBranch,
        isPrivate,
        providerId: "git",
        cloneUrl,
        channels: [],
      },
    },
    tag: refType === "tag" ? { name } : undefined,
    pullRequest: pullRequest && pullRequestOf(pullRequest),
  };
}

const pullRequestOf = ({
  number,
  title,
  draft,
  fromFork,
  head,
  base,
}: PullRequestEvent): Trigger["pullRequest"] => ({
  ...{ number, title, body: "", draft, fromFork },
  ...{ branchName: head.branch, baseBranchName: base.branch, base: { sha: base.sha } },
});
