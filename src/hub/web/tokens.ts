import { SIGN_IN_PAGE } from "../../protocol/web.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";
import { callerById, startKey } from "../keys/keys.js";
import { hashOf, newToken } from "../keys/tokens.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { WebTokenRow } from "./tables.js";

type Kind = WebTokenRow["kind"];

export const LIFETIME_MS: Record<Kind, number> = { session: 14 * 24 * 60 * 60_000, link: 15 * 60_000 };
/** Of each kind. One more ends the oldest. */
const MAX_PER_KEY = 200;

/** Sessions and sign-in links. Each acts as its key does, and ends with it. */
export class WebTokens {
  constructor(
    private readonly hub: Hub,
    private readonly adminKey: string,
  ) {}

  /** The token is in the fragment, which reaches no proxy's log and no link preview. */
  async newLink(caller: Caller): Promise<string> {
    const token = await this.hub.store.write((tx) => this.issue(tx, "link", caller));
    return `${this.hub.publicUrl}${SIGN_IN_PAGE}#${token}`;
  }

  signIn(caller: Caller): Promise<string> {
    return this.hub.store.write((tx) => this.issue(tx, "session", caller));
  }

  /** Gives a session's token. */
  async redeemLink(link: string): Promise<string> {
    const caller = await this.callerOf("link", link);
    const session =
      caller &&
      (await this.hub.store.write(
        async (tx) => (await remove(tx, link)) && this.issue(tx, "session", caller),
      ));
    if (session) return session;
    throw new SdmError(
      "unauthenticated",
      "This link has been used or has expired. Make another with: sdm sign-in",
    );
  }

  async signOut(session: string): Promise<void> {
    await this.hub.store.write((tx) => remove(tx, session));
  }

  async callerOf(kind: Kind, token: string): Promise<Caller | undefined> {
    const { db } = this.hub.store;
    const row = await db
      .selectFrom("webToken")
      .selectAll()
      .where((where) => where.and({ hash: hashOf(token), kind }))
      .where("expiresAt", ">", Date.now())
      .executeTakeFirst();
    if (row?.keyId === startKey.keyId) return row.seal === this.sealOf(token) ? startKey : undefined;
    return row && callerById(db, row.keyId);
  }

  private sealOf(token: string): string {
    return hashOf(`${token}:${this.adminKey}`);
  }

  private async issue(tx: Transaction, kind: Kind, caller: Caller): Promise<string> {
    const { keyId, name, role } = caller;
    if (role === "machine") {
      throw new SdmError(
        "forbidden",
        `"${name}" is a machine's key, which cannot sign in. Make one for a person: sdm key create NAME --role operator`,
      );
    }
    const now = Date.now();
    const newest = tx.db
      .selectFrom("webToken")
      .select("hash")
      .where((where) => where.and({ keyId, kind }))
      .orderBy("expiresAt", "desc")
      .limit(MAX_PER_KEY - 1);
    await tx.db
      .deleteFrom("webToken")
      .where((where) =>
        where.or([where("expiresAt", "<=", now), where.and({ keyId, kind }).and("hash", "not in", newest)]),
      )
      .execute();

    const token = newToken();
    await tx.db
      .insertInto("webToken")
      .values({
        hash: hashOf(token),
        kind,
        keyId,
        seal: this.sealOf(token),
        expiresAt: now + LIFETIME_MS[kind],
      })
      .execute();
    if (kind === "session") await audit(tx, caller, "web.sign-in", name);
    return token;
  }
}

async function remove(tx: Transaction, token: string): Promise<boolean> {
  tx.notify(Topic.accessEnded);
  const removed = tx.db.deleteFrom("webToken").where("hash", "=", hashOf(token)).returning("hash");
  return (await removed.execute()).length > 0;
}
