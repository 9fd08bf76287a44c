import type { AssembledMachine } from "../../machine/assemble.js";
import type { FoundHub, HubOptions } from "../remote/find-hub.js";

export interface DoctorOptions extends HubOptions {
  config?: string;
}

export type Finding =
  | { status: "ok" | "skipped"; message: string }
  | { status: "warning" | "failure"; message: string; fix: string };

interface Examination {
  options: DoctorOptions;
  /** Undefined if there is no config. Rejects if it does not load, which the config check reports. */
  machine: Promise<AssembledMachine | undefined>;
  /** Rejects if the hub cannot be found or reached, or refuses the key. The hub and key checks report that. */
  connection: Promise<Connection>;
}

export interface Connection extends FoundHub {
  viewer: { workspace: string; name: string; role: string };
}

export interface Check {
  name: string;
  run(examination: Examination): Promise<Finding[]>;
}

export const ok = (message: string): Finding => ({ status: "ok", message });
export const skipped = (message: string): Finding => ({ status: "skipped", message });
export const warning = (message: string, fix: string): Finding => ({ status: "warning", message, fix });
export const failure = (message: string, fix: string): Finding => ({ status: "failure", message, fix });

/** A check that is skipped without a hub. */
export function hubCheck(name: string, run: (connection: Connection) => Promise<Finding[]>): Check {
  return {
    name,
    run: ({ connection }) => connection.then(run, () => [skipped("It needs a hub and a key.")]),
  };
}
