import { join } from "node:path";
import { forgesFromEnvironment } from "../../forge/forges.js";
import type { Mirrors } from "../../git/types.js";
import { newToken } from "../../hub/keys/tokens.js";
import { slackFromEnvironment } from "../../hub/slack/settings.js";
import { startHub, type RunningHub } from "../../hub/start-hub.js";
import type { Cleanup } from "../../support/cleanup.js";
import type { Logger } from "../../support/logger.js";
import { shellWord } from "../print/output.js";
import { DEFAULT_WORKSPACE, setting } from "../settings.js";
import { keptText } from "./data-folder.js";
import { hubPlace } from "./hub-place.js";
import { announceHub, KEY_FILE } from "./local-hubs.js";

interface HubSetup {
  dir: string;
  host: string;
  port: number;
  publicUrl?: string;
  /** In seconds. */
  drain?: number;
  mirrors: Mirrors;
  logger: Logger;
  isReady: () => boolean;
}

export interface ServedHub {
  hub: RunningHub;
  apiKey: string;
  /** How to use the key, when the hub made its own. */
  keyAdvice: string | undefined;
}

/** Starts a hub with the settings in the environment. */
export async function runHub(cleanup: Cleanup, { dir, drain = 0, ...setup }: HubSetup): Promise<ServedHub> {
  const keyFile = join(dir, KEY_FILE);
  const givenKey = setting("SDM_API_KEY");
  const apiKey = givenKey ?? keptText(keyFile, () => `sdm_${newToken()}`);
  const hub = await startHub({
    ...setup,
    ...hubPlace(dir),
    publicUrl: setup.publicUrl ?? setting("SDM_PUBLIC_URL"),
    trustedProxies: setting("SDM_TRUSTED_PROXIES"),
    encryptionKey: setting("SDM_ENCRYPTION_KEY"),
    spareEncryptionKey: setting("SDM_SPARE_ENCRYPTION_KEY"),
    drainMs: drain * 1000,
    workspace: setting("SDM_WORKSPACE") ?? DEFAULT_WORKSPACE,
    adminKey: apiKey,
    webhookSecret: setting("SDM_WEBHOOK_SECRET"),
    forges: forgesFromEnvironment(process.env),
    slack: slackFromEnvironment(process.env),
    outboxEnabled: true,
  });
  cleanup.defer(() => hub.stop());
  cleanup.defer(announceHub(dir, hub.url));
  const advice = `sdm commands on this host find its admin key by themselves. For anything else: export SDM_API_KEY=$(cat ${shellWord(keyFile)})`;
  return { hub, apiKey, keyAdvice: givenKey ? undefined : advice };
}
