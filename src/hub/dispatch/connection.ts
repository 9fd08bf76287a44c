import { gzipSync } from "node:zlib";
import type { WebSocket } from "ws";
import type { HubFrame } from "../../protocol/frames.js";
import type { Holder } from "../goals/attempts.js";
import { hashOf } from "../keys/tokens.js";
import type { OpenSession } from "../machines/sessions.js";

const MAX_UNSENT_BYTES = 256 * 1024;

/** A socket that this hub holds. Whatever other hubs need to know of it is in its session's row. */
export class Connection {
  /** Owns the attempts. A client that names no process gets one for each socket. */
  readonly holder: Holder;
  unansweredPings = 0;
  /** Of its attempts, by their id. The store has only their hashes, and a machine knows only the tokens. */
  readonly #tokens = new Map<string, string>();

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

  noteToken(token: string): void {
    this.#tokens.set(hashOf(token), token);
  }

  /** Takes every open attempt, with why it must stop, if it must. Tells the machine once of each of its own. */
  sendRevocations(open: Map<string, string | null>): void {
    for (const [id, token] of this.#tokens) {
      const reason = open.get(id);
      if (reason === null) continue;
      this.#tokens.delete(id);
      if (reason !== undefined) this.send({ revoke: { token, reason } });
    }
  }

  /** A frame for a closed socket is dropped. The queue and the leases make up for it. */
  send(frame: HubFrame): void {
    if (!this.isOpen) return;
    const text = JSON.stringify(frame);
    this.socket.send(this.session.gzip ? gzipSync(text, { level: 1 }) : text);
  }
}
