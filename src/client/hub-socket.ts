import { WebSocket } from "ws";
import { CloseCode, parseHubFrame, type HubFrame, type MachineFrame } from "../protocol/frames.js";
import { messageOf } from "../support/errors.js";
import type { Logger } from "../support/logger.js";

const HANDSHAKE_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 1_000;
/** Three beats are well inside a lease, so there is time to connect again before a goal is lost. */
const MAX_SILENT_BEATS = 3;

export interface HubSocket {
  /** Drops the frame if the socket is not open. */
  send(frame: MachineFrame): void;
  /** Closes it, and so deregisters. */
  leave(): void;
  readonly closed: Promise<{ code: number; reason: string }>;
}

export interface SocketOptions {
  heartbeatMs: number;
  logger: Logger;
  /** Called when the socket opens, and then on each beat. */
  onBeat(first: boolean): void;
  /** Called once, when the hub first answers. */
  onReady(): void;
  onFrame(frame: HubFrame): void;
}

/** One WebSocket to the hub, which cuts itself when the hub goes silent. */
export function openSocket(url: string, options: SocketOptions): HubSocket {
  const socket = new WebSocket(url, { handshakeTimeout: HANDSHAKE_TIMEOUT_MS, perMessageDeflate: false });
  const send = (frame: MachineFrame): void => {
    if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(frame));
  };
  let beats: NodeJS.Timeout | undefined;
  let closing: NodeJS.Timeout | undefined;
  let pings = 0;
  let ready = false;
  let fault = "";
  // Beats are counted, not time, so that a machine that was busy or asleep does not blame the link.
  let silentBeats = 0;

  const beat = (): void => {
    if (++silentBeats > MAX_SILENT_BEATS) {
      fault = "it stopped answering";
      socket.terminate();
      return;
    }
    options.onBeat(pings === 0);
    send({ ping: pings++ });
  };

  socket.on("open", () => {
    beats = setInterval(beat, options.heartbeatMs);
    beat();
  });
  socket.on("message", (data: Buffer) => {
    silentBeats = 0;
    if (!ready) options.onReady();
    ready = true;
    const parsed = parseHubFrame(data.toString());
    if ("problem" in parsed) options.logger.warn(`Ignored a frame from the hub: ${parsed.problem}`);
    else if ("ping" in parsed.frame) send({ pong: parsed.frame.ping });
    else options.onFrame(parsed.frame);
  });
  socket.on("error", (error) => (fault = messageOf(error)));

  return {
    send,
    leave() {
      if (socket.readyState === WebSocket.CLOSED) return;
      socket.close(CloseCode.leaving);
      closing ??= setTimeout(() => socket.terminate(), CLOSE_TIMEOUT_MS);
    },
    closed: new Promise((resolve) => {
      socket.on("close", (code, reason) => {
        clearInterval(beats);
        clearTimeout(closing);
        resolve({ code, reason: fault || reason.toString() || `the socket closed with code ${code}` });
      });
    }),
  };
}
