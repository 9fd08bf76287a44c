import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, chownSync, constants, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

const START_TIMEOUT_MS = 120_000;
const KEPT_OUTPUT_LENGTH = 4_000;

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The path in `variable` if that is set, else the first `name` on PATH or in `folders`. */
export function findProgram(name, { variable, folders = [], howToInstall }) {
  const given = process.env[variable];
  if (given) {
    if (isExecutable(given)) return resolve(given);
    throw new Error(`${variable} is ${given}, which is not a program. Set it to the path of ${name}.`);
  }
  const searched = [...(process.env.PATH ?? "").split(delimiter), ...folders];
  const found = searched.map((folder) => resolve(folder, name)).find(isExecutable);
  if (found) return found;
  throw new Error(`Cannot find ${name}. Install it (${howToInstall}), or set ${variable} to its path.`);
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function idsOfNobody() {
  const id = (flag) => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

/**
 * A scratch folder for one server, and ways to run programs in it. What has to be undone goes to `defer`.
 * PostgreSQL and Gitea both refuse root, so for root they run as `nobody`.
 */
export function serviceHome(name, defer, { refusesRoot = true } = {}) {
  const user = refusesRoot && process.getuid() === 0 ? idsOfNobody() : undefined;
  // Root's own TMPDIR may be closed to others.
  const dir = mkdtempSync(join(user ? "/tmp" : tmpdir(), `sdm-${name}-`));
  defer(() => rmSync(dir, { recursive: true, force: true, maxRetries: 5 }));
  if (user) chownSync(dir, user.uid, user.gid);
  const options = { ...user, cwd: dir, env: { PATH: process.env.PATH, HOME: dir, LC_ALL: "C" } };

  return {
    dir,

    /** Runs a program to its end, and returns its output. */
    run(program, ...args) {
      try {
        return execFileSync(program, args, { ...options, encoding: "utf8", stdio: "pipe" }).trim();
      } catch (cause) {
        const hint = cause.code === "EACCES" && user ? " The user nobody must be able to reach it." : "";
        throw new Error(`${cause.message}${hint}\n${cause.stdout ?? ""}`, { cause });
      }
    },

    /** Starts the server, and once `isReady` gives true, returns what stops it. */
    async serve(program, args, { isReady, stopSignal }) {
      const server = spawn(program, args, { ...options, stdio: ["ignore", "pipe", "pipe"] });
      await once(server, "spawn");
      const exited = once(server, "exit");
      const stop = () => server.kill(stopSignal) && exited;
      defer(stop);

      let output = "";
      const keep = (chunk) => (output = (output + chunk).slice(-KEPT_OUTPUT_LENGTH));
      server.stdout.on("data", keep);
      server.stderr.on("data", keep);

      const deadline = Date.now() + START_TIMEOUT_MS;
      while (!(await isReady().catch(() => false))) {
        const hasEnded = server.exitCode !== null || server.signalCode !== null;
        if (hasEnded || Date.now() > deadline) throw new Error(`${name} did not start:\n${output}`);
        await pause(100);
      }
      return stop;
    },
  };
}
