import type { RefEvent } from "../../protocol/forge-events.js";
import type { Hub } from "../hub.js";
import { PLAIN_GIT } from "../repos/addresses.js";
import { recordRepo } from "../repos/record-repo.js";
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
