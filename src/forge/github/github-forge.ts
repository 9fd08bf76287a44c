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
    api: token ? gitHubApi({ title: "GitHub", apiUrl, token, tokenSetting, timeoutMs }) : undefined,
    settingsHint: tokenSetting,
    readWebhook: readGitHubWebhook,
  };
}
