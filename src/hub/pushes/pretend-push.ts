import type { CommitFacts, PullRequestEvent, RefEvent } from "../../protocol/forge-events.js";
import type { Hub } from "../hub.js";
import { recordPullRequest } from "../issues/record-issue.js";
import { Accounts } from "../repos/accounts.js";
import { PLAIN_GIT } from "../repos/addresses.js";
import { recordRepo } from "../repos/record-repo.js";
import { newId } from "../store/columns.js";
import { recordCommits } from "./commits.js";
import { addPush, saveRef } from "./record-push.js";

/** Has a throwaway hub take a push that never happened, to a repository that it does not watch. Returns its id. */
export function pretendPush(hub: Hub, event: RefEvent): Promise<string> {
  return hub.store.write(async (tx) => {
    const repo = await recordRepo(hub, tx, PLAIN_GIT, event.repo);
    const pushId = await addPush(tx, repo, event, { madeUp: true });
    const { refType, name, after: sha } = event;
    await saveRef(tx, { repoId: repo.id, refType, name, sha, pushId, guessed: 0 });
    return pushId;
  });
}

/** The same for a pull request, whose branch gets no push. */
export function pretendPullRequest(hub: Hub, event: PullRequestEvent, head: CommitFacts): Promise<string> {
  return hub.store.write(async (tx) => {
    const repo = await recordRepo(hub, tx, PLAIN_GIT, event.repo);
    const accounts = new Accounts(repo.connectionId);
    await recordCommits(tx, accounts, {
      repoId: repo.id,
      head: head.sha,
      described: [head],
      seenWith: newId(),
    });
    await accounts.save(tx);
    return (await recordPullRequest(hub, tx, repo, event)) ?? "";
  });
}
