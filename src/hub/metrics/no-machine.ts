import { escapeMarkup } from "../../protocol/chat/message-text.js";
import { messageOf, SdmError } from "../../support/errors.js";
import { postMessage } from "../chat/messages.js";
import { parsePlace } from "../chat/names.js";
import type { Place } from "../chat/tables.js";
import type { Hub } from "../hub.js";
import type { Db, Transaction } from "../store/store.js";
import { setTimer } from "../timers/timers.js";
import { idle, readWorkloads, type Workload } from "./workload.js";

/** Longer than a restart takes. */
export const PATIENCE_MS = 2 * 60_000;
/** Followed by a machine's name. It holds when the message is due, or SAID. */
const TIMER = "no-machine:";
const SAID = -1;

export interface AdminChannel {
  place: Place;
  /** A channel that nobody chose is unlikely to be in Slack. */
  local: boolean;
}

export function adminChannelFrom({
  SDM_ADMIN_CHANNEL: given = "",
}: Record<string, string | undefined>): AdminChannel {
  try {
    return { place: parsePlace(given.trim() || "sdm-admin"), local: !given.trim() };
  } catch (cause) {
    throw new SdmError("config", `SDM_ADMIN_CHANNEL: ${messageOf(cause)}`, { cause });
  }
}

interface Step {
  machine: string;
  /** Undefined removes the timer. */
  timer: number | undefined;
  say?: { level: "warn" | "info"; text: string };
}

function stepFor(machine: string, load: Workload, timer: number | undefined, now: number): Step | undefined {
  if (load.machines > 0 || load.events + load.goalsRequested === 0) {
    if (timer !== SAID) return timer === undefined ? undefined : { machine, timer: undefined };
    const text =
      load.machines > 0
        ? `The machine ${machine} is back.`
        : `Nothing waits for the machine ${machine} any more.`;
    return { machine, timer: undefined, say: { level: "info", text } };
  }
  if (timer === undefined) return { machine, timer: now + PATIENCE_MS };
  if (timer === SAID || timer > now) return undefined;
  const text =
    `Work waits for the machine ${machine}, and none is connected (events: ${load.events}, goals: ${load.goalsRequested}). ` +
    `Start one, or if it is gone for good: sdm forget ${machine}`;
  return { machine, timer: SAID, say: { level: "warn", text } };
}

async function decide(db: Db, now: number): Promise<Step[]> {
  const rows = await db.selectFrom("timer").selectAll().where("name", "like", `${TIMER}%`).execute();
  const timers = new Map(rows.map(({ name, at }) => [name.slice(TIMER.length), at]));
  const loads = await readWorkloads(db, now);
  return [...new Set([...loads.keys(), ...timers.keys()])].flatMap(
    (machine) => stepFor(machine, loads.get(machine) ?? idle, timers.get(machine), now) ?? [],
  );
}

/** Says once, whichever hub sees it first, that work has no machine, and once that this is over. */
export async function watchForMachines(hub: Hub, channel: AdminChannel, now: number): Promise<void> {
  if ((await decide(hub.store.db, now)).length === 0) return;
  const take = async (tx: Transaction): Promise<Step[]> => {
    await tx.lock(TIMER);
    const steps = await decide(tx.db, now);
    for (const { machine, timer, say } of steps) {
      if (timer !== undefined) await setTimer(tx, TIMER + machine, timer);
      else
        await tx.db
          .deleteFrom("timer")
          .where("name", "=", TIMER + machine)
          .execute();
      if (say) await postMessage(hub, tx, { ...channel, body: { text: escapeMarkup(say.text) } });
    }
    return steps;
  };
  for (const { machine, say } of await hub.store.write(take))
    if (say) hub.logger[say.level](say.text, { machine });
}
