import { randomBytes } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { install, isInstalled, root } from "../../scripts/project.js";
import { freePort, serviceHome } from "./service.js";

// With no uplink it asks no other registry, and without a token it shows no package.
const settings = `
storage: ./storage
auth: { htpasswd: { file: ./htpasswd } }
uplinks: {}
packages: { "**": { access: $authenticated, publish: $authenticated } }
web: { enable: false }
log: { type: stdout, level: error }
`;

/** It is a package of its own, which keeps it out of our dependencies. */
export async function startVerdaccio(defer) {
  const dir = join(root, "test", "services", "verdaccio");
  if (!isInstalled(dir, { dev: true })) install(dir);
  // As ourselves, since the user nobody may be unable to reach this checkout.
  const home = serviceHome("verdaccio", defer, { refusesRoot: false });
  const config = join(home.dir, "config.yaml");
  writeFileSync(config, settings);
  const address = `127.0.0.1:${await freePort()}`;
  const url = `http://${address}`;
  const program = join(dir, "node_modules", "verdaccio", "bin", "verdaccio");
  await home.serve(process.execPath, [program, "--config", config, "--listen", address], {
    isReady: async () => (await fetch(`${url}/-/ping`)).ok,
    stopSignal: "SIGKILL",
  });
  const answer = await fetch(`${url}/-/user/org.couchdb.user:tester`, {
    method: "PUT",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ name: "tester", password: randomBytes(16).toString("hex") }),
  });
  return { TEST_NPM_URL: url, TEST_NPM_TOKEN: (await answer.json()).token };
}
