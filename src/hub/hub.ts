import type { Forge } from "../forge/forge.js";
import type { Mirrors } from "../git/types.js";
import type { Logger } from "../support/logger.js";
import type { Meters } from "./metrics/meters.js";
import type { SlackSetup } from "./slack/settings.js";
import type { Blobs } from "./blobs/open-blobs.js";
import type { Store } from "./store/store.js";

/** What the parts of a hub share. */
export interface Hub {
  /** Tells this hub from others on the same store. It is new at each start, so a copied data folder cannot repeat it. */
  readonly id: string;
  /** Its data folder. */
  readonly dir: string;
  /** From `SDM_ENCRYPTION_KEY`. */
  readonly encryptionKey?: string;
  /** From `SDM_SPARE_ENCRYPTION_KEY`. It opens values, and seals none. */
  readonly spareEncryptionKey?: string;
  readonly workspace: string;
  /** Where people and forges reach it, with no slash at the end. Known once it listens. */
  readonly publicUrl: string;
  readonly store: Store;
  readonly blobs: Blobs;
  readonly logger: Logger;
  readonly meters: Meters;
  /** By connection id. Plain git repositories have none. */
  readonly forges: ReadonlyMap<string, Forge>;
  readonly mirrors: Mirrors;
  /** Absent when neither of Slack's tokens is set. */
  readonly slack?: SlackSetup;
  /** False on a throwaway hub, which must leave no trace on a forge. */
  readonly outboxEnabled: boolean;
}
