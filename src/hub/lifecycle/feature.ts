import { placesLinkedTo } from "../chat/channels.js";
import { postMessage } from "../chat/messages.js";
import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import { lanesWith } from "../outbox/lanes.js";
import { findRow } from "../store/rows.js";
import { issueCard, pullRequestCard } from "./discussion-cards.js";
import type { Subject } from "./note-change.js";
import { pushCard } from "./push-card.js";

const cards = { push: pushCard, pull_request: pullRequestCard, issue: issueCard };

export const lifecycleFeature = (hub: Hub): Feature => ({
  couriers: [
    {
      lanes: () => lanesWith(hub.store.db, "lifecycle"),
      inOrder: true,
      senders: { lifecycle: (subject) => refresh(hub, subject) },
    },
  ],
});

/** Posts or rewrites the subject's one message in each channel of its repository. */
async function refresh(hub: Hub, { type, id, repoId }: Subject): Promise<void> {
  const repo = await findRow(hub.store.db, "repo", repoId);
  const card = repo && (await cards[type](hub, repo, id));
  if (!card) return;
  const { actions, ...body } = card;
  await hub.store.write(async (tx) => {
    for (const place of await placesLinkedTo(tx.db, repoId))
      await postMessage(hub, tx, { place, body, actions, key: `lifecycle/${id}` });
  });
}
