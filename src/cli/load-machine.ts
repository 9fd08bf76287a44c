import { availableParallelism } from "node:os";
import { assembleMachine, type AssembledMachine } from "../machine/assemble.js";
import { loadConfigFile } from "../testing/config-file.js";
import { DEFAULT_CONFIG } from "./commands/options.js";

/** Goals mostly wait for other programs, so even a small host gets several. */
export const defaultSlots = (): number => Math.max(4, availableParallelism());

export async function loadMachine(file = DEFAULT_CONFIG): Promise<AssembledMachine> {
  return assembleMachine(await loadConfigFile(file));
}
