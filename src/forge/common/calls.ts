import { codeOf, SdmError } from "../../support/errors.js";
import { fitContext, fitLine } from "../fit-text.js";
import type { ForgeApi } from "../forge-api.js";
import { Rest, type RestConnection, segment } from "../rest.js";
import { issueCalls } from "./issues.js";
import { pullRequestCalls } from "./pull-requests.js";
import { releaseCalls } from "./releases.js";
import { ownLogin, repoCalls } from "./repos.js";
import type { Variant } from "./variant.js";

/** Someone waits for the answer. */
const CHECK_TIMEOUT_MS = 10_000;

export function commonCalls(
  connection: RestConnection,
  rest: Rest,
  variant: Variant,
): Omit<ForgeApi, "with" | "ensureWebhook" | "deleteWebhook"> {
  return {
    ...repoCalls(rest, variant),
    ...pullRequestCalls(rest, variant),
    ...issueCalls(rest),
    ...releaseCalls(rest, variant),

    async checkAccess() {
      await ownLogin(new Rest({ ...connection, timeoutMs: CHECK_TIMEOUT_MS })).catch((error: unknown) => {
        if (codeOf(error) !== "not-found") throw error;
        const { apiUrl, title } = connection;
        throw new SdmError(
          "invalid",
          `${apiUrl} does not answer as ${title}'s API does. Check that address.`,
        );
      });
    },

    // Gitea ignores the user name when the password is a token.
    gitCredentials: async ({ owner, name }) => ({
      username: "x-access-token",
      password: await connection.tokenFor({ owner, name }),
    }),

    setCommitStatus: async (repo, status, signal) =>
      (signal ? rest.with({ signal }) : rest).repo(repo).write("POST", `/statuses/${segment(status.sha)}`, {
        state: status.state,
        context: fitContext(status.context),
        description: fitLine(status.description, variant.maxStatusLength),
        target_url: status.targetUrl,
      }),
  };
}
