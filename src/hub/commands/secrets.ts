import { STORED_SECRET_PREFIX } from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { remoteOf } from "../repos/addresses.js";
import { slugOf } from "../repos/names.js";
import type { RepoRow } from "../repos/tables.js";
import type { Keyring } from "../secrets/keyring.js";
import { narrowest } from "../secrets/scope.js";
import { secretsNamed } from "../secrets/store-secrets.js";
import { findRow } from "../store/rows.js";

/** Read just before a run is sent, and kept nowhere. A forge token that the hub lacks is left out. */
export async function secretsFor(
  hub: Hub,
  keyring: Keyring,
  { secrets: uris, repoId = "" }: { secrets: string[]; repoId?: string },
): Promise<{ uri: string; value: string }[]> {
  if (uris.length === 0) return [];
  const repo = await findRow(hub.store.db, "repo", repoId);
  const found = uris.map(async (uri) => {
    if (uri.startsWith(STORED_SECRET_PREFIX))
      return { uri, value: await storedSecret(hub, keyring, uri.slice(STORED_SECRET_PREFIX.length), repo) };
    if (!repo || !/^github:\/\/(org|user)_token\b/.test(uri)) return [];
    const credentials = await remoteOf(hub, repo)?.credentials?.();
    return credentials ? { uri, value: credentials.password } : [];
  });
  return (await Promise.all(found)).flat();
}

async function storedSecret(
  hub: Hub,
  keyring: Keyring,
  name: string,
  repo: RepoRow | undefined,
): Promise<string> {
  // Like a pull request, a command is on no branch or tag that a scope could vouch for.
  const use = { repo: repo ? slugOf(repo) : "", ref: { type: "pull request" }, environment: null } as const;
  const [best, rival] = narrowest(await secretsNamed(hub.store.db, [name]), use);
  if (best && !rival) return keyring.open(best);
  throw new SdmError(
    "not-found",
    rival
      ? `Two scopes of the secret ${name} fit equally well. Remove one, or set a narrower one.`
      : `The secret ${name} is not set for commands. Set it, for no branch, tag or environment: sdm secret set ${name}`,
  );
}
