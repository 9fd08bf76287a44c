import { sql } from "kysely";
import { SdmError } from "../../support/errors.js";
import { newId } from "./columns.js";
import { core } from "./migrations/001-core.js";
import { outputs } from "./migrations/002-outputs.js";
import { secrets } from "./migrations/003-secrets.js";
import { tasks } from "./migrations/004-tasks.js";
import { forges } from "./migrations/005-forges.js";
import { preferences } from "./migrations/006-preferences.js";
import { web } from "./migrations/007-web.js";
import { chat } from "./migrations/008-chat.js";
import { events } from "./migrations/009-events.js";
import { slack } from "./migrations/010-slack.js";
import { skills } from "./migrations/011-skills.js";
import { campaigns } from "./migrations/012-campaigns.js";
import { upkeep } from "./migrations/013-upkeep.js";
import type { Store } from "./store.js";

/**
 * Numbered from 1. Never change one that has been released: add another. Each is SQL that both
 * databases take, with `bytes` for their binary type.
 */
const migrations: readonly string[] = [
  core,
  outputs,
  secrets,
  tasks,
  forges,
  preferences,
  web,
  chat,
  events,
  slack,
  skills,
  campaigns,
  upkeep,
];

/** The format that this release writes. */
export const FORMAT = migrations.length;

/** Applies what is missing in one transaction, which is safe when several hubs start at once. Gives the store's id. */
export function migrate(store: Pick<Store, "kind" | "write">): Promise<string> {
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
    const binaryType = store.kind === "postgres" ? "bytea" : "blob";
    for (const [index, script] of [...migrations.entries()].slice(applied)) {
      for (const statement of script.replaceAll(/\bbytes\b/g, binaryType).split(";")) {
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
