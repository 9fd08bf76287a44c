import type { Forge } from "../../forge/forge.js";
import { forgeKind } from "../../forge/forges.js";
import { codeOf, messageOf } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import type { Keyring } from "../secrets/keyring.js";
import type { ConnectionRow } from "./tables.js";

/** What is sealed. */
export interface Credentials {
  token?: string;
  privateKey?: string;
  webhookSecret: string;
}

export interface Connection {
  id: string;
  forge: Forge;
  /** Absent for one that only the environment knows. */
  row?: ConnectionRow;
  /** Absent unless they are stored, and this hub can open them. */
  credentials?: Credentials;
  /** Why it cannot. */
  problem?: string;
}

type Address = Pick<ConnectionRow, "id" | "kind" | "url" | "appId">;

/** The address is sealed in, so whoever can write to the store still cannot send the credentials elsewhere. */
export const labelOf = ({ id, url }: Address): Parameters<Keyring["seal"]>[0] => ({
  name: `of the connection ${id}`,
  repo: url,
  branch: "",
  tag: "",
  environment: "",
});

export function forgeOf({ id, kind, url, appId }: Address, credentials?: Credentials): Forge {
  const { token, privateKey } = credentials ?? {};
  const app = appId && privateKey ? { id: appId, privateKey } : undefined;
  return forgeKind(kind).create({
    url,
    token,
    app,
    source: `the ${app ? "app" : "token"} of the connection "${id}"`,
  });
}

/** This hub's copy of the stored connections, over those that its environment sets up. */
export class Connections {
  /** It is `hub.forges`, and changes in place. */
  readonly forges = new Map<string, Forge>();
  readonly #all = new Map<string, Connection>();
  #loading: Promise<unknown> = Promise.resolve();

  constructor(private readonly environment: { forges: readonly Forge[]; webhookSecret: string | undefined }) {
    for (const forge of environment.forges) this.#set({ id: forge.kind, forge });
  }

  get(id: string): Connection | undefined {
    return this.#all.get(id);
  }

  list(): Connection[] {
    return [...this.#all.values()];
  }

  /** The same forge, if the hub's environment has credentials for it. */
  inEnvironment({ id, url }: Address): Forge | undefined {
    return this.environment.forges.find(({ kind, api, apiUrl }) => kind === id && api && apiUrl === url);
  }

  /** Webhooks that were made by hand with `SDM_WEBHOOK_SECRET` go on working after `sdm connect`. */
  webhookSecrets({ id, forge, credentials }: Connection): string[] {
    const shared = id === forge.kind ? this.environment.webhookSecret : undefined;
    return [credentials?.webhookSecret, shared].flatMap((secret) => secret || []);
  }

  /** One at a time, so that an older reading never lands last. */
  refresh(hub: Hub, keyring: Keyring): Promise<void> {
    const loaded = this.#loading.then(async () => {
      for (const row of await hub.store.db
        .selectFrom("forgeConnection")
        .selectAll()
        .orderBy("id")
        .execute()) {
        if (this.get(row.id)?.row?.revision === row.revision) continue;
        const connection = await this.#open(row, keyring);
        if (connection.problem) hub.logger.error(connection.problem);
        this.#set(connection);
      }
    });
    this.#loading = loaded.catch(() => undefined);
    return loaded;
  }

  async #open(row: ConnectionRow, keyring: Keyring): Promise<Connection> {
    const { id, keyId, sealed } = row;
    if (keyId === null || sealed === null) {
      return { id, row, forge: this.inEnvironment(row) ?? forgeOf(row) };
    }
    try {
      const credentials = JSON.parse(await keyring.open({ ...labelOf(row), keyId, sealed })) as Credentials;
      return { id, row, credentials, forge: forgeOf(row, credentials) };
    } catch (error) {
      if (codeOf(error) !== "config") throw error;
      return { id, row, forge: forgeOf(row), problem: `${messageOf(error)} "sdm connect" does that.` };
    }
  }

  #set(connection: Connection): void {
    this.#all.set(connection.id, connection);
    this.forges.set(connection.id, connection.forge);
  }
}
