import { createPrivateKey } from "node:crypto";
import { LRUCache } from "lru-cache";
import * as z from "zod";
import { SdmError } from "../../support/errors.js";
import type { Scope } from "../forge-api.js";
import { statusOf } from "../forge-fetch.js";
import type { ForgeSettings } from "../forge.js";
import { Rest, type RestConnection, segment, unlessMissing } from "../rest.js";

export type App = NonNullable<ForgeSettings["app"]>;

/** A token that is handed to git must outlast a long fetch. */
const MIN_LIFE_MS = 10 * 60_000;
const MAX_CACHED = 10_000;

const installationShape = z.object({ id: z.number() });
const tokenShape = z.object({ token: z.string(), expires_at: z.string() });

function checkedKey(text: string): string {
  try {
    // Environment files often hold it on one line.
    const key = createPrivateKey(text.replaceAll("\\n", "\n"));
    if (key.asymmetricKeyType === "rsa") return key.export({ type: "pkcs8", format: "pem" }).toString();
  } catch {
    // Refused below, in words that hold nothing of the key.
  }
  throw new SdmError(
    "invalid",
    "That is not an app's private key. Give the .pem file from the app's settings page.",
  );
}

/** With no scope, the app's own token. Otherwise an installation's, which for a repository reaches no other. */
export function appTokens(
  connection: Omit<RestConnection, "tokenFor">,
  app: App,
): RestConnection["tokenFor"] {
  const privateKey = checkedKey(app.privateKey);
  const installations = new LRUCache<string, number>({ max: MAX_CACHED });
  const tokens = new LRUCache<string, { token: string; renewAt: number }>({ max: MAX_CACHED });
  const fetching = new Map<string, Promise<string>>();

  async function signed(): Promise<string> {
    const { createAppAuth } = await import("@octokit/auth-app");
    return (await createAppAuth({ appId: app.id, privateKey })({ type: "app" })).token;
  }
  const rest = new Rest({ ...connection, tokenFor: async (_scope, refused) => refused ?? signed() });

  const notInstalled = (where: string): SdmError =>
    new SdmError(
      "not-found",
      `The GitHub App ${app.id} is not installed on ${where}, or that does not exist.`,
    );

  async function installationOn(owner: string): Promise<number> {
    const under = (folder: string) =>
      unlessMissing(rest.get(`/${folder}/${segment(owner)}/installation`, installationShape));
    const found = (await under("orgs")) ?? (await under("users"));
    if (!found) throw notInstalled(owner);
    installations.set(owner, found.id);
    return found.id;
  }

  async function fetchToken({ owner, name }: Scope, key: string): Promise<string> {
    const from = (installation: number) =>
      rest
        .write(
          "POST",
          `/app/installations/${installation}/access_tokens`,
          name === undefined ? {} : { repositories: [name] },
          tokenShape,
        )
        .catch((error: unknown) => {
          throw statusOf(error) === 422 ? notInstalled(key) : error;
        });
    // An app that was installed again has a new installation.
    const known = installations.get(owner);
    const { token, expires_at } =
      (known && (await unlessMissing(from(known)))) || (await from(await installationOn(owner)));
    tokens.set(key, { token, renewAt: Date.parse(expires_at) - MIN_LIFE_MS });
    return token;
  }

  return async (scope, refused) => {
    if (!scope) return refused ?? signed();
    const key = [scope.owner, scope.name ?? []].flat().join("/").toLowerCase();
    const cached = tokens.get(key);
    if (cached && cached.token !== refused && cached.renewAt > Date.now()) return cached.token;
    const fetched = fetching.get(key) ?? fetchToken(scope, key).finally(() => fetching.delete(key));
    fetching.set(key, fetched);
    return fetched;
  };
}
