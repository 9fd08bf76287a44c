import { DatabaseSync } from "@photostructure/sqlite";
import { join } from "node:path";
import { SECRET } from "../hub/load.js";
import { scratchDir, startSdm } from "../measure.js";
import { seedStatements, shaOf } from "./seed.js";
import { onPostgres } from "./server.js";

const SQLITE_INDEXES = "select name, sql from sqlite_master where type = 'index' and sql is not null";
const POSTGRES_INDEXES = `select indexname as name, indexdef as sql from pg_indexes
  where schemaname = 'public' and indexdef not like '%UNIQUE%'`;

/** Indexes are built afterwards, which is several times as fast. */
async function fill(run, listIndexes, statements) {
  const indexes = await run([listIndexes]);
  await run(indexes.map(({ name }) => `drop index "${name}"`));
  await run(statements);
  await run(indexes.map(({ sql }) => sql));
}

/** A store of this size, and how to start a hub on it. */
export async function seededStore(server, size) {
  const name = `pushes_${size.pushes}`;
  const data = scratchDir();
  const env = { SDM_WEBHOOK_SECRET: SECRET, SDM_GITHUB_URL: "http://127.0.0.1:9" };
  if (server) {
    await onPostgres(server.url, [`create database ${name}`]);
    env.SDM_DATABASE_URL = new URL(`/${name}`, server.url).href;
  }
  const startHub = (more) => startSdm(["hub"], { ...env, ...more }, data);
  await (await startHub()).stop();

  if (server) {
    const run = (statements) => onPostgres(env.SDM_DATABASE_URL, statements);
    await fill(run, POSTGRES_INDEXES, seedStatements("postgres", size));
    await run(["vacuum analyze"]);
    await run(["checkpoint"]);
  } else {
    const db = new DatabaseSync(join(data, "hub.db"));
    db.exec("pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -500000");
    const run = (statements) => statements.map((statement) => db.prepare(statement).all())[0];
    await fill(run, SQLITE_INDEXES, seedStatements("sqlite", size));
    db.close();
  }
  const heads = Array.from({ length: size.repos }, (_, index) => shaOf(size.pushes - size.repos + index + 1));
  return { size, heads, startHub, server, query: (text) => onPostgres(env.SDM_DATABASE_URL, [text]) };
}
