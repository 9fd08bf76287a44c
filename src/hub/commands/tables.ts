import type { CommandRole, RegisteredCommand } from "../../protocol/chat/commands.js";
import type { ParameterProblem, ParameterSpec, ParameterText } from "../../protocol/chat/parameters.js";
import type { Place } from "../chat/tables.js";
import type { Json } from "../store/columns.js";

/** Whoever starts a command: the holder of a key, or a chat user. */
export interface Requester {
  /** Tells them from everyone else, even of the same name. */
  id: string;
  /** For the audit trail and a goal's approvals. */
  name: string;
  role: CommandRole;
  via: "slack" | "api" | "web";
  screenName: string;
  /** Slack's id for them. */
  userId?: string;
  login?: string;
  email?: string;
}

/** The message that a command was typed as, or whose button started it. */
export interface Origin {
  /** Slack's `ts` for it, or a stored message's id. */
  message?: string;
  /** Set when answers belong in a thread. */
  thread?: string;
}

export type Values = Record<string, ParameterText>;

export interface RunInput {
  /** What the caller has given so far. */
  given: Values;
  matches?: string[];
  /** What its handler has prompted for. */
  prompted: ParameterSpec[];
  /** Once it is queued: what its machine is sent, less the secrets' values. */
  ready?: { parameters: Values; mapped: Values; secrets: string[]; repoId?: string; timeoutMs: number };
}

export type RunState = "asking" | "queued" | "running" | "succeeded" | "failed" | "canceled";

export interface RunRow {
  id: string;
  command: string;
  /** Null for a built-in command. */
  machine: string | null;
  requesterId: string;
  requester: Json<Requester>;
  place: Place;
  origin: Json<Origin>;
  state: RunState;
  /** Rises with each change of state, and each message. */
  version: number;
  /** How often it has been sent to a machine. A prompt's answer sends it again. */
  round: number;
  /** Emptied when the run ends. */
  input: Json<RunInput>;
  /** The form to show while it is `asking`. */
  questions: Json<ParameterSpec[]>;
  problems: Json<ParameterProblem[]>;
  /** The session of the process that is running it, and the one that it was sent on. */
  sessionId: string | null;
  sentOn: string | null;
  /** When it ends unless its state has changed. Null once it has ended. */
  deadline: number | null;
  code: number | null;
  message: string | null;
  /** JSON, if its machine keeps to the protocol. */
  data: string | null;
  createdAt: number;
  endedAt: number | null;
}

export interface CommandTables {
  commandRun: RunRow;
  /** Apart from the registration's row, which is read for every event. */
  commandList: { registrationId: string; commands: Json<RegisteredCommand[]> };
}
