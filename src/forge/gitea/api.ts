import { setTimeout as pause } from "node:timers/promises";
import { messageOf, SdmError } from "../../support/errors.js";
import { commonCalls } from "../common/calls.js";
import { deleteHooks, hooksTo } from "../common/hooks.js";
import { isOwn, reposOfOwner } from "../common/repos.js";
import type { Variant } from "../common/variant.js";
import type { ForgeApi, Scope } from "../forge-api.js";
import { statusOf } from "../forge-fetch.js";
import { Rest, type RestConnection, segment } from "../rest.js";
import { EVENTS } from "../webhooks/events.js";

const MERGE_CHECK_WAITS_MS = [250, 500, 1_000, 2_000, 4_000];

const variant: Variant = {
  reposOf: reposOfOwner,
  topics: { field: "topics", maxCount: 25, maxLength: 35 },
  branchRefs: "/branches",
  tagRefs: "/tags",
  pullFilter: () => ({}),
  releaseFields: () => ({}),
  // Gitea sets no limit, but shows a description on one line.
  maxStatusLength: 255,

  // After either branch moves, Gitea looks for conflicts in the background, and only its words tell.
  async merge(repo, number, { sha, method }) {
    for (const waitMs of MERGE_CHECK_WAITS_MS) {
      try {
        return await repo.write("POST", `/pulls/${number}/merge`, { Do: method, head_commit_id: sha });
      } catch (error) {
        if (statusOf(error) !== 405 || !/try again later/i.test(messageOf(error))) throw error;
        await pause(waitMs);
      }
    }
    throw new SdmError(
      "conflict",
      `Gitea cannot merge #${number}: it has conflicts, or is still being checked for them.`,
    );
  },
};

export function giteaApi(connection: RestConnection, rest = new Rest(connection)): ForgeApi {
  async function placeOf({ owner, name }: Scope): Promise<Rest> {
    if (name !== undefined) return rest.repo({ owner, name });
    return rest.as({ owner }, (await isOwn(rest, owner)) ? "/user" : `/orgs/${segment(owner)}`);
  }

  return {
    ...commonCalls(connection, rest, variant),
    with: (options) => giteaApi(connection, rest.with(options)),

    // Gitea cannot change a webhook's secret. The new one comes first, so that no event falls in between.
    async ensureWebhook(target, { url, secret }) {
      const place = await placeOf(target);
      const old = await hooksTo(place, url);
      const config = { url, secret, content_type: "json" };
      await place.write("POST", "/hooks", { type: "gitea", active: true, events: EVENTS, config });
      await deleteHooks(place, old);
    },

    async deleteWebhook(target, url) {
      const place = await placeOf(target);
      await deleteHooks(place, await hooksTo(place, url));
    },
  };
}
