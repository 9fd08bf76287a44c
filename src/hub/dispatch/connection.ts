import { gzipSync } from "node:zlib";
import type { WebSocket } from "ws";
import type { HubFrame } from "../../protocol/frames.js";
import type { Holder } from "../goals/attempts.js";
import type { OpenSession } from "../machines/sessions.js";

const MAX_UNSENT_BYTES = 256 * 1024;

/** A socket that this hub holds. Whatever other hubs need to know of it is in its session's row. */
export class Connection {
  /** Owns the attempts. A client that names no process gets one for each socket. */
  readonly holder: Holder;
  unansweredPings = 0;
  /** Attempts that it has been told to stop. */
  revoked = new Set<string>();

  constructor(
    readonly session: OpenSession,
    readonly socket: WebSocket,
  ) {
    this.holder = { registrationId: session.registrationId, instance: session.instance ?? session.id };
  }

  get isOpen(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  /** Its machine is behind with reading. Until it catches up, it gets no work and is not listened to. */
  get isBackedUp(): boolean {
    return this.socket.bufferedAmount > MAX_UNSENT_BYTES;
  }

  /** A frame for a closed socket is dropped. The queue and the leases make up for it. */
  send(frame: HubFrame): void {
    if (!this.isOpen) return;
    const text = JSON.stringify(frame);
    this.socket.send(this.session.gzip ? gzipSync(text, { level: 1 }) : text);
  }
}
