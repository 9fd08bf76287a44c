import { codeOf } from "../../support/errors.js";
import { repoPath } from "../addresses.js";
import { checkAccess } from "../check-access.js";
import { type ApiConnection, forgeFetch } from "../forge-fetch.js";
import type { ForgeApi } from "../forge.js";
import { fitContext, fitLine } from "../status-text.js";

// Gitea sets no limit, but shows a description on one line.
const MAX_DESCRIPTION_LENGTH = 255;

export function giteaApi(connection: ApiConnection): ForgeApi {
  const post = (path: string, body: object, signal?: AbortSignal): Promise<Response> =>
    forgeFetch(connection, `${connection.apiUrl}${path}`, {
      method: "POST",
      headers: { "content-type": "application/json", accept: "application/json", "user-agent": "open-sdm" },
      body: JSON.stringify(body),
      signal,
    });

  return {
    checkAccess: () => checkAccess(connection),

    // Gitea ignores the user name when the password is a token.
    gitCredentials: async () => ({ username: "x-access-token", password: connection.token }),

    async ensurePullRequest(repo, draft) {
      await post(`/repos/${repoPath(repo)}/pulls`, draft).catch((error: unknown) => {
        if (codeOf(error) !== "conflict") throw error;
      });
    },

    async setCommitStatus(repo, status, signal) {
      const body = {
        state: status.state,
        context: fitContext(status.context),
        description: fitLine(status.description, MAX_DESCRIPTION_LENGTH),
        target_url: status.targetUrl,
      };
      await post(`/repos/${repoPath(repo)}/statuses/${encodeURIComponent(status.sha)}`, body, signal);
    },
  };
}
