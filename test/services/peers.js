import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { install, isInstalled, root } from "../../scripts/project.js";

/** Each folder of test/peers/ is a package of its own, which keeps what it needs out of our dependencies. */
export async function installPeers() {
  const peers = join(root, "test", "peers");
  for (const name of readdirSync(peers)) {
    const dir = join(peers, name);
    if (existsSync(join(dir, "package.json")) && !isInstalled(dir, { dev: true })) install(dir);
  }
}
