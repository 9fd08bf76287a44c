import type { EventHandler } from "../../client/event-handler.js";
import { deployHandlers } from "../deploys/listeners.js";
import type { Runtime } from "../runtime.js";
import { chatEventHandlers } from "./chat-event-handlers.js";
import { goalListenerHandlers } from "./goal-event-handlers.js";
import { repoEventHandlers } from "./repo-event-handlers.js";
import { scheduleHandlers } from "./timed-listeners.js";

/** The subscriptions behind all of a machine's listeners. */
export const listenerHandlers = (runtime: Runtime): EventHandler[] =>
  [goalListenerHandlers, deployHandlers, repoEventHandlers, chatEventHandlers, scheduleHandlers].flatMap(
    (handlers) => handlers(runtime),
  );
