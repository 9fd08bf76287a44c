import type { IncomingMessage, Server } from "node:http";
import type { Duplex } from "node:stream";
import { WebSocketServer, type WebSocket } from "ws";
import * as z from "zod";
import { LIVE_PATH, MAX_LIVE_TOPICS } from "../../protocol/web.js";
import { refuseUpgrade } from "../http/refuse-upgrade.js";
import type { Hub } from "../hub.js";
import { Topic } from "../topics.js";
import { startWorker } from "../worker.js";
import { provesOrigin } from "./authenticate.js";
import { sessionTokenIn } from "./cookie.js";
import type { WebTokens } from "./tokens.js";

const COALESCE_MS = 100;
const SWEEP_MS = 30_000;
const MAX_TABS = 2_000;
const POLICY_VIOLATION = 1008;

const wish = z.object({ topics: z.array(z.string().max(500)).max(MAX_LIVE_TOPICS) });

/** Tells each open tab which of its topics have changed. A hint holds no data, so every role may have any. */
export function startLiveUpdates(hub: Hub, http: Server, tokens: WebTokens): { stop(): Promise<void> } {
  const server = new WebSocketServer({ noServer: true, maxPayload: 64 * 1024 });
  const tabs = new Set<Tab>();

  const admit = async (request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> => {
    const session = sessionTokenIn(request.headers);
    const isOurs = session && provesOrigin(session, request.headers["sec-websocket-protocol"]);
    if (!isOurs || !(await tokens.callerOf("session", session))) return refuseUpgrade(socket, 401);
    if (tabs.size >= MAX_TABS) return refuseUpgrade(socket, 503);
    server.handleUpgrade(request, socket, head, (webSocket) => {
      const tab = new Tab(hub, webSocket, session);
      tabs.add(tab);
      webSocket.once("close", () => tabs.delete(tab));
    });
  };
  http.on("upgrade", (request, socket, head) => {
    if (request.url !== LIVE_PATH) return;
    socket.on("error", () => socket.destroy());
    admit(request, socket, head).catch(() => socket.destroy());
  });

  const keeper = startWorker(hub, {
    task: "check the sessions of open pages",
    topics: [Topic.accessEnded],
    sweepMs: SWEEP_MS,
    async run() {
      for (const { session, socket } of tabs) {
        if (!(await tokens.callerOf("session", session))) socket.close(POLICY_VIOLATION);
      }
    },
  });
  const sweeper = setInterval(() => tabs.forEach((tab) => tab.sweep()), SWEEP_MS);

  return {
    async stop() {
      clearInterval(sweeper);
      server.close();
      for (const { socket } of tabs) socket.terminate();
      await keeper.stop();
    },
  };
}

/** Has one message on its way at most, so a slow browser costs no more than its set of topics. */
class Tab {
  private readonly listeners = new Map<string, Disposable>();
  private readonly changed = new Set<string>();
  private isSending = false;
  private hasAnswered = true;

  constructor(
    private readonly hub: Hub,
    readonly socket: WebSocket,
    readonly session: string,
  ) {
    socket.on("error", () => socket.terminate());
    socket.on("pong", () => (this.hasAnswered = true));
    socket.once("close", () => this.listenTo([]));
    socket.on("message", (data: Buffer) => {
      try {
        this.listenTo(wish.parse(JSON.parse(data.toString())).topics);
      } catch {
        socket.close(POLICY_VIOLATION);
      }
    });
  }

  /** Notifications can be lost, so now and then everything counts as changed. */
  sweep(): void {
    if (!this.hasAnswered) return this.socket.terminate();
    this.hasAnswered = false;
    this.socket.ping();
    for (const topic of this.listeners.keys()) this.note(topic);
  }

  private listenTo(topics: string[]): void {
    for (const [topic, listener] of this.listeners) {
      if (topics.includes(topic)) continue;
      listener[Symbol.dispose]();
      this.listeners.delete(topic);
      this.changed.delete(topic);
    }
    for (const topic of topics) {
      if (this.listeners.has(topic)) continue;
      this.listeners.set(
        topic,
        this.hub.store.listen(topic, () => this.note(topic)),
      );
      // It may have changed between the page's query and now.
      this.note(topic);
    }
  }

  private note(topic: string): void {
    this.changed.add(topic);
    this.sendSoon();
  }

  private sendSoon(): void {
    if (this.isSending || this.changed.size === 0) return;
    this.isSending = true;
    setTimeout(() => {
      const changed = [...this.changed];
      this.changed.clear();
      this.socket.send(JSON.stringify({ changed }), () => {
        this.isSending = false;
        this.sendSoon();
      });
    }, COALESCE_MS).unref();
  }
}
