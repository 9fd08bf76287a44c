import { mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { createGraphClient, type GraphClient, type GraphClientOptions } from "../client/graph-client.js";
import { openMirrors } from "../git/mirrors.js";
import type { Mirrors } from "../git/types.js";
import { newToken } from "../hub/keys/tokens.js";
import { startHub, type RunningHub } from "../hub/start-hub.js";
import { Topic } from "../hub/topics.js";
import type { AssembledMachine } from "../machine/assemble.js";
import { startMachine, type MachineOptions } from "../machine/start-machine.js";
import {
  SetSecretDocument,
  TriggerProgressDocument,
  type TriggerProgressQuery,
} from "../protocol/generated/cli.js";
import type { GoalState } from "../protocol/goals/goal-states.js";
import { Cleanup } from "../support/cleanup.js";
import { SdmError, messageOf } from "../support/errors.js";
import { silentLogger, type Logger } from "../support/logger.js";

export type ObservedSet = TriggerProgressQuery["SdmGoalSet"][number];

export interface Observation {
  /** Undefined until it is planned, and for good if the machine does not plan for such a trigger. */
  set: ObservedSet | undefined;
  /** Nothing more happens unless someone acts. */
  atRest: boolean;
}

export interface ThrowawayOptions {
  slots: number;
  local: NonNullable<MachineOptions["local"]>;
  /** Stored in the hub, for every goal that declares them. */
  secrets?: Readonly<Record<string, string>>;
  logger?: Logger;
  openMirrors?: (dir: string) => Mirrors;
}

/** A real hub and a real machine in this process, on a store that is deleted afterwards. No forge is called. */
export interface Throwaway extends AsyncDisposable {
  readonly dir: string;
  readonly hub: RunningHub;
  readonly address: GraphClientOptions;
  readonly graph: GraphClient;
  /** Looks again whenever the hub changes, until `look` gives something other than undefined. */
  until<T>(look: () => Promise<T | undefined>): Promise<T>;
  /** Calls `isDone` as the goals of a trigger change, and returns the observation that satisfied it. */
  follow(triggerId: string, isDone: (now: Observation) => boolean): Promise<Observation>;
}

const BUSY_STATES: readonly GoalState[] = ["requested", "approved", "pre_approved"];
const SWEEP_MS = 250;

export async function startThrowaway(
  machine: AssembledMachine,
  options: ThrowawayOptions,
): Promise<Throwaway> {
  const { slots, local, logger = silentLogger, openMirrors: open = openMirrors } = options;
  await using cleanup = new Cleanup();
  const dir = await realpath(await mkdtemp(join(tmpdir(), "sdm-")));
  cleanup.defer(() => rm(dir, { recursive: true, force: true, maxRetries: 3 }));
  const mirrors = cleanup.use(open(join(dir, "git")));

  const [apiKey, workspace] = [newToken(), machine.workspaceIds?.[0] ?? "local"];
  const hub = await startHub({
    dir,
    workspace,
    // Kept off the disk, where a crash would leave it beside the secrets.
    encryptionKey: newToken(),
    store: { sqliteFile: join(dir, "hub.db") },
    host: "127.0.0.1",
    port: 0,
    adminKey: apiKey,
    webhookSecret: undefined,
    forges: [],
    mirrors,
    logger,
    outboxEnabled: false,
  });
  cleanup.defer(() => hub.stop());
  const address = { hubUrl: hub.url, apiKey, workspace };
  const running = await startMachine({
    ...address,
    machine,
    policy: "durable",
    slots,
    mirrors,
    dataDir: dir,
    logger,
    local,
  });
  cleanup.defer(() => running.stop({ graceMs: 0 }));
  const graph = createGraphClient(address);
  for (const [name, value] of Object.entries(options.secrets ?? {})) {
    await graph.request(SetSecretDocument, { name, value }).catch((error: unknown) => {
      throw new SdmError("usage", `Cannot use the secret ${name}. ${messageOf(error)}`, { cause: error });
    });
  }

  async function until<T>(look: () => Promise<T | undefined>): Promise<T> {
    for (;;) {
      let wake = (): void => undefined;
      const changed = new Promise<void>((resolve) => (wake = resolve));
      using _listener = hub.store.listen(Topic.work, wake);
      const found = await look();
      if (found !== undefined) return found;
      const sweep = setTimeout(wake, SWEEP_MS);
      await changed;
      clearTimeout(sweep);
    }
  }

  async function observe(triggerId: string): Promise<Observation> {
    const now = await graph.request(TriggerProgressDocument, { triggerId });
    const failed = now.Delivery.find(({ reason }) => reason !== null);
    if (failed)
      throw new SdmError("failed", `The machine could not handle ${failed.operation}: ${failed.reason}`);
    const [set] = now.SdmGoalSet;
    const isBusy = set?.goals.some(
      ({ state, attempts }) => BUSY_STATES.includes(state) || attempts.at(-1)?.endedAt === null,
    );
    // One query is several reads, so rest counts only when a second one agrees.
    const atRest =
      !isBusy &&
      now.Delivery.length === 0 &&
      isDeepStrictEqual(now, await graph.request(TriggerProgressDocument, { triggerId }));
    return { set, atRest };
  }

  const follow: Throwaway["follow"] = (triggerId, isDone) =>
    until(async () => {
      const now = await observe(triggerId);
      return isDone(now) ? now : undefined;
    });
  const owned = cleanup.move();
  return {
    dir,
    hub,
    address,
    graph,
    until,
    follow,
    [Symbol.asyncDispose]: () => owned[Symbol.asyncDispose](),
  };
}
