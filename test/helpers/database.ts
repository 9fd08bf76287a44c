import { randomBytes } from "node:crypto";

/**
 * Under `npm run test:postgres`, the URL of a new empty database, which lasts until that command ends.
 * Otherwise undefined, which a hub takes to mean SQLite.
 */
export async function testDatabaseUrl(): Promise<string | undefined> {
  const server = process.env.TEST_POSTGRES_URL;
  if (!server) return undefined;

  const { default: pg } = await import("pg");
  const name = `test_${randomBytes(8).toString("hex")}`;
  const client = new pg.Client(server);
  await client.connect();
  try {
    await client.query(`create database ${name}`);
  } finally {
    await client.end();
  }
  return new URL(`/${name}`, server).href;
}
