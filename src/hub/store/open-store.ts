import { EventEmitter } from "node:events";
import type { Backend, RunSql } from "./backend.js";
import { migrate } from "./migrate.js";
import { queryBuilder } from "./query-builder.js";
import type { Db, Store } from "./store.js";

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

  const store: Store = {
    kind: backend.kind,
    db: builderFor(backend.read),
    async write(work) {
      const notified = new Set<string>();
      const result = await backend.transaction(async (tx) => {
        const value = await work({
          db: builderFor(tx.run),
          lock: (name) => tx.lock(name),
          notify: (topic) => notified.add(topic),
        });
        if (notified.size > 0) await tx.broadcast([...notified]);
        return value;
      });
      for (const topic of notified) topics.emit(topic);
      return result;
    },
    listen(topic, listener) {
      topics.on(topic, listener);
      return { [Symbol.dispose]: () => void topics.off(topic, listener) };
    },
    close: () => backend.close(),
  };

  try {
    await migrate(store);
  } catch (error) {
    await store.close();
    throw error;
  }
  return store;
}
