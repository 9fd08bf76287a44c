import { addressesUnder } from "../addresses.js";
import type { Forge, ForgeSettings } from "../forge.js";
import { gitHubApi } from "./api.js";
import { readGitHubWebhook } from "./webhook.js";

const PUBLIC_SITE = "https://github.com";
const PUBLIC_API = "https://api.github.com";

/** `url` is the API's base: `https://HOST/api/v3` for GitHub Enterprise Server. */
export function gitHubForge({ url = PUBLIC_API, token, timeoutMs }: ForgeSettings): Forge {
  const isPublic = url === PUBLIC_API || url === PUBLIC_SITE;
  const apiUrl = isPublic ? PUBLIC_API : url;
  const tokenSetting = "GITHUB_TOKEN";
  return {
    kind: "github",
    providerType: isPublic ? "github_com" : "ghe",
    ...addressesUnder(isPublic ? PUBLIC_SITE : url.replace(/\/api\/v3$/, ""), "pull"),
    apiUrl,
    api: token
      ? gitHubApi({
          title: "GitHub",
          apiUrl,
          tokenFor: async () => token,
          tokenSetting,
          timeoutMs,
          headers: { "x-github-api-version": "2022-11-28" },
          fullPage: { per_page: "100" },
        })
      : undefined,
    writeLimits: [
      { writes: 80, perMs: 60_000 },
      { writes: 500, perMs: 3_600_000 },
    ],
    settingsHint: tokenSetting,
    readWebhook: readGitHubWebhook,
  };
}
