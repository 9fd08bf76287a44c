import { EventEmitter } from "node:events";
import { codeOf, SdmError } from "../../support/errors.js";
import type { Backend, RunSql } from "./backend.js";
import { migrate } from "./migrate.js";
import { queryBuilder } from "./query-builder.js";
import type { Db, Store } from "./store.js";

/** Longer than the pause between the writes that the hub makes by itself. */
const FAULT_MEMORY_MS = 4_000;

export type StoreLocation = { sqliteFile: string } | { postgresUrl: string };

/** Opens the store and brings it to the current format. */
export async function openStore(location: StoreLocation): Promise<Store> {
  const topics = new EventEmitter().setMaxListeners(0);
  const backend: Backend =
    "postgresUrl" in location
      ? (await import("./postgres.js")).openPostgres(location.postgresUrl, (topic) => topics.emit(topic))
      : (await import("./sqlite.js")).openSqlite(location.sqliteFile);

  const builders = new WeakMap<RunSql, Db>();
  const builderFor = (run: RunSql): Db => {
    const db = builders.get(run) ?? queryBuilder(backend.dialect, run);
    builders.set(run, db);
    return db;
  };

  let lastFaultAt = 0;
  const store: Omit<Store, "id"> = {
    kind: backend.kind,
    db: builderFor(backend.read),
    async write(work) {
      const notified = new Set<string>();
      const result = await backend
        .transaction(async (tx) => {
          const value = await work({
            db: builderFor(tx.run),
            lock: (name) => tx.lock(name),
            notify: (topic) => notified.add(topic),
          });
          if (notified.size > 0) await tx.broadcast([...notified]);
          return value;
        })
        .catch((error: unknown) => {
          if (codeOf(error) === "disk-full" || codeOf(error) === "unavailable") lastFaultAt = Date.now();
          throw error;
        });
      for (const topic of notified) topics.emit(topic);
      return result;
    },
    listen(topic, listener) {
      topics.on(topic, listener);
      return { [Symbol.dispose]: () => void topics.off(topic, listener) };
    },
    async check() {
      const isReadable = await backend.read("select 1", []).then(
        () => true,
        () => false,
      );
      if (isReadable && Date.now() - lastFaultAt > FAULT_MEMORY_MS) return;
      throw new SdmError("unavailable", "The store is failing. The hub's log has the cause.");
    },
    close: () => backend.close(),
  };

  try {
    return { ...store, id: await migrate(store) };
  } catch (error) {
    await store.close();
    throw error;
  }
}
