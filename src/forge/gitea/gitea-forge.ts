import { addressesUnder } from "../addresses.js";
import type { Forge, ForgeSettings } from "../forge.js";
import { giteaApi } from "./api.js";
import { readGiteaWebhook } from "./webhook.js";

/** `url` is the site's address, with or without `/api/v1`. */
export function giteaForge({ url, token, timeoutMs }: ForgeSettings): Forge {
  const site = url?.replace(/\/api\/v1$/, "");
  const apiUrl = site && `${site}/api/v1`;
  const tokenSetting = "GITEA_TOKEN";
  return {
    kind: "gitea",
    providerType: "gitea",
    ...addressesUnder(site, "pulls"),
    apiUrl,
    api:
      apiUrl && token
        ? giteaApi({
            title: "Gitea",
            apiUrl,
            tokenFor: async () => token,
            tokenSetting,
            timeoutMs,
            fullPage: { limit: "50" },
          })
        : undefined,
    writeLimits: [],
    settingsHint: `SDM_GITEA_URL and ${tokenSetting}`,
    readWebhook: readGiteaWebhook,
  };
}
