import { commonCalls } from "../common/calls.js";
import { deleteHooks, hooksTo } from "../common/hooks.js";
import { reposOfOwner } from "../common/repos.js";
import type { Variant } from "../common/variant.js";
import type { ForgeApi, Scope } from "../forge-api.js";
import { Rest, type RestConnection, segment } from "../rest.js";
import { EVENTS } from "../webhooks/events.js";

export const variant: Variant = {
  reposOf: reposOfOwner,
  topics: { field: "names", maxCount: 20, maxLength: 50 },
  branchRefs: "/git/refs/heads",
  tagRefs: "/git/ref/tags",
  pullFilter: ({ owner }, { head, base }) => ({ head: `${owner}:${head}`, base }),
  merge: (repo, number, { sha, method }) =>
    repo.write("PUT", `/pulls/${number}/merge`, { sha, merge_method: method }),
  // Left out, it would be "true", even for a fix to an old version. "legacy" goes by version and date.
  releaseFields: ({ prerelease, makeLatest }) => ({
    make_latest: String(!prerelease && (makeLatest ?? "legacy")),
  }),
  maxStatusLength: 140,
};

export function gitHubApi(connection: RestConnection, rest = new Rest(connection)): ForgeApi {
  const placeOf = ({ owner, name }: Scope): Rest =>
    name === undefined ? rest.as({ owner }, `/orgs/${segment(owner)}`) : rest.repo({ owner, name });

  return {
    ...commonCalls(connection, rest, variant),
    with: (options) => gitHubApi(connection, rest.with(options)),

    async ensureWebhook(target, { url, secret }) {
      const place = placeOf(target);
      const [id] = await hooksTo(place, url);
      const hook = { active: true, events: EVENTS, config: { url, secret, content_type: "json" } };
      if (id === undefined) await place.write("POST", "/hooks", { name: "web", ...hook });
      else await place.write("PATCH", `/hooks/${id}`, hook);
    },

    deleteWebhook: async (target, url) => deleteHooks(placeOf(target), await hooksTo(placeOf(target), url)),
  };
}
