import { codeOf, SdmError } from "../support/errors.js";
import { type ApiConnection, forgeFetch } from "./forge-fetch.js";

/** Someone waits for the answer. */
const TIMEOUT_MS = 10_000;

/** GitHub and Gitea both say at `/user` whose token it is, and answer 401 to one that they do not know. */
export async function checkAccess(connection: ApiConnection): Promise<void> {
  const { title, apiUrl } = connection;
  const init = { headers: { accept: "application/json", "user-agent": "open-sdm" } };
  try {
    const answer = await forgeFetch({ ...connection, timeoutMs: TIMEOUT_MS }, `${apiUrl}/user`, init);
    const user = (await answer.json().catch(() => undefined)) as { login?: unknown } | null | undefined;
    if (typeof user?.login === "string") return;
  } catch (error) {
    // An app's token, or one with narrow scopes, is good although it may not read this.
    if (codeOf(error) === "forbidden") return;
    if (codeOf(error) !== "not-found") throw error;
  }
  throw new SdmError("not-found", `${apiUrl} does not answer as ${title}'s API does. Check that address.`);
}
