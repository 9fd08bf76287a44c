import { join } from "node:path";
import type { HubPlace } from "../../hub/backup/copy-hub.js";
import { s3FromEnvironment } from "../../hub/blobs/s3-settings.js";
import { setting } from "../settings.js";

export const STORE_FILE = "hub.db";

/** Where the environment says that the hub with this data folder keeps its state. */
export function hubPlace(dir: string): HubPlace {
  const postgresUrl = setting("SDM_DATABASE_URL");
  return {
    dir,
    store: postgresUrl ? { postgresUrl } : { sqliteFile: join(dir, STORE_FILE) },
    s3: s3FromEnvironment(process.env),
  };
}
