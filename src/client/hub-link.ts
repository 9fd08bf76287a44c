import { randomUUID } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import {
  CloseCode,
  MAX_FRAME_BYTES,
  type Call,
  type Heartbeat,
  type HubFrame,
  type MachineFrame,
} from "../protocol/frames.js";
import type { RegistrationRequest } from "../protocol/registration.js";
import { SdmError, codeOf, messageOf } from "../support/errors.js";
import type { Logger } from "../support/logger.js";
import { unreachable } from "./hub-http.js";
import { openSocket, type HubSocket } from "./hub-socket.js";
import { register } from "./register.js";

export interface LinkTiming {
  heartbeatMs: number;
  /** How long the first connection is tried for. Later ones are tried for ever. */
  startTimeoutMs: number;
  firstRetryMs: number;
  maxRetryMs: number;
}

export interface LinkOptions {
  hubUrl: string;
  apiKey: string;
  registration: Omit<RegistrationRequest, "instance" | "reconnect">;
  timing: LinkTiming;
  logger: Logger;
  heartbeat(): Heartbeat;
  /** `answer` sends on the socket that the frame came by, or nowhere if that has closed. */
  onFrame(frame: HubFrame, answer: (frame: MachineFrame) => void): void;
}

/** Why the hub refused a call, or undefined if it took it. */
export type Refusal = string | undefined;

/** A machine's connection to its hub, over as many sockets as it takes. */
export class HubLink {
  readonly #options: LinkOptions;
  readonly #instance = randomUUID();
  readonly #closing = new AbortController();
  readonly #unanswered = new Map<number, { call: Call; resolve: (refusal: Refusal) => void }>();
  #socket: HubSocket | undefined;
  #nextCallId = 1;

  constructor(options: LinkOptions) {
    this.#options = options;
  }

  /** Stays connected until `close`, and rejects when the hub refuses this machine for good. */
  async run(onConnected: () => void): Promise<void> {
    const { hubUrl, timing, logger } = this.#options;
    const { signal } = this.#closing;
    const giveUpAt = Date.now() + timing.startTimeoutMs;
    let connectedBefore = false;
    let failures = 0;
    const onReady = (): void => {
      if (connectedBefore) logger.info(`Connected to the hub at ${hubUrl} again`);
      else onConnected();
      connectedBefore = true;
      failures = 0;
    };

    try {
      while (!signal.aborted) {
        try {
          await this.#connect(connectedBefore, onReady);
        } catch (error) {
          if (signal.aborted) return;
          if (codeOf(error) !== "unavailable" || (!connectedBefore && Date.now() >= giveUpAt)) throw error;
          logger[failures === 0 ? "warn" : "debug"](`${messageOf(error)} Trying again.`);
          const delay = Math.min(timing.maxRetryMs, timing.firstRetryMs * 2 ** failures++);
          // The random half keeps replicas from all coming back at once.
          await pause(delay * (0.5 + Math.random() / 2), undefined, { signal }).catch(() => undefined);
        }
      }
    } finally {
      this.close();
    }
  }

  async #connect(reconnect: boolean, onReady: () => void): Promise<void> {
    const options = this.#options;
    const request = { ...options.registration, instance: this.#instance, reconnect };
    const url = await register(options, request, this.#closing.signal);
    if (this.#closing.signal.aborted) return;

    const socket = openSocket(url, {
      heartbeatMs: options.timing.heartbeatMs,
      logger: options.logger,
      onReady,
      onBeat: (first) => {
        this.beat();
        if (first) for (const [id, { call }] of this.#unanswered) socket.send({ id, call });
      },
      onFrame: (frame) => {
        if ("reply" in frame) this.#settle(frame.reply.id, frame.reply.refused);
        else options.onFrame(frame, (answer) => socket.send(answer));
      },
    });
    this.#socket = socket;

    const { code, reason } = await socket.closed;
    if (code !== CloseCode.keyRevoked) throw unreachable(options.hubUrl, reason);
    throw new SdmError(
      "unauthenticated",
      `The hub at ${options.hubUrl} revoked this machine's API key. Start it with a new one.`,
    );
  }

  beat(): void {
    this.#socket?.send({ heartbeat: this.#options.heartbeat() });
  }

  /** Sends the call on each socket until the hub replies. */
  call(call: Call): Promise<Refusal> {
    if (this.#closing.signal.aborted) return Promise.resolve(CLOSED);
    // The hub closes a socket on a frame over its limit, and every later socket would carry it again.
    if (
      call.kind !== "log" &&
      Buffer.byteLength(JSON.stringify({ id: Number.MAX_SAFE_INTEGER, call })) > MAX_FRAME_BYTES
    )
      return Promise.resolve(`it is over the limit of ${MAX_FRAME_BYTES / 2 ** 20} MiB.`);
    const id = this.#nextCallId++;
    return new Promise((resolve) => {
      this.#unanswered.set(id, { call, resolve });
      this.#socket?.send({ id, call });
    });
  }

  /** Deregisters, and gives up the calls that have no reply. */
  close(): void {
    this.#closing.abort();
    this.#socket?.leave();
    for (const id of this.#unanswered.keys()) this.#settle(id, CLOSED);
  }

  #settle(id: number, refusal: Refusal): void {
    this.#unanswered.get(id)?.resolve(refusal);
    this.#unanswered.delete(id);
  }
}

const CLOSED = "the machine has left the hub";
