// Stands in for your platform: one folder and one process for each place that is deployed to.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import { cp, readFile, rm, writeFile } from "node:fs/promises";
import { createServer, type AddressInfo } from "node:net";
import { homedir } from "node:os";
import { join } from "node:path";

const root = process.env.DEPLOY_DIR ?? join(homedir(), "sdm-deploys");

// A branch's name can hold anything, so it does not go into a path.
const folderOf = (place: string): string =>
  join(root, createHash("sha256").update(place).digest("hex").slice(0, 16));

async function serverAt(place: string): Promise<{ pid: number; url: string } | undefined> {
  const text = await readFile(join(folderOf(place), "server.json"), "utf8").catch(() => undefined);
  return text === undefined ? undefined : JSON.parse(text);
}

async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

export async function startServer(place: string, source: string, sha: string): Promise<string> {
  await stopServer(place);
  const app = join(folderOf(place), "app");
  await cp(source, app, { recursive: true, filter: (path) => path !== join(source, ".git") });
  const port = await freePort();
  // Not the goal's own `spawn`, whose processes end with the goal.
  const env = { PORT: String(port), COMMIT: sha };
  const server = spawn(process.execPath, ["server.js"], { cwd: app, env, detached: true, stdio: "ignore" });
  server.unref();
  const url = `http://127.0.0.1:${port}/`;
  await writeFile(join(folderOf(place), "server.json"), JSON.stringify({ pid: server.pid, url }));
  return url;
}

export async function addressOf(place: string): Promise<string> {
  const server = await serverAt(place);
  if (!server) throw new Error(`Nothing is deployed to ${place}.`);
  return server.url;
}

export async function stopServer(place: string): Promise<void> {
  const server = await serverAt(place);
  try {
    if (server) process.kill(server.pid);
  } catch {
    // It has stopped by itself.
  }
  await rm(folderOf(place), { recursive: true, force: true });
}
