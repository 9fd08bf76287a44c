import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from "kysely";
import { randomUUID } from "node:crypto";
import pg from "pg";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import type { Backend, BackendTransaction, Row, RunSql } from "./backend.js";
import { escapeNul } from "./nul-escape.js";

const CHANNEL = "sdm";
const DEADLOCK = "40P01";
const DISK_FULL = "53100";
/** Classes of SQLSTATE: connection, sign-in, no such database, resources, shutdown, system. */
const SERVER_FAULT = /^(08|28|3D|53|57|58)/;

const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.INT8, Number);
types.setTypeParser(pg.types.builtins.NUMERIC, Number);

function explain(error: unknown, address: string): unknown {
  const state = error instanceof pg.DatabaseError ? (error.code ?? "") : undefined;
  if (state === DISK_FULL) {
    return new SdmError("disk-full", `The disk of PostgreSQL at ${address} is full. Free some space on it.`);
  }
  if (state !== undefined && !SERVER_FAULT.test(state)) return error;
  const message = `Cannot use PostgreSQL at ${address}: ${messageOf(error)}. Check the server and SDM_DATABASE_URL.`;
  return new SdmError("unavailable", message, { cause: error });
}

/** The address without its credentials. */
function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (!parsed || !/^postgres(ql)?:$/.test(parsed.protocol)) {
    throw new SdmError("config", "SDM_DATABASE_URL must look like postgres://USER:PASSWORD@HOST/DATABASE.");
  }
  return parsed.host + parsed.pathname;
}

const settingsOf = (url: string): pg.ClientConfig => ({
  connectionString: url,
  types,
  connectionTimeoutMillis: 10_000,
  keepAlive: true,
});

/** One connection outside the pool, whose transaction may last as long as a backup does. */
export async function connectAlone(url: string): Promise<{ run: RunSql; close: () => Promise<void> }> {
  const address = addressOf(url);
  const fail = (error: unknown): never => {
    throw explain(error, address);
  };
  const client = new pg.Client(settingsOf(url)).on("error", () => undefined);
  await client.connect().catch(fail);
  return {
    run: (sql, parameters) => client.query<Row>(sql, [...parameters]).then((result) => result.rows, fail),
    close: () => client.end(),
  };
}

/** `onBroadcast` hears the topics of other hubs. */
export function openPostgres(url: string, onBroadcast: (topic: string) => void): Backend {
  const address = addressOf(url);
  const settings = settingsOf(url);
  // A frozen hub must not keep its locks from the others.
  const pool = new pg.Pool({ ...settings, max: 10, idle_in_transaction_session_timeout: 10_000 });
  // A connection that breaks fails its next query, which is where we deal with it.
  pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
  const sender = randomUUID();
  const listener = listen(settings, (payload) => {
    if (!payload.startsWith(sender)) onBroadcast(payload.slice(sender.length));
  });

  const fail = (error: unknown): never => {
    throw explain(error, address);
  };
  const sqlRunner =
    (client: pg.Pool | pg.PoolClient): RunSql =>
    (sql, parameters) =>
      client.query<Row>(sql, [...parameters]).then((result) => result.rows, fail);

  const tryOnce = async <T>(work: (tx: BackendTransaction) => Promise<T>): Promise<T> => {
    const client = await pool.connect().catch(fail);
    const run = sqlRunner(client);
    let broken = false;
    try {
      await run("begin", []);
      const result = await work({
        run,
        async lock(name) {
          await run("select pg_advisory_xact_lock(hashtextextended($1, 0))", [escapeNul(name)]);
        },
        async broadcast(topics) {
          const sql = "select pg_notify($1, $2 || topic) from unnest($3::text[]) as topic";
          await run(sql, [CHANNEL, sender, topics.map(escapeNul)]);
        },
      });
      await run("commit", []);
      return result;
    } catch (error) {
      await run("rollback", []).catch(() => (broken = true));
      throw error;
    } finally {
      client.release(broken);
    }
  };

  return {
    kind: "postgres",
    dialect: {
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
    read: sqlRunner(pool),
    async transaction(work) {
      for (let tries = 1; ; tries++) {
        try {
          return await tryOnce(work);
        } catch (error) {
          if (codeOf(error) !== DEADLOCK) throw error;
          if (tries === 5) throw new SdmError("unavailable", `PostgreSQL at ${address} keeps deadlocking.`);
        }
      }
    },
    async close() {
      await Promise.all([listener.stop(), pool.end()]);
    },
  };
}

/** Keeps one connection listening. What it misses between connections, the sweeps find. */
function listen(settings: pg.ClientConfig, onPayload: (payload: string) => void): { stop(): Promise<void> } {
  let client: pg.Client;
  let retry: NodeJS.Timeout | undefined;
  let stopped = false;
  let connected: Promise<unknown>;

  const connect = (): void => {
    const current = (client = new pg.Client(settings));
    current.on("error", () => undefined);
    current.on("notification", ({ payload }) => onPayload(payload ?? ""));
    current.once("end", () => {
      if (!stopped) retry = setTimeout(connect, 1_000);
    });
    connected = current
      .connect()
      .then(() => current.query(`listen ${CHANNEL}`))
      .catch(() => current.end());
  };
  connect();

  return {
    async stop() {
      stopped = true;
      clearTimeout(retry);
      await connected;
      await client.end();
    },
  };
}
