import type { PersonFacts } from "../../protocol/forge-events.js";
import { hashOf } from "../keys/tokens.js";
import { batchesOf } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Transaction } from "../store/store.js";
import type { AccountRow } from "./tables.js";

const upsertAccounts = prepared((db, ...rows: AccountRow[]) =>
  db
    .insertInto("account")
    .values(rows)
    .onConflict((conflict) =>
      conflict.column("id").doUpdateSet(({ fn }) => ({
        name: fn.coalesce("excluded.name", "account.name"),
        email: fn.coalesce("excluded.email", "account.email"),
      })),
    ),
);

/** Collects the people that one event names, and stores them together. */
export class Accounts {
  private readonly rows = new Map<string, AccountRow>();

  constructor(private readonly connectionId: string) {}

  /** Returns the person's id: by login where there is one, else by address, else by name. */
  add(person: PersonFacts | undefined): string | null {
    const signature = person?.email || person?.name;
    if (!person?.login && !signature) return null;
    const key = person.login?.toLowerCase() || `~${hashOf(signature?.toLowerCase() ?? "").slice(0, 20)}`;
    const id = `${this.connectionId}:${key}`;
    const known = this.rows.get(id);
    this.rows.set(id, {
      id,
      login: person.login || null,
      name: person.name || (known?.name ?? null),
      email: person.email || (known?.email ?? null),
    });
    return id;
  }

  async save(tx: Transaction): Promise<void> {
    for (const rows of batchesOf([...this.rows.values()])) {
      await upsertAccounts(tx.db, ...rows);
    }
  }
}
