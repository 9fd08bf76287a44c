import type { ForgeEvent } from "../../protocol/forge-events.js";
import type { Json } from "../store/columns.js";

/** The bodies of the webhooks that shared a commit, as they arrived, end to end, in one Brotli stream. */
export interface WebhookBatchRow {
  id: string;
  bodies: Uint8Array;
}

/** A webhook's first delivery, and where its body is in a decompressed batch. */
export interface WebhookRow {
  /** The connection and the forge's delivery id. */
  id: string;
  type: string;
  batchId: string;
  start: number;
  size: number;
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

export interface StoredWebhook extends WebhookRow {
  connectionId: string;
  events: ForgeEvent[];
}

/** Webhooks of a burst that have no rows of their own yet. */
export interface SpoolRow {
  id: string;
  /** The intake that stored it, which alone knows what repositories it holds. */
  writer: string;
  count: number;
  /** The length of `webhooks`. */
  size: number;
  webhooks: Json<StoredWebhook[]>;
}

export interface IngestTables {
  webhookBatch: WebhookBatchRow;
  webhook: WebhookRow;
  inbox: InboxRow;
  spool: SpoolRow;
}
