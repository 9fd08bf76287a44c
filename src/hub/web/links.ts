import { pagePaths } from "../../protocol/pages.js";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";

type Site = Pick<Hub, "publicUrl">;

/** The page of a push, a tag, a pull request or any other trigger, with one of its goals open. */
export const pushUrl = (hub: Site, triggerId: string, goalId?: string): string =>
  hub.publicUrl + pagePaths.push(triggerId, goalId);

export const logUrl = (hub: Site, goalId: string, attempt?: number): string =>
  hub.publicUrl + pagePaths.log(goalId, attempt);

export const repoUrl = (hub: Site, repoId: string): string => hub.publicUrl + pagePaths.repo(repoId);

export const campaignUrl = (hub: Site, id: string): string => hub.publicUrl + pagePaths.campaign(id);

export function parsePublicUrl(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url.origin;
  throw new SdmError(
    "config",
    "The public URL (--public-url or SDM_PUBLIC_URL) must be an http or https address with nothing " +
      "after its host and port, such as https://sdm.example.com.",
  );
}

export const webhookUrlOf = (hub: Site, connectionId: string): string =>
  `${hub.publicUrl}/webhooks/${connectionId}`;
