import { DatabaseSync } from "@photostructure/sqlite";
import { join } from "node:path";
import pg from "pg";
import { startPostgres } from "../../test/services/postgres.js";
import { SECRET } from "../hub/load.js";
import { scratchDir, startSdm } from "../measure.js";
import { seedStatements, shaOf } from "./seed.js";

/** The URL of a server of its own, or undefined when PostgreSQL is not installed. */
export async function findPostgres(defer) {
  try {
    return (await startPostgres(defer)).TEST_POSTGRES_URL;
  } catch (error) {
    console.log(error.message);
  }
}

async function onPostgres(url, statements) {
  const pool = new pg.Pool({ connectionString: url, max: 2 });
  await Promise.all(statements.map((statement) => pool.query(statement)));
  await pool.end();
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
    await onPostgres(env.SDM_DATABASE_URL, seedStatements("postgres", size));
    await onPostgres(env.SDM_DATABASE_URL, ["vacuum analyze"]);
  } else {
    const db = new DatabaseSync(join(data, "hub.db"));
    db.exec("pragma journal_mode = off; pragma synchronous = off; pragma cache_size = -500000");
    for (const statement of seedStatements("sqlite", size)) db.exec(statement);
    db.close();
  }
  const heads = Array.from({ length: size.repos }, (_, index) => shaOf(size.pushes - size.repos + index + 1));
  return { size, heads, startHub };
}
