import type { StatusFrame } from "../../protocol/chat/commands.js";
import { ContentType, type MessageFrame } from "../../protocol/chat/messages.js";
import { SdmError } from "../../support/errors.js";
import { receiveMessage, receiveStatus } from "../commands/receive.js";
import { receiveCustomEvent } from "../custom-events/events.js";
import type { Hub } from "../hub.js";
import { acknowledge } from "../machines/deliveries.js";
import type { Transaction } from "../store/store.js";
import type { Connection } from "./connection.js";

type Report = MessageFrame | StatusFrame;

/**
 * Takes what one socket's handlers report, and answers why it refuses. Each waits for the messages before
 * it, so that rewrites keep their order and a handler's end follows what it said.
 */
export function reportReceiver(
  hub: Hub,
  { session }: Connection,
): (report: Report) => Promise<string | undefined> {
  const { id: sessionId, machine } = session;
  let lastMessage: Promise<unknown> = Promise.resolve();

  const onStatus = async (tx: Transaction, frame: StatusFrame): Promise<void> => {
    if (await receiveStatus(hub, tx, machine, frame)) return;
    const { code, reason } = frame.status;
    const failure = code === 0 ? undefined : reason || `Its handler answered with code ${code}.`;
    await acknowledge(tx, { deliveryId: frame.correlation_id, sessionId, machine, failure });
  };

  const onMessage = async (tx: Transaction, frame: MessageFrame): Promise<void> => {
    if (frame.content_type === ContentType.customEvent) await receiveCustomEvent(tx, frame);
    else await receiveMessage(hub, tx, machine, frame);
  };

  return (report) => {
    const stored = lastMessage
      .then(() =>
        hub.store.write((tx) => ("status" in report ? onStatus(tx, report) : onMessage(tx, report))),
      )
      .then(() => undefined, refusalOf);
    // A fault of the store fails all that follows too, and the machine sends it again on a new socket.
    if (!("status" in report)) lastMessage = stored;
    return stored;
  };
}

function refusalOf(error: unknown): string {
  const isRefusal =
    error instanceof SdmError && ["invalid", "too-large", "not-found", "forbidden"].includes(error.code);
  if (isRefusal) return error.message;
  throw error;
}
