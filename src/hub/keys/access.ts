import { SdmError } from "../../support/errors.js";
import type { Role } from "./tables.js";

/** Whoever presented a valid key. Every role may read. */
export interface Caller {
  keyId: string;
  name: string;
  role: Role;
  machines: readonly string[];
  /** Other names of the same person, such as a chat user's address. */
  aliases?: readonly string[];
}

export function requireRole(caller: Caller, role: Exclude<Role, "viewer">): void {
  if (caller.role === role || caller.role === "admin") return;
  throw new SdmError(
    "forbidden",
    `The API key "${caller.name}" has the ${caller.role} role, and this needs the ${role} role. ` +
      `Make such a key with: sdm key create NAME --role ${role}`,
  );
}

export function requireMachine(caller: Caller, machineName: string): void {
  requireRole(caller, "machine");
  if (caller.role === "admin" || caller.machines.includes(machineName)) return;
  throw new SdmError(
    "forbidden",
    `The API key "${caller.name}" is limited to ${caller.machines.join(", ")}, so it cannot act as the ` +
      `machine "${machineName}". Rename the machine, or make a key for that name.`,
  );
}

export function checkWorkspace(hub: { workspace: string }, workspace: string): void {
  if (workspace === hub.workspace) return;
  throw new SdmError(
    "forbidden",
    `This hub serves the workspace "${hub.workspace}", not "${workspace}". ` +
      "Set `workspaceIds` or SDM_WORKSPACE to match.",
  );
}
