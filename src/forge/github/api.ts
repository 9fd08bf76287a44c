import type { Octokit } from "@octokit/rest";
import { SdmError } from "../../support/errors.js";
import { checkAccess } from "../check-access.js";
import { type ApiConnection, forgeFetch } from "../forge-fetch.js";
import type { ForgeApi } from "../forge.js";
import { fitContext, fitLine } from "../status-text.js";

const API_VERSION = "2022-11-28";
const MAX_DESCRIPTION_LENGTH = 140;

async function createOctokit(connection: ApiConnection): Promise<Octokit> {
  const { Octokit } = await import("@octokit/rest");
  const ignore = (): void => {};
  const octokit = new Octokit({
    baseUrl: connection.apiUrl,
    userAgent: "open-sdm",
    // Failures are thrown, and it is for the caller to log them.
    log: { debug: ignore, info: ignore, warn: ignore, error: ignore },
    request: { fetch: (url: string, init: RequestInit) => forgeFetch(connection, url, init) },
  });
  octokit.hook.before("request", ({ headers }) => {
    headers["x-github-api-version"] = API_VERSION;
  });
  octokit.hook.error("request", (error) => {
    throw error.cause instanceof SdmError ? error.cause : error;
  });
  return octokit;
}

export function gitHubApi(connection: ApiConnection): ForgeApi {
  let loading: Promise<Octokit> | undefined;
  const client = (): Promise<Octokit> => (loading ??= createOctokit(connection));

  return {
    checkAccess: () => checkAccess(connection),

    gitCredentials: async () => ({ username: "x-access-token", password: connection.token }),

    async ensurePullRequest({ owner, name: repo }, { title, body, head, base }) {
      const { pulls } = (await client()).rest;
      const open = await pulls.list({ owner, repo, state: "open", head: `${owner}:${head}`, base });
      if (open.data.length === 0) await pulls.create({ owner, repo, title, body, head, base });
    },

    async setCommitStatus(repo, status, signal) {
      const octokit = await client();
      await octokit.rest.repos.createCommitStatus({
        owner: repo.owner,
        repo: repo.name,
        sha: status.sha,
        state: status.state,
        context: fitContext(status.context),
        description: fitLine(status.description, MAX_DESCRIPTION_LENGTH),
        target_url: status.targetUrl,
        request: { signal },
      });
    },
  };
}
