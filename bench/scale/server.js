// A PostgreSQL server with default settings, and what it spends.
import { readFileSync } from "node:fs";
import pg from "pg";
import { ownPostgres } from "../../test/services/postgres.js";

/** The unit of the times in Linux's /proc. */
const TICK_MS = 10;

/** Runs two statements at a time, and gives the first one's rows. */
export async function onPostgres(url, statements) {
  const pool = new pg.Pool({ connectionString: url, max: 2, options: "-c maintenance_work_mem=256MB" });
  const results = await Promise.all(statements.map((statement) => pool.query(statement)));
  await pool.end();
  return results[0].rows;
}

/** Of a process, and of its children that have ended. */
function ownCpuMs(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ");
    return TICK_MS * fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0);
  } catch {
    // It has ended, and so counts as its parent's.
    return 0;
  }
}

/** Undefined when PostgreSQL is not installed. */
export async function startServer(defer) {
  const server = await ownPostgres(defer, { fsync: "on" }).catch((error) => console.log(error.message));
  if (!server) return undefined;
  const client = new pg.Client(server.url);
  await client.connect();
  defer(() => client.end());
  return {
    url: server.url,
    /** Of all its processes since it started. Not a number, except on Linux. */
    async cpuMs() {
      if (process.platform !== "linux") return NaN;
      const { rows } = await client.query(`select pid from pg_stat_activity
        union select split_part(pg_read_file('postmaster.pid'), E'\\n', 1)::integer`);
      return rows.reduce((sum, { pid }) => sum + ownCpuMs(pid), 0);
    },
  };
}
