import { sql } from "kysely";
import { SdmError } from "../../support/errors.js";
import { newId } from "./columns.js";
import { MIGRATIONS } from "./migrations/index.js";
import type { Store } from "./store.js";

/** Applies what is missing in one transaction, which is safe when several hubs start at once. Gives the store's id. */
export function migrate(store: Pick<Store, "kind" | "write">, migrations = MIGRATIONS): Promise<string> {
  return store.write(async (tx) => {
    await tx.lock("migrations");
    await sql`create table if not exists migration (number integer primary key)`.execute(tx.db);
    const { rows } = await sql<{ applied: number }>`select count(*) as applied from migration`.execute(tx.db);
    const applied = rows[0]?.applied ?? 0;
    if (applied > migrations.length) {
      throw new SdmError(
        "config",
        `The store has format ${applied}, but this release knows only up to ${migrations.length}. ` +
          "Upgrade open-sdm. The store was not changed.",
      );
    }
    for (const [index, script] of [...migrations.entries()].slice(applied)) {
      for (const statement of inDialect(store.kind, script).split(";")) {
        if (statement.trim()) await sql.raw(statement).execute(tx.db);
      }
      await sql`insert into migration values (${index + 1})`.execute(tx.db);
    }
    await sql`insert into identity select ${newId()} where not exists (select 1 from identity)`.execute(
      tx.db,
    );
    return (await tx.db.selectFrom("identity").select("id").executeTakeFirstOrThrow()).id;
  });
}

/** Text sorts by its bytes in both, so that no order and no index depends on a server's locale. */
function inDialect(kind: Store["kind"], script: string): string {
  if (kind === "sqlite") return script.replaceAll(/\bbytes\b/g, "blob");
  return script.replaceAll(/\bbytes\b/g, "bytea").replaceAll(/ text\b/g, ' text collate "C"');
}
