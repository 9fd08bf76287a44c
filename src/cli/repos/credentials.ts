import type { GraphClient } from "../../client/graph-client.js";
import type { ForgeKind } from "../../forge/forge.js";
import { ForgeConnectionsDocument } from "../../protocol/generated/cli.js";
import { readSecretFile, readSecretIfPiped, readSecretValue } from "../input/secret-input.js";
import { plain, print } from "../print/output.js";
import type { HubOptions } from "../remote/find-hub.js";
import { setting } from "../settings.js";

export interface ConnectOptions extends HubOptions {
  url?: string;
  id?: string;
  tokenFile?: string;
  appId?: string;
  privateKeyFile?: string;
}

/** Empty when the hub is to keep what it has. */
export async function credentialsOf(
  graph: GraphClient,
  { kind, variables, create }: ForgeKind,
  { id, url, tokenFile, appId, privateKeyFile }: ConnectOptions,
): Promise<{ token?: string; privateKey?: string }> {
  const token = tokenFile === undefined ? undefined : await readSecretFile(tokenFile);
  if (privateKeyFile !== undefined) return { token, privateKey: await readSecretFile(privateKeyFile) };
  if (token !== undefined) return { token };
  const piped = await readSecretIfPiped();
  if (appId !== undefined) return { privateKey: piped ?? setting("GITHUB_APP_PRIVATE_KEY") };
  if (piped !== undefined) return { token: piped };

  const { ForgeConnection: all } = await graph.request(ForgeConnectionsDocument);
  const stored = all.filter((one) => one.kind === kind && one.state === "stored");
  // A token that happens to be in the shell must not take an app's place.
  let inShell = stored.some((one) => one.appId) ? undefined : setting(variables.token);
  if (inShell !== undefined) {
    // Nor may it go to another server than the shell's own.
    const siteAt = (address: string | undefined): string | undefined =>
      create({ url: address?.trim().replace(/\/+$/, "") }).url;
    const home = siteAt(setting(variables.url));
    const target = url === undefined ? all.find((one) => one.id === (id ?? kind))?.url : siteAt(url);
    if (home && target && home !== target) {
      print(plain(`Not using ${variables.token}, which is for ${home}. ${variables.url} names its server.`));
      inShell = undefined;
    } else print(`Using the token in ${variables.token}.`);
  }
  const mustAsk = inShell === undefined && stored.length === 0 && process.stdin.isTTY;
  return { token: mustAsk ? await readSecretValue("the token") : inShell };
}
