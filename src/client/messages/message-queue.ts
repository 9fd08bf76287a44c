import type { Call } from "../../protocol/frames.js";
import type { MessageFrame } from "../../protocol/chat/messages.js";
import { SdmError } from "../../support/errors.js";
import type { Refusal } from "../hub-link.js";

const MAX_WAITING_CHARACTERS = 32 * 1024 * 1024;
const MAX_WAITING_MESSAGES = 10_000;

type SendCall = (call: Call) => Promise<Refusal>;

/** A machine's messages that the hub does not have yet. They outlast a socket, and keep their order. */
export class MessageQueue {
  readonly #waiting = new Set<Promise<unknown>>();
  #characters = 0;
  #connect!: (send: SendCall) => void;
  readonly #send = new Promise<SendCall>((resolve) => (this.#connect = resolve));

  connect(send: SendCall): void {
    this.#connect(send);
  }

  async post(message: MessageFrame): Promise<void> {
    if (message.destinations.length === 0) return;
    const size = message.body?.length ?? 0;
    if (this.#waiting.size >= MAX_WAITING_MESSAGES || this.#characters + size > MAX_WAITING_CHARACTERS) {
      throw new SdmError("unavailable", "Too many messages wait for the hub. Await each one that you send.");
    }
    const sent = this.#send.then((send) => send({ kind: "message", message }));
    this.#waiting.add(sent);
    this.#characters += size;
    const refusal = await sent;
    this.#waiting.delete(sent);
    this.#characters -= size;
    if (refusal !== undefined) throw new SdmError("invalid", `The hub did not take the message: ${refusal}`);
  }

  async allSent(): Promise<void> {
    await Promise.all(this.#waiting);
  }
}
