import type { Webhook } from "../../forge/forge.js";
import type { ForgeEvent } from "../../protocol/forge-events.js";
import type { Json } from "../store/columns.js";

/** A webhook as it arrived. */
export interface WebhookRow {
  /** The connection and the forge's delivery id. */
  id: string;
  type: string;
  receivedAt: number;
  body: Uint8Array;
}

/** Events that are stored but not yet correlated. */
export interface InboxRow {
  id: string;
  webhookId: string | null;
  connectionId: string;
  /** As its forge knows it. Repositories take turns. */
  repoId: string;
  events: Json<ForgeEvent[]>;
  /** Why they could not be correlated. They are tried again at the next start. */
  problem: string | null;
}

/** Webhooks of a burst that came together, and wait to be moved to the two tables above. */
export interface SpoolRow {
  id: string;
  count: number;
  /** Of `bodies`. */
  size: number;
  webhooks: Json<(Webhook & { connectionId: string; size: number })[]>;
  /** Theirs, end to end. */
  bodies: Uint8Array;
}

export interface IngestTables {
  webhook: WebhookRow;
  inbox: InboxRow;
  spool: SpoolRow;
}
