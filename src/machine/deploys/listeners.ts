import type { EventHandler } from "../../client/event-handler.js";
import type { Runtime } from "../runtime.js";

export function deployHandlers(_runtime: Runtime): EventHandler[] {
  return [];
}
