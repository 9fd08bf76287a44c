import type { Call, Heartbeat, MachineFrame } from "../../protocol/frames.js";
import { compareRuns } from "../commands/custody.js";
import {
  endAttempt,
  heldAttempt,
  recordProgress,
  releaseUnreceived,
  renewLeases,
  type Holder,
} from "../goals/attempts.js";
import { appendLog } from "../goals/logs.js";
import { releaseLock } from "../deploys/locks.js";
import type { Hub } from "../hub.js";
import { hashOf } from "../keys/tokens.js";
import { holdsSession } from "../machines/sessions.js";
import type { SessionRow } from "../machines/tables.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import type { Connection } from "./connection.js";
import { reportReceiver } from "./receive-reports.js";

const MAX_BACKOFF_MS = 60_000;
const FOREVER = Number.MAX_SAFE_INTEGER;

/** Acts on the frames of one socket. They are handled concurrently, so that a log never delays a lease. */
export function frameReceiver(hub: Hub, connection: Connection): (frame: MachineFrame) => Promise<void> {
  const { session, holder } = connection;
  const { store } = hub;
  const receiveReport = reportReceiver(hub, connection);
  let lastHeartbeat: Promise<Heartbeat | undefined> = Promise.resolve(undefined);

  const updateSession = async (tx: Transaction, columns: Partial<SessionRow>): Promise<void> => {
    await tx.db.updateTable("session").set(columns).where("id", "=", session.id).execute();
    tx.notify(Topic.work);
  };

  const onHeartbeat = async (heartbeat: Heartbeat, previous: Heartbeat | undefined): Promise<Heartbeat> => {
    const { slots, tokens, draining, commands } = heartbeat;
    if (commands && (!previous || commands.length > 0)) {
      for (const token of await compareRuns(hub, session.id, commands))
        connection.send({ revoke: { token, reason: "The hub has ended this command." } });
    }
    const changed = slots !== previous?.slots || draining !== previous.draining;
    if (!changed && tokens.length === 0) return heartbeat;
    const refused = await store.write(async (tx) => {
      // A hub that was frozen reads old news, which must not undo what the process has had since.
      if (changed && !(await holdsSession(tx, hub.id, session.id))) return [];
      if (changed) await updateSession(tx, { slots, pausedUntil: draining ? FOREVER : 0 });
      if (!previous) await releaseUnreceived(hub, tx, holder, tokens);
      return renewLeases(tx, holder, tokens);
    });
    for (const revoke of refused) connection.send({ revoke });
    // Those of attempts that began on an earlier socket.
    const stopped = new Set(refused.map(({ token }) => token));
    if (!previous) for (const token of tokens) if (!stopped.has(token)) connection.noteToken(token);
    return heartbeat;
  };

  return async (frame) => {
    if ("ping" in frame) {
      connection.send({ pong: frame.ping });
    } else if ("heartbeat" in frame) {
      await (lastHeartbeat = lastHeartbeat.then((previous) => onHeartbeat(frame.heartbeat, previous)));
    } else if ("call" in frame) {
      const { call } = frame;
      const refused = await ("token" in call
        ? store.write((tx) => answer(hub, tx, holder, call))
        : receiveReport(call.kind === "message" ? call.message : call));
      connection.send({ reply: { id: frame.id, refused } });
    } else if ("status" in frame || "content_type" in frame) {
      const refused = await receiveReport(frame);
      if (refused) hub.logger.warn(`Dropped a message from ${session.machine}: ${refused}`);
    } else if ("control" in frame && frame.control.name === "backoff") {
      const millis = Math.round(Math.min(MAX_BACKOFF_MS, frame.control.params?.millis ?? 0));
      await store.write((tx) => updateSession(tx, { pausedUntil: Date.now() + millis }));
    }
  };
}

/** Returns why the call was refused. */
async function answer(
  hub: Hub,
  tx: Transaction,
  holder: Holder,
  call: Extract<Call, { token: string }>,
): Promise<string | undefined> {
  const attemptId = hashOf(call.token);
  await tx.lock(`attempt:${attemptId}`);
  const attempt = await heldAttempt(tx, holder, attemptId);
  if (!attempt) {
    // Too late to decide its goal, but it shows that the work has stopped.
    if (call.kind === "end") await releaseLock(tx, { attemptId, lost: 1 });
    return "The attempt has ended, or is not this machine's.";
  }
  if (call.kind === "log") return appendLog(tx, attempt, call.offset, Buffer.from(call.data, "base64"));
  if (call.kind === "progress") await recordProgress(hub, tx, attempt, call.progress);
  else await endAttempt(hub, tx, attempt, call.end);
  return undefined;
}
