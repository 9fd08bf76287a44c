import type { ForgeKind } from "../../forge/forge.js";
import { forgeKinds, readUrl } from "../../forge/forges.js";
import { SdmError } from "../../support/errors.js";
import { PLAIN_GIT } from "../repos/addresses.js";
import type { Db } from "../store/store.js";
import type { Connection, Connections } from "./connections.js";

function checkId(id: string, kind: ForgeKind, known: Connection | undefined): void {
  if (!/^[a-z][a-z0-9-]{0,39}$/.test(id) || id === PLAIN_GIT) {
    throw new SdmError(
      "usage",
      `A connection's id is up to 40 small letters, digits and dashes, such as ${kind.kind}-eu.`,
    );
  }
  const holder = known?.forge.kind ?? forgeKinds.find((other) => other.kind === id)?.kind ?? kind.kind;
  if (holder !== kind.kind)
    throw new SdmError("usage", `The id ${id} is for a ${holder} connection. Pick another.`);
}

/**
 * Which connection a request means, and its API's base. A repository is known by its connection and the
 * forge's number for it, so a server keeps its id, and another server gets that id only if it is asked for.
 */
export async function chooseConnection(
  db: Db,
  connections: Connections,
  kind: ForgeKind,
  asked: { id?: string | null; url?: string | null },
): Promise<{ id: string; url: string }> {
  const named = connections.get(asked.id ?? kind.kind);
  if (typeof asked.id === "string") checkId(asked.id, kind, named);
  const given =
    readUrl(asked.url, "The forge's address", kind) ?? (named ?? connections.get(kind.kind))?.forge.apiUrl;
  const url = kind.create({ url: given }).apiUrl;
  if (url === undefined)
    throw new SdmError("usage", `Give the forge's address, as in --url ${kind.exampleUrl}.`);
  if (asked.id) return { id: asked.id, url };

  const same = connections.list().find(({ forge }) => forge.kind === kind.kind && forge.apiUrl === url);
  if (same) return { id: same.id, url };
  const hasRepos = await db
    .selectFrom("org")
    .select("id")
    .where("connectionId", "=", kind.kind)
    .limit(1)
    .executeTakeFirst();
  // Webhooks are taken before the forge's address is known.
  if (!named?.row && !named?.forge.api && !(hasRepos && named?.forge.apiUrl)) return { id: kind.kind, url };
  let number = 2;
  while (connections.get(`${kind.kind}-${number}`)) number++;
  return { id: `${kind.kind}-${number}`, url };
}
