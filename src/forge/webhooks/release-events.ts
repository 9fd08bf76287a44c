import * as z from "zod";
import { releaseActions, type ForgeEvent } from "../../protocol/forge-events.js";
import {
  flag,
  forgeId,
  link,
  parseBody,
  person,
  repository,
  text,
  toPerson,
  toRepo,
  toTime,
} from "./fields.js";

const releaseBody = z.object({
  repository,
  action: text,
  release: z.object({
    id: forgeId,
    // A draft may have no tag yet.
    tag_name: z.string().max(1024),
    name: text,
    body: text,
    html_url: link,
    draft: flag,
    prerelease: flag,
    author: person,
    created_at: text,
    published_at: text,
  }),
});

export function releaseEvents(payload: unknown): ForgeEvent[] {
  const { repository: repo, action, release } = parseBody(releaseBody, "release", payload);
  return [
    {
      kind: "release",
      repo: toRepo(repo),
      action: releaseActions.find((known) => known === action) ?? "edited",
      forgeId: String(release.id),
      tagName: release.tag_name,
      name: release.name || release.tag_name,
      body: release.body ?? null,
      url: release.html_url ?? null,
      draft: release.draft ?? false,
      prerelease: release.prerelease ?? false,
      author: toPerson(release.author),
      timestamp: toTime(release.published_at) ?? toTime(release.created_at) ?? new Date().toISOString(),
    },
  ];
}
