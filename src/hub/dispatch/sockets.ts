import type { IncomingMessage, Server } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocketServer } from "ws";
import { CloseCode, MAX_FRAME_BYTES, parseMachineFrame } from "../../protocol/frames.js";
import { LIVE_PATH } from "../../protocol/web.js";
import { refuseUpgrade } from "../http/refuse-upgrade.js";
import type { Hub } from "../hub.js";
import { SOCKET_PATH } from "../machines/routes.js";
import { closeSessions, isTicket, LEASE_MS, redeemTicket, type Departure } from "../machines/sessions.js";
import { Topic } from "../topics.js";
import { logFailure, startWorker, type Worker } from "../worker.js";
import { Connection } from "./connection.js";
import { frameReceiver } from "./receive.js";

const PING_MS = 4_000;
const MAX_UNANSWERED_PINGS = 5;
/** Past either of these, the socket is not read until the store has caught up. */
const MAX_PENDING_FRAMES = 64;
const MAX_PENDING_BYTES = 2 * MAX_FRAME_BYTES;
/** Normal, going away, and no code at all, which is how Atomist's client stops. */
const GOODBYES = new Set([1000, 1001, 1005]);

/** The machines' sockets on this hub. */
export class Sockets {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MAX_FRAME_BYTES });
  /** Each with a promise that settles when its closing is recorded. */
  private readonly held = new Map<Connection, Promise<void>>();
  /** Closed by this hub for a fault of its own, which says nothing about the machine. */
  private readonly dropped = new WeakSet<Connection>();
  private readonly pinger = setInterval(() => this.ping(), PING_MS);
  private readonly keeper: Worker;
  private stopping = false;

  constructor(
    private readonly hub: Hub,
    http: Server,
    private readonly onOpen: () => void,
  ) {
    http.on("upgrade", (request, socket, head) => {
      if (request.url !== LIVE_PATH) void this.upgrade(request, socket, head);
    });
    const topics = [Topic.sessionsEnded];
    this.keeper = startWorker(hub, {
      task: "renew sessions",
      topics,
      sweepMs: PING_MS,
      run: () => this.renewSessions(),
    });
  }

  get connections(): Connection[] {
    return [...this.held.keys()].filter((connection) => connection.isOpen);
  }

  /** The machine reconnects and sends again what had no reply, and gets again what it did not acknowledge. */
  drop(connection: Connection, code: number = CloseCode.fault): void {
    this.dropped.add(connection);
    connection.socket.close(code);
    setTimeout(() => connection.socket.terminate(), 1_000).unref();
  }

  async stop(): Promise<void> {
    this.stopping = true;
    clearInterval(this.pinger);
    await this.keeper.stop();
    for (const connection of this.connections) this.drop(connection, CloseCode.stopping);
    await Promise.all(this.held.values());
  }

  private async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    socket.on("error", () => socket.destroy());
    const ticket = request.url?.startsWith(SOCKET_PATH) ? request.url.slice(SOCKET_PATH.length) : "";
    try {
      // Anyone can ask, so a wrong ticket must not queue among the store's writes.
      if (!(await isTicket(this.hub.store.db, ticket))) return refuseUpgrade(socket, 401);
      const session = await this.hub.store.write((tx) => redeemTicket(tx, ticket, this.hub.id));
      if (!session || this.stopping) return refuseUpgrade(socket, session ? 503 : 401);
      this.server.handleUpgrade(request, socket, head, (webSocket) =>
        this.hold(new Connection(session, webSocket), socket),
      );
    } catch (error) {
      logFailure(this.hub.logger, "open a machine's socket", error);
      refuseUpgrade(socket, 503);
    }
  }

  private hold(connection: Connection, link: Duplex): void {
    const { socket, session } = connection;
    const { logger, store } = this.hub;
    const label = `${session.machine} ${session.version}`;
    const receive = frameReceiver(this.hub, connection);
    const pending = new Set<Promise<void>>();
    let pendingBytes = 0;
    const throttle = (): void => {
      const isBehind = pending.size >= MAX_PENDING_FRAMES || pendingBytes >= MAX_PENDING_BYTES;
      if (isBehind || connection.isBackedUp) socket.pause();
      else if (socket.isPaused) socket.resume();
    };
    link.on("drain", throttle);

    socket.on("error", (error) => logger.warn(`The socket of ${label} failed: ${error.message}`));
    socket.on("pong", () => (connection.unansweredPings = 0));
    socket.on("message", (data: Buffer) => {
      connection.unansweredPings = 0;
      const parsed = parseMachineFrame(data.toString());
      if ("problem" in parsed) {
        const { callId: id, problem } = parsed;
        if (id !== undefined)
          connection.send({ reply: { id, refused: `The call is not valid: ${problem}` } });
        throttle();
        return logger.debug(`Dropped a frame from ${label}: ${problem}`);
      }
      const handled = receive(parsed.frame)
        .catch((error: unknown) => {
          if (connection.isOpen) logFailure(logger, `handle a frame from ${label}`, error);
          this.drop(connection);
        })
        .finally(() => {
          pending.delete(handled);
          pendingBytes -= data.length;
          throttle();
        });
      pending.add(handled);
      pendingBytes += data.length;
      throttle();
    });

    const closed = new Promise<number>((resolve) => socket.once("close", resolve))
      .then(async (code) => {
        // An acknowledgement that came before the close counts.
        await Promise.all(pending);
        const departure: Departure = this.dropped.has(connection)
          ? "hub-stopped"
          : GOODBYES.has(code)
            ? "left"
            : "lost";
        if (departure !== "hub-stopped")
          logger.info(`Machine ${label} ${departure === "left" ? "left" : "was cut off"}`);
        await store.write((tx) => closeSessions(tx, [session.id], departure));
      })
      // Its session is no longer renewed, so it expires instead.
      .catch((error: unknown) => logFailure(logger, `record that ${label} has gone`, error))
      .finally(() => this.held.delete(connection));
    this.held.set(connection, closed);
    logger.info(`Machine ${label} connected`);
    this.onOpen();
  }

  /** Counts pings rather than time, so that a hub that was frozen does not blame its machines. */
  private ping(): void {
    for (const connection of this.connections) {
      // Its answer would not be read while the store is behind.
      if (connection.socket.isPaused && !connection.isBackedUp) continue;
      if (connection.unansweredPings++ >= MAX_UNANSWERED_PINGS) connection.socket.terminate();
      else connection.socket.ping();
    }
  }

  /** Closes the sockets whose session is gone: its key was revoked, or its process has moved on. */
  private async renewSessions(): Promise<void> {
    const { store } = this.hub;
    const { connections } = this;
    if (connections.length === 0) return;
    const renewed = await store.write((tx) =>
      tx.db
        .updateTable("session")
        .set({ expiresAt: Date.now() + LEASE_MS })
        .where(
          "id",
          "in",
          connections.map(({ session }) => session.id),
        )
        .where("hubId", "=", this.hub.id)
        .returning("id")
        .execute(),
    );
    const alive = new Set(renewed.map(({ id }) => id));
    for (const connection of connections.filter(({ session }) => !alive.has(session.id))) {
      const key = await store.db
        .selectFrom("apiKey")
        .select("revokedAt")
        .where("id", "=", connection.session.keyId)
        .executeTakeFirst();
      this.drop(connection, key?.revokedAt ? CloseCode.keyRevoked : CloseCode.replaced);
    }
  }
}
