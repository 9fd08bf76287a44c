import type { ForgeApi, Scope } from "../../forge/forge-api.js";
import type { ForgeKind } from "../../forge/forge.js";
import { forgeKind, readToken } from "../../forge/forges.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { ForgeConnectionInput } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";
import { newToken } from "../keys/tokens.js";
import type { Keyring } from "../secrets/keyring.js";
import { fromJson, newId, toJson } from "../store/columns.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { webhookUrlOf } from "../web/links.js";
import { chooseConnection } from "./choose-connection.js";
import { type Connection, type Connections, type Credentials, forgeOf, labelOf } from "./connections.js";
import { recordRepos } from "./import-repos.js";

const MAX_OWNERS = 100;

export interface Connecting {
  hub: Hub;
  caller: Caller;
  connections: Connections;
  keyring: Keyring;
}

export interface Connected {
  id: string;
  owners: { name: string; repos: number; webhookProblem?: string }[];
  webhookSecret?: string;
}

const isLoopback = (url: string): boolean => /^(localhost|127\.[\d.]+|\[::1\])$/.test(new URL(url).hostname);

function scopeOf(text: string): Scope {
  const [, owner, name] = /^([\w.-]{1,100})(?:\/([\w.-]{1,100}))?$/.exec(text) ?? [];
  if (owner) return { owner, name };
  throw new SdmError(
    "usage",
    "Name each organisation or user as in acme, or one repository as in acme/shop.",
  );
}

/** Stored credentials stay unless others are given, but never follow the connection to another address. */
function credentialsFor(
  input: ForgeConnectionInput,
  kind: ForgeKind,
  url: string,
  known: Connection | undefined,
): { appId: string | null; credentials: Credentials } {
  const webhookSecret = known?.credentials?.webhookSecret ?? newToken();
  const token = readToken(input.token, "The token");
  if (input.appId || input.privateKey) {
    if (!kind.hasApps) throw new SdmError("usage", `${kind.kind} has no apps. Give a token.`);
    const appId = input.appId ?? known?.row?.appId ?? "";
    if (!/^\d{1,20}$/.test(appId) || !input.privateKey || token) {
      throw new SdmError(
        "usage",
        "An app needs its id, which is a number, and its private key, but no token.",
      );
    }
    return { appId, credentials: { privateKey: input.privateKey, webhookSecret } };
  }
  if (token) return { appId: null, credentials: { token, webhookSecret } };
  if (known?.credentials && known.row?.url === url)
    return { appId: known.row.appId, credentials: known.credentials };
  throw new SdmError(
    "usage",
    `No token was given. Pipe it in, name its file with --token-file, or set ${kind.variables.token}.`,
  );
}

async function reposIn(api: ForgeApi, { owner, name }: Scope): ReturnType<ForgeApi["listRepos"]> {
  const repos = await (
    name === undefined ? api.listRepos(owner) : api.findRepo({ owner, name }).then((repo) => repo && [repo])
  ).catch((error: unknown) => {
    if (codeOf(error) !== "not-found") throw error;
  });
  if (repos) return repos.filter(({ isArchived }) => !isArchived);
  const what = name === undefined ? owner : `${owner}/${name}`;
  throw new SdmError(
    "not-found",
    `The forge has no ${what} that these credentials can see. Nothing was changed.`,
  );
}

/** Checks the credentials and the owners, and only then stores anything. Safe to repeat. */
export async function connect(
  { hub, caller, connections, keyring }: Connecting,
  input: ForgeConnectionInput,
): Promise<Connected> {
  const kind = forgeKind(input.kind);
  await connections.refresh(hub, keyring);
  const { id, url } = await chooseConnection(hub.store.db, connections, kind, input);
  const known = connections.get(id);
  const { appId, credentials } = credentialsFor(input, kind, url, known);
  const address = { id, kind: kind.kind, url, appId };
  const { api } = forgeOf(address, credentials);
  if (!api) throw new Error("A forge with credentials has no API.");
  await api.checkAccess();

  const earlier = known?.row ? fromJson(known.row.owners) : [];
  const names = distinct(input.owners?.length ? input.owners : ((await api.installedOn?.()) ?? earlier));
  if (names.length === 0 && !api.installedOn) {
    throw new SdmError(
      "usage",
      `Name the organisation or user to connect, as in: sdm connect ${kind.kind} acme`,
    );
  }
  const owners = distinct([...earlier, ...names]);
  if (owners.length > MAX_OWNERS)
    throw new SdmError("too-large", `A connection may have ${MAX_OWNERS} owners.`);
  const found = [];
  for (const name of names) found.push({ name, repos: await reposIn(api, scopeOf(name)) });

  const webhookUrl = webhookUrlOf(hub, id);
  const sealed = await keyring.seal(labelOf(address), JSON.stringify(credentials));
  await hub.store.write(async (tx) => {
    const row = {
      ...address,
      ...sealed,
      ...(await change(tx, caller, id, known)),
      owners: toJson(owners),
      webhookUrl,
    };
    await tx.db
      .insertInto("forgeConnection")
      .values(row)
      .onConflict((conflict) => conflict.column("id").doUpdateSet(row))
      .execute();
    await audit(tx, caller, "forge.connect", `${id} at ${url}: ${names.join(", ")}`);
  });
  await connections.refresh(hub, keyring);

  const hook = async (scope: Scope): Promise<string | undefined> => {
    if (isLoopback(webhookUrl) && !isLoopback(url)) {
      return `The forge cannot reach ${hub.publicUrl}. Start the hub with --public-url, and connect again.`;
    }
    try {
      await api.ensureWebhook(scope, { url: webhookUrl, secret: credentials.webhookSecret });
      if (known?.row && known.row.webhookUrl !== webhookUrl)
        await api.deleteWebhook(scope, known.row.webhookUrl);
      return undefined;
    } catch (error) {
      return messageOf(error);
    }
  };
  const connected: Connected["owners"] = [];
  for (const { name, repos } of found) {
    await recordRepos(hub, id, repos);
    connected.push({ name, repos: repos.length, webhookProblem: await hook(scopeOf(name)) });
  }
  // An app that nobody has installed yet must hear of its first installation.
  const isByHand =
    found.length === 0 ? await hook({ owner: "" }) : connected.some(({ webhookProblem }) => webhookProblem);
  return { id, owners: connected, webhookSecret: isByHand ? credentials.webhookSecret : undefined };
}

/** Forgets the credentials and keeps the history. Returns what is left to do by hand. */
export async function disconnect(
  { hub, caller, connections, keyring }: Connecting,
  id: string,
): Promise<string[]> {
  await connections.refresh(hub, keyring);
  const known = connections.get(id);
  if (!known?.row?.sealed) {
    const fix = known?.forge.api
      ? `Start the hub without ${known.forge.settingsHint}.`
      : '"sdm connections" lists them.';
    throw new SdmError("not-found", `No connection with that id is stored. ${fix}`);
  }
  const { row } = known;
  const { webhookUrl, owners, appId } = row;
  const left = appId ? ["Uninstall the app, or turn off its webhook."] : [];
  for (const name of fromJson(owners)) {
    const isDeleted = await known.forge.api?.deleteWebhook(scopeOf(name), webhookUrl).then(
      () => true,
      () => false,
    );
    if (!isDeleted) left.push(`If ${name} has a webhook to ${webhookUrl}, delete it.`);
  }
  await hub.store.write(async (tx) => {
    const emptied = {
      keyId: null,
      sealed: null,
      appId: null,
      owners: toJson([]),
      ...(await change(tx, caller, id, known)),
    };
    await tx.db.updateTable("forgeConnection").set(emptied).where("id", "=", id).execute();
    await audit(tx, caller, "forge.disconnect", id);
    if (connections.inEnvironment(row)) return;
    // What is pushed from now on is not a missed push, should the forge be connected again.
    const repos = tx.db.selectFrom("repo").select("id").where("connectionId", "=", id);
    await tx.db.deleteFrom("ref").where("repoId", "in", repos).execute();
    await tx.db
      .updateTable("repo")
      .set({ checkAt: null, problem: null, refsKnown: 0 })
      .where("connectionId", "=", id)
      .execute();
    await tx.db.deleteFrom("outbox").where("lane", "=", id).execute();
  });
  await connections.refresh(hub, keyring);
  return left;
}

/** The columns of a change, which every hub is told of. */
async function change(tx: Transaction, caller: Caller, id: string, seen: Connection | undefined) {
  await tx.lock("forge-connections");
  const current = await tx.db
    .selectFrom("forgeConnection")
    .select("revision")
    .where("id", "=", id)
    .executeTakeFirst();
  if (current?.revision !== seen?.row?.revision) {
    throw new SdmError("conflict", `Someone else has just changed the connection ${id}. Try again.`);
  }
  tx.notify(Topic.connections);
  return { revision: newId(), changedAt: Date.now(), changedBy: caller.name };
}

const distinct = (names: readonly string[]): string[] => [
  ...new Map(names.map((name) => [name.toLowerCase(), name])).values(),
];
