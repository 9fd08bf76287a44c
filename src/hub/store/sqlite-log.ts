import { once } from "node:events";
import { closeSync, fdatasync, openSync } from "node:fs";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { Worker } from "node:worker_threads";
import { messageOf, SdmError } from "../../support/errors.js";

const CHECKPOINTER_IDLE_MS = 30_000;
const syncFile = promisify(fdatasync);

const checkpointer = `
  const { parentPort, workerData } = require("node:worker_threads");
  const { DatabaseSync } = require(workerData.driver);
  const database = new DatabaseSync(workerData.file);
  database.exec("pragma busy_timeout = 1000");
  parentPort.on("message", (message) => {
    if (message === "stop") return database.close(), parentPort.close();
    try {
      database.exec("pragma wal_checkpoint(" + message + ")");
    } catch {}
    parentPort.postMessage("done");
  });
`;

/**
 * Does SQLite's waiting for the disk, off the event loop. With `synchronous = normal` a commit only
 * writes to the log; syncing the log before anyone is answered gives the durability of `full`, and
 * commits that arrive during one sync share the next.
 */
export class WriteAheadLog {
  private readonly descriptor: number;
  private readonly databaseDescriptor: number;
  private commits = 0;
  private syncedCommits = 0;
  private syncing: Promise<void> | undefined;
  private worker: { thread: Worker; idle: NodeJS.Timeout } | undefined;

  constructor(private readonly file: string) {
    this.descriptor = openSync(`${file}-wal`, "r+");
    this.databaseDescriptor = openSync(file, "r+");
  }

  noteCommit(): void {
    this.commits++;
  }

  /** Resolves when every commit so far is on disk. */
  async synced(): Promise<void> {
    const wanted = this.commits;
    while (this.syncedCommits < wanted) await (this.syncing ??= this.sync());
  }

  private async sync(): Promise<void> {
    const covered = this.commits;
    try {
      await syncFile(this.descriptor);
    } catch (error) {
      // `syncing` stays rejected: after a failed sync, a later one can succeed with the data lost.
      const message = `Cannot sync ${this.file} to disk: ${messageOf(error)}. Mend the disk, then restart the hub.`;
      throw new SdmError("unavailable", message, { cause: error });
    }
    this.syncedCommits = covered;
    this.syncing = undefined;
  }

  /** Copies most of the log into the database, beside writers, so that `restart` holds them up only briefly. */
  async catchUp(): Promise<void> {
    // The second round takes what was written during the first.
    for (let round = 0; round < 2; round++) {
      await this.checkpoint("passive");
      // SQLite leaves this to a checkpoint that reaches the log's end, and hears of a failure by its own descriptor.
      await syncFile(this.databaseDescriptor).catch(() => undefined);
    }
  }

  /** Copies the rest and lets the log be reused. If it fails the log just grows, and a later try may do better. */
  restart(): Promise<void> {
    return this.checkpoint("restart");
  }

  private async checkpoint(mode: "passive" | "restart"): Promise<void> {
    if (!this.worker) {
      const driver = createRequire(import.meta.url).resolve("@photostructure/sqlite");
      const workerData = { driver, file: this.file };
      const thread = new Worker(checkpointer, { eval: true, execArgv: [], workerData });
      this.worker = { thread, idle: setTimeout(() => void this.stopWorker(), CHECKPOINTER_IDLE_MS) };
    }
    const { thread, idle } = this.worker;
    idle.refresh();
    thread.postMessage(mode);
    await once(thread, "message").catch(() => {
      clearTimeout(idle);
      this.worker = undefined;
    });
  }

  private async stopWorker(): Promise<void> {
    if (!this.worker) return;
    const { thread, idle } = this.worker;
    this.worker = undefined;
    clearTimeout(idle);
    thread.postMessage("stop");
    await once(thread, "exit").catch(() => undefined);
  }

  /** To close any descriptor of the database drops this process's locks on it, so `closeConnections` comes first. */
  async close(closeConnections: () => void): Promise<void> {
    await this.synced().catch(() => undefined);
    await this.stopWorker();
    closeConnections();
    closeSync(this.descriptor);
    closeSync(this.databaseDescriptor);
  }
}
