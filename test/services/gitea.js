import { randomBytes } from "node:crypto";
import { chownSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { findProgram, freePort, serviceHome } from "./service.js";

const USER = "tester";

const settings = (port) => `
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://127.0.0.1:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = WAL
SQLITE_TIMEOUT = 10000
[security]
INSTALL_LOCK = true
[webhook]
ALLOWED_HOST_LIST = loopback
; A test that waits for git cannot answer meanwhile, and a hook that times out is not sent again.
DELIVER_TIMEOUT = 60
[queue]
; The default queue is polled, which delays each hook by seconds.
TYPE = channel
[cron.update_checker]
ENABLED = false
[log]
LEVEL = Warn
`;

export async function startGitea(defer) {
  const program = findProgram("gitea", {
    variable: "TEST_GITEA_BIN",
    howToInstall: "from conda-forge, or brew install gitea",
  });
  const home = serviceHome("gitea", defer);
  const port = await freePort();
  const config = join(home.dir, "app.ini");
  writeFileSync(config, settings(port));
  // Gitea writes the secrets that it makes into this file.
  const { uid, gid } = statSync(home.dir);
  chownSync(config, uid, gid);

  const here = ["--work-path", home.dir, "--config", config];
  const gitea = (...args) => home.run(program, ...here, ...args);
  const account = ["--username", USER, "--email", `${USER}@example.com`, "--must-change-password=false"];
  gitea("migrate");
  gitea("admin", "user", "create", "--admin", ...account, "--password", randomBytes(16).toString("hex"));
  const token = gitea("admin", "user", "generate-access-token", "-u", USER, "--scopes", "all", "--raw");

  const url = `http://127.0.0.1:${port}`;
  await home.serve(program, [...here, "web"], {
    isReady: async () => (await fetch(`${url}/api/healthz`)).ok,
    stopSignal: "SIGKILL",
  });
  return { TEST_GITEA_URL: url, TEST_GITEA_USER: USER, TEST_GITEA_TOKEN: token.split("\n").at(-1) };
}
