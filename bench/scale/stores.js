import { DatabaseSync } from "@photostructure/sqlite";
import { join } from "node:path";
import pg from "pg";
import { startPostgres } from "../../test/services/postgres.js";
import { SECRET } from "../hub/load.js";
import { scratchDir, startSdm } from "../measure.js";
import { seedStatements, shaOf } from "./seed.js";

const SQLITE_INDEXES = "select name, sql from sqlite_master where type = 'index' and sql is not null";
const POSTGRES_INDEXES = `select indexname as name, indexdef as sql from pg_indexes
  where schemaname = 'public' and indexdef not like '%UNIQUE%'`;

/** The URL of a server of its own, or undefined when PostgreSQL is not installed. */
export async function findPostgres(defer) {
  try {
    return (await startPostgres(defer)).TEST_POSTGRES_URL;
  } catch (error) {
    console.log(error.message);
  }
}

async function onPostgres(url, statements) {
  const pool = new pg.Pool({ connectionString: url, max: 2, options: "-c maintenance_work_mem=256MB" });
  const results = await Promise.all(statements.map((statement) => pool.query(statement)));
  await pool.end();
  return results[0].rows;
}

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
    await onPostgres(server, [`create database ${name}`]);
    env.SDM_DATABASE_URL = new URL(`/${name}`, server).href;
  }
  const startHub = () => startSdm(["hub"], env, data);
  await (await startHub()).stop();

  if (server) {
    const run = (statements) => onPostgres(env.SDM_DATABASE_URL, statements);
    await fill(run, POSTGRES_INDEXES, seedStatements("postgres", size));
    await run(["vacuum analyze"]);
  } else {
    const db = new DatabaseSync(join(data, "hub.db"));
    db.exec("pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -500000");
    const run = (statements) => statements.map((statement) => db.prepare(statement).all())[0];
    await fill(run, SQLITE_INDEXES, seedStatements("sqlite", size));
    db.close();
  }
  const heads = Array.from({ length: size.repos }, (_, index) => shaOf(size.pushes - size.repos + index + 1));
  return { size, heads, startHub };
}
