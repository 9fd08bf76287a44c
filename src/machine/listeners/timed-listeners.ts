import { createHash, randomUUID } from "node:crypto";
import * as z from "zod";
import type { EventHandler } from "../../client/event-handler.js";
import { nextTurn, type Timing } from "../../protocol/schedules.js";
import { SdmError, messageOf } from "../../support/errors.js";
import { backstageOf, sdmContext } from "../context/context.js";
import { aFunction, parseSettings } from "../parse-settings.js";
import type { Runtime } from "../runtime.js";
import type {
  AdminListenerInvocation,
  TriggeredListener,
  TriggeredListenerRegistration,
} from "./event-listeners.js";
import { notifyAll } from "./notify.js";

export interface TimedListener {
  timing: Timing;
  listener: TriggeredListener;
}

const registration = z.strictObject({
  trigger: z
    .strictObject({ cron: z.string().trim(), timeZone: z.string(), interval: z.number() })
    .partial()
    .refine(
      ({ cron, interval }) => cron !== undefined || interval !== undefined,
      "needs a cron or an interval",
    ),
  listener: aFunction(),
});

/** One for `cron` and one for `interval`, as far as it has them. */
export function timedListenersOf(given: TriggeredListenerRegistration): TimedListener[] {
  const { trigger } = parseSettings(registration, given, "A triggered listener");
  const { cron, timeZone = "UTC", interval } = trigger;
  const timings = [
    ...(cron === undefined ? [] : [{ cron, timeZone }]),
    ...(interval === undefined ? [] : [{ interval }]),
  ];
  try {
    for (const timing of timings) nextTurn(timing, Date.now());
  } catch (cause) {
    throw new SdmError("config", messageOf(cause), { cause });
  }
  return timings.map((timing) => ({ timing, listener: given.listener }));
}

/** One subscription for each timing. Its name follows from the timing, so it is the same in every version. */
export function scheduleHandlers(runtime: Runtime): EventHandler[] {
  const { name: machine, listeners } = runtime.machine;
  const argumentsOf = ({ timing }: TimedListener): string =>
    Object.entries(timing)
      .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
      .join(", ");

  return [...new Set(listeners.triggered.map(argumentsOf))].map((args) => {
    const name = `Schedule_${createHash("sha256").update(args).digest("hex").slice(0, 12)}`;
    const due = listeners.triggered
      .filter((timed) => argumentsOf(timed) === args)
      .map(({ listener }) => listener);
    return {
      name,
      subscription: `subscription ${name} { Schedule(machine: ${JSON.stringify(machine)}, ${args}) { dueAt } }`,
      handle: ({ correlationId }) =>
        notifyAll(
          runtime,
          { kind: "Triggered", subject: args },
          due,
          adminInvocation(runtime, correlationId),
        ),
    };
  });
}

export const notifyStartup = (runtime: Runtime): Promise<void> =>
  notifyAll(
    runtime,
    { kind: "Startup" },
    runtime.machine.listeners.startup,
    adminInvocation(runtime, randomUUID()),
  );

function adminInvocation(runtime: Runtime, correlationId: string): AdminListenerInvocation {
  const { machine, logger } = runtime;
  const base = sdmContext(runtime, correlationId);
  return {
    ...base,
    sdm: machine.sdm,
    async addressAdmin(message, options) {
      logger.info(
        backstageOf(base).hidden.masker.text(typeof message === "string" ? message : JSON.stringify(message)),
      );
      const channel = machine.configuration.sdm.adminChannel;
      if (channel) await base.context.messageClient.addressChannels(message, channel, options);
    },
  };
}
