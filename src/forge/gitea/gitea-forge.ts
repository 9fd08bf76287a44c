import { addressesUnder } from "../addresses.js";
import type { Forge, ForgeKind, ForgeSettings } from "../forge.js";
import { giteaApi } from "./api.js";
import { readGiteaWebhook } from "./webhook.js";

const variables = { url: "SDM_GITEA_URL", token: "GITEA_TOKEN" };

/** `url` is the site's address, with or without `/api/v1`. */
export function giteaForge({ url, token, source = variables.token, timeoutMs }: ForgeSettings): Forge {
  const site = url?.replace(/\/api\/v1$/, "");
  const apiUrl = site && `${site}/api/v1`;
  const connection = { title: "Gitea", tokenSetting: source, timeoutMs, fullPage: { limit: "50" } };
  return {
    kind: gitea.kind,
    providerType: "gitea",
    ...addressesUnder(site, "pulls"),
    apiUrl,
    api: apiUrl && token ? giteaApi({ ...connection, apiUrl, tokenFor: async () => token }) : undefined,
    writeLimits: [],
    settingsHint: `${variables.url} and ${variables.token}`,
    readWebhook: readGiteaWebhook,
  };
}

export const gitea: ForgeKind = {
  kind: "gitea",
  exampleUrl: "https://gitea.example.com",
  variables,
  create: giteaForge,
};
