import * as z from "zod";
import { jsonExcess } from "./json-limits.js";
import { commandFrame, statusFrame } from "./chat/commands.js";
import { messageFrame } from "./chat/messages.js";

// Each WebSocket message is one JSON object, known by a key that only its kind has. `ping`, `pong`,
// `control`, `command`, `data`, `status` and `content_type` are Atomist's. The others go only to a
// machine that sends heartbeats.

export const MAX_FRAME_BYTES = 4 * 1024 * 1024;
export const MAX_LOG_CHUNK_BYTES = 512 * 1024;
/** The hub refuses more than this for one attempt. A machine caps a log before it gets there. */
export const MAX_LOG_BYTES = 64 * 1024 * 1024;
export const MAX_GOAL_DATA_LENGTH = 256 * 1024;
export const HEARTBEAT_MS = 4_000;

/** WebSocket close codes. A machine that closes with `leaving` has deregistered. */
export const CloseCode = {
  leaving: 1000,
  stopping: 1001,
  fault: 1011,
  keyRevoked: 4001,
  replaced: 4002,
} as const;

export const resultStates = [
  "success",
  "failure",
  "stopped",
  "canceled",
  "skipped",
  "waiting_for_approval",
  "in_process",
] as const;

export type ResultState = (typeof resultStates)[number];

export const progress = z.object({
  description: z.string().optional(),
  phase: z.string().optional(),
  externalUrls: z
    .array(z.object({ label: z.string().optional(), url: z.string() }))
    .max(50)
    .optional(),
  data: z.string().max(MAX_GOAL_DATA_LENGTH).optional(),
});

export type GoalProgress = z.infer<typeof progress>;

const attemptEnd = z.discriminatedUnion("kind", [
  progress.extend({
    kind: z.literal("finished"),
    state: z.enum(resultStates),
    /** A failure that another try cannot mend, so the goal's retry policy is passed over. */
    final: z.boolean().optional(),
  }),
  /** The machine stopped the work for a reason of its own. The goal starts again only if that is safe. */
  z.object({ kind: z.literal("interrupted"), reason: z.string() }),
  /** The machine never started the work. */
  z.object({ kind: z.literal("declined") }),
]);

export type AttemptEnd = z.infer<typeof attemptEnd>;

/** Every call is safe to repeat: a machine sends it again on each new socket until it has the reply. */
const call = z.discriminatedUnion("kind", [
  /** `data` is Base64. `offset` counts the bytes before it, so send one chunk at a time. */
  z.object({ kind: z.literal("log"), token: z.string(), offset: z.int().min(0), data: z.string() }),
  z.object({ kind: z.literal("progress"), token: z.string(), progress }),
  /** Sent after the last of the log, and also for an attempt that was revoked. It frees the slot. */
  z.object({ kind: z.literal("end"), token: z.string(), end: attemptEnd }),
  /** A message that survives a lost socket. Give it a `nonce`. A refusal says what is wrong with it. */
  z.object({ kind: z.literal("message"), message: messageFrame }),
  /** A command's status that survives a lost socket. Sent after its messages. */
  statusFrame.extend({ kind: z.literal("status") }),
]);

export type Call = z.infer<typeof call>;

/**
 * Sent first on each socket, and then every `HEARTBEAT_MS`. It renews the leases of `tokens`: every
 * attempt whose `end` has had no reply. An attempt missing from a socket's first heartbeat never
 * reached the machine, and its goal is requested again. A draining machine gets no new work.
 */
const heartbeat = z.object({
  slots: z.int().min(0).max(1000),
  tokens: z.array(z.string()).max(2000),
  draining: z.boolean(),
  /**
   * The `correlation_id` of each command whose status or prompt has had no reply. A run that is missing
   * from a socket's first heartbeat never arrived. One that the hub has ended is revoked by this id.
   */
  commands: z.array(z.string()).max(2000).optional(),
});

export type Heartbeat = z.infer<typeof heartbeat>;

export const machineFrames = {
  ping: z.object({ ping: z.number() }),
  pong: z.object({ pong: z.number() }),
  control: z.object({
    control: z.object({ name: z.string(), params: z.object({ millis: z.number().min(0) }).optional() }),
  }),
  status: statusFrame,
  content_type: messageFrame,
  heartbeat: z.object({ heartbeat }),
  call: z.object({ id: z.int(), call }),
};

const hubFrames = {
  ping: machineFrames.ping,
  pong: machineFrames.pong,
  command: commandFrame,
  data: z.object({
    data: z.unknown(),
    secrets: z.array(z.object({ uri: z.string(), value: z.string() })),
    extensions: z.object({
      operationName: z.string(),
      team_id: z.string(),
      team_name: z.string(),
      correlation_id: z.string(),
      replan: z.int().optional(),
    }),
  }),
  /** `data` is the result of the registration's `goals.subscription`. */
  assign: z.object({ assign: z.object({ token: z.string(), attempt: z.int(), data: z.unknown() }) }),
  /** Stop this attempt's work. It may come more than once, or after the attempt has ended. */
  revoke: z.object({ revoke: z.object({ token: z.string(), reason: z.string() }) }),
  /** `refused` says why the call had no effect. Sending it again would not help. */
  reply: z.object({ reply: z.object({ id: z.int(), refused: z.string().optional() }) }),
};

export type MachineFrame = z.infer<(typeof machineFrames)[keyof typeof machineFrames]>;
export type HubFrame = z.infer<(typeof hubFrames)[keyof typeof hubFrames]>;
export type EventFrame = z.infer<typeof hubFrames.data>;

/** `callId` is that of a broken call, whose sender waits for a reply all the same. */
export type ParsedFrame<Frame> = { frame: Frame } | { problem: string; callId?: number };

const MAX_PROBLEMS = 5;
const anyCall = z.object({ id: z.int(), call: z.unknown().nonoptional() });

function parseFrame<Frame>(
  kinds: Record<string, z.ZodType<Frame>>,
  text: string,
  excessOf?: typeof jsonExcess,
): ParsedFrame<Frame> {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    return { problem: "it is not JSON" };
  }
  if (typeof json !== "object" || json === null) return { problem: "it is not an object" };
  const broken = (problem: string): ParsedFrame<Frame> => ({
    problem,
    callId: anyCall.safeParse(json).data?.id,
  });
  const excess = excessOf?.(json);
  if (excess) return broken(`it ${excess}`);
  for (const [key, schema] of Object.entries(kinds)) {
    if (!(key in json)) continue;
    const parsed = schema.safeParse(json);
    if (parsed.success) return { frame: parsed.data };
    return broken(z.prettifyError({ issues: parsed.error.issues.slice(0, MAX_PROBLEMS) }));
  }
  return { problem: "it is of no known kind" };
}

export const parseMachineFrame = (text: string): ParsedFrame<MachineFrame> =>
  parseFrame<MachineFrame>(machineFrames, text, jsonExcess);

export const parseHubFrame = (text: string): ParsedFrame<HubFrame> => parseFrame<HubFrame>(hubFrames, text);
