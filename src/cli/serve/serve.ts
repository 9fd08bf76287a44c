import { join } from "node:path";
import { openMirrors } from "../../git/mirrors.js";
import type { RunningMachine } from "../../machine/start-machine.js";
import { Cleanup } from "../../support/cleanup.js";
import { SdmError } from "../../support/errors.js";
import type { Logger } from "../../support/logger.js";
import { unlessAborted } from "../../support/waiting.js";
import { createLogger, logLevels, type LogLevel } from "../../support/winston-logger.js";
import { colors, plain, print } from "../print/output.js";
import { setting } from "../settings.js";
import { claimHubFolder, claimMachineFolder, shieldFromProject } from "./data-folder.js";
import type { ServedHub } from "./run-hub.js";
import { tidyMirrors } from "./tidy-mirrors.js";

export interface ServeOptions {
  port: number;
  host: string;
  publicUrl?: string;
  data: string;
  config?: string;
  hub?: string;
  slots?: number;
  label?: string[];
  grace?: number;
  demo?: boolean;
}

/** Runs a hub, a machine or both until a signal comes. Each half is loaded only if it runs. */
export async function serve(options: ServeOptions, halves: "hub" | "machine" | "both"): Promise<void> {
  const demo = options.demo ? await import("../demo/demo.js") : undefined;
  const logger = createLogger({ level: logLevel() ?? (demo ? "warn" : "info") });
  let running: RunningMachine | undefined;
  const stopping = stopOnSignal(() => void running?.stop({ graceMs: 0 }));

  await using cleanup = new Cleanup();
  const folder = halves === "machine" ? claimMachineFolder(options.data) : claimHubFolder(options.data);
  cleanup.defer(() => folder.release());
  const { dir } = folder;
  shieldFromProject(join(dir, "git"), options.data);
  const mirrors = cleanup.use(openMirrors(join(dir, "git")));
  cleanup.defer(tidyMirrors(mirrors, logger));

  // The config is bundled by another process, so the hub's code loads meanwhile.
  const [machine, hubHalf] = await Promise.all([
    halves === "hub"
      ? undefined
      : import("../load-machine.js").then(({ loadMachine }) =>
          loadMachine(options.config ?? demo?.configFile()),
        ),
    halves === "machine" ? undefined : import("./run-hub.js"),
  ]);
  const isReady = (): boolean => !machine || running !== undefined;
  const served = await hubHalf?.runHub(cleanup, { ...options, dir, mirrors, logger, isReady });

  if (machine) {
    const { runMachine } = await import("./run-machine.js");
    const starting = runMachine(cleanup, {
      machine,
      hub: served ?? options.hub ?? "",
      dir,
      data: options.data,
      slots: options.slots,
      labels: options.label,
      mirrors,
      logger,
    });
    running = await unlessAborted(starting, served ? undefined : stopping.signal).catch((error: unknown) => {
      if (stopping.signal.aborted) return undefined;
      throw error;
    });
    cleanup.defer(() => running?.stop({ graceMs: (options.grace ?? 0) * 1000 }));
  }
  if (stopping.signal.aborted) return;

  if (served) await greet(served, demo !== undefined);
  if (machine) print(plain(`Machine ${machine.name} ${machine.version} is ready.`));
  if (machine && !served && machine.policy !== "durable") {
    print(
      'It is ephemeral: when it stops, its goals are canceled and pushes do not wait for it. In production, set policy: "durable".',
    );
  }
  if (demo && served) cleanup.use(await demo.startDemo(served, dir, logger));
  await Promise.race([stopping.asked, ...(running ? [running.done] : [])]);
  sayStopping(logger, options, running);
}

function logLevel(): LogLevel | undefined {
  const given = setting("SDM_LOG_LEVEL")?.toLowerCase();
  const level = logLevels.find((known) => known === given);
  if (given && !level) throw new SdmError("config", `SDM_LOG_LEVEL must be one of ${logLevels.join(", ")}.`);
  return level;
}

/** A terminal and npm can each pass on one Ctrl-C, so a signal counts as a second only after a moment. */
function stopOnSignal(onSecond: () => void): { signal: AbortSignal; asked: Promise<unknown> } {
  const controller = new AbortController();
  let firstAt: number | undefined;
  for (const name of ["SIGINT", "SIGTERM"]) {
    process.on(name, () => {
      firstAt ??= Date.now();
      controller.abort();
      if (Date.now() - firstAt > 250) onSecond();
    });
  }
  return {
    signal: controller.signal,
    asked: new Promise((resolve) => controller.signal.addEventListener("abort", resolve)),
  };
}

async function greet({ hub, keyAdvice }: ServedHub, isDemo: boolean): Promise<void> {
  print(`Hub is listening on ${colors.bold(hub.url)} (workspace ${hub.workspace}, ${hub.store.kind}).`);
  // The link makes its reader an admin, and other output ends up in logs that many can read.
  if (process.stdout.isTTY || isDemo) {
    print(
      `Sign in to the web app: ${colors.bold(await hub.signInLink())}`,
      colors.dim("That link works once, for 15 minutes. For another: sdm sign-in"),
    );
  } else print("For a link that signs you in to the web app: sdm sign-in");
  if (keyAdvice) print(keyAdvice);
}

function sayStopping(logger: Logger, { grace }: ServeOptions, running: RunningMachine | undefined): void {
  logger.info(
    running
      ? `Stopping. Running goals get ${grace} s to finish; a second signal ends them now.`
      : "Stopping.",
  );
}
