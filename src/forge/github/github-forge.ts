import { addressesUnder } from "../addresses.js";
import type { Forge, ForgeKind, ForgeSettings } from "../forge.js";
import { gitHubApi } from "./api.js";
import { gitHubAppApi } from "./app-api.js";
import { readGitHubWebhook } from "./webhook.js";

const PUBLIC_SITE = "https://github.com";
const PUBLIC_API = "https://api.github.com";
const API_VERSION = "2022-11-28";

const variables = { url: "SDM_GITHUB_URL", token: "GITHUB_TOKEN" };

/** `url` is the API's base: `https://HOST/api/v3` for GitHub Enterprise Server. */
export function gitHubForge({
  url = PUBLIC_API,
  token,
  app,
  source = variables.token,
  timeoutMs,
}: ForgeSettings): Forge {
  const isPublic = url === PUBLIC_API || url === PUBLIC_SITE;
  const apiUrl = isPublic ? PUBLIC_API : url;
  const connection = {
    title: "GitHub",
    apiUrl,
    tokenSetting: source,
    timeoutMs,
    headers: { "x-github-api-version": API_VERSION },
    fullPage: { per_page: "100" },
  };
  const withToken = token ? gitHubApi({ ...connection, tokenFor: async () => token }) : undefined;
  return {
    kind: gitHub.kind,
    providerType: isPublic ? "github_com" : "ghe",
    ...addressesUnder(isPublic ? PUBLIC_SITE : url.replace(/\/api\/v3$/, ""), "pull"),
    apiUrl,
    api: app ? gitHubAppApi(connection, app) : withToken,
    // GitHub's limits on creating content.
    writeLimits: [
      { writes: 80, perMs: 60_000 },
      { writes: 500, perMs: 3_600_000 },
    ],
    settingsHint: variables.token,
    readWebhook: readGitHubWebhook,
  };
}

export const gitHub: ForgeKind = {
  kind: "github",
  exampleUrl: "https://github.example.com/api/v3",
  variables,
  hasApps: true,
  create: gitHubForge,
};
