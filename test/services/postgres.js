import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import pg from "pg";
import { findProgram, freePort, serviceHome } from "./service.js";

const DEBIAN_HOME = "/usr/lib/postgresql";

function debianFolders() {
  const versions = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME) : [];
  return versions.sort((a, b) => b - a).map((version) => join(DEBIAN_HOME, version, "bin"));
}

async function acceptsConnections(url) {
  const client = new pg.Client(url);
  await client.connect();
  await client.end();
  return true;
}

export async function startPostgres(defer) {
  return { TEST_POSTGRES_URL: (await ownPostgres(defer)).url };
}

/** `restart` ends the server without a checkpoint, so it comes back by recovering from its log. */
export async function ownPostgres(defer, { fsync = "off" } = {}) {
  const postgres = findProgram("postgres", {
    variable: "TEST_POSTGRES_BIN",
    folders: debianFolders(),
    howToInstall: "apt-get install postgresql, or brew install postgresql",
  });
  const home = serviceHome("postgres", defer);
  const data = join(home.dir, "data");
  const initdb = join(dirname(realpathSync(postgres)), "initdb");
  home.run(initdb, "-D", data, "-U", "sdm", "-A", "trust", "-E", "UTF8", "--no-sync");

  const port = await freePort();
  const url = `postgres://sdm@127.0.0.1:${port}/postgres`;
  // Tests never crash the host, so only a benchmark needs the server to sync.
  const settings = ["-c", `fsync=${fsync}`, "-c", "max_connections=300", "-c", "unix_socket_directories="];
  const serve = () =>
    home.serve(postgres, ["-D", data, "-h", "127.0.0.1", "-p", String(port), ...settings], {
      isReady: () => acceptsConnections(url),
      stopSignal: "SIGQUIT",
    });
  let stop = await serve();
  return {
    url,
    async restart() {
      await stop();
      stop = await serve();
    },
  };
}
