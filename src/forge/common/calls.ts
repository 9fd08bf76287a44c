import { codeOf } from "../../support/errors.js";
import { fitContext, fitLine } from "../fit-text.js";
import type { ForgeApi } from "../forge-api.js";
import { notTheApi, Rest, type RestConnection, segment } from "../rest.js";
import { issueCalls } from "./issues.js";
import { pullRequestCalls } from "./pull-requests.js";
import { releaseCalls } from "./releases.js";
import { ownLogin, repoCalls } from "./repos.js";
import type { Variant } from "./variant.js";

/** Someone waits for the answer. */
const CHECK_TIMEOUT_MS = 10_000;

export const checkWith = <T>(connection: RestConnection, ask: (rest: Rest) => Promise<T>): Promise<T> =>
  ask(new Rest({ ...connection, timeoutMs: CHECK_TIMEOUT_MS })).catch((error: unknown) => {
    throw codeOf(error) === "not-found" ? notTheApi(connection) : error;
  });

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

    checkAccess: () => checkWith(connection, (quick) => ownLogin(quick).then(() => [])),

    // Gitea ignores the user name when the password is a token.
    gitCredentials: async ({ owner, name }) => ({
      username: "x-access-token",
      password: await connection.tokenFor({ owner, name }),
    }),

    setCommitStatus: async (repo, status) =>
      rest.repo(repo).write("POST", `/statuses/${segment(status.sha)}`, {
        state: status.state,
        context: fitContext(status.context),
        description: fitLine(status.description, variant.maxStatusLength),
        target_url: status.targetUrl,
      }),
  };
}
