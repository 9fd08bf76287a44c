import { isAbsolute } from "node:path";
import type { Remote } from "../../git/types.js";
import type { Hub } from "../hub.js";
import type { RepoRow } from "./tables.js";

/** The connection of repositories that are watched, not on a forge that we know. */
export const PLAIN_GIT = "git";

export const isLocal = (repo: RepoRow): boolean =>
  repo.connectionId === PLAIN_GIT && isAbsolute(repo.forgeId);

/** Built from the connection and never from a payload, so credentials go only to their own forge. */
export function remoteOf(hub: Hub, repo: RepoRow): Remote | undefined {
  if (repo.connectionId === PLAIN_GIT) return { id: repo.id, url: repo.forgeId };
  const forge = hub.forges.get(repo.connectionId);
  const url = forge?.cloneUrl(repo);
  return url === undefined
    ? undefined
    : { id: repo.id, url, credentials: async () => forge?.api?.gitCredentials(repo) };
}
