import type { Json } from "../store/columns.js";

/** It outlasts a disconnect, so that the same forge gets the same id, and its history, again. */
export interface ConnectionRow {
  id: string;
  kind: string;
  /** Its API's base. */
  url: string;
  appId: string | null;
  /** Each `OWNER` or `OWNER/REPO` that was imported and given a webhook. */
  owners: Json<string[]>;
  webhookUrl: string;
  /** Its credentials and its webhooks' secret. Both are null once it is disconnected. */
  keyId: string | null;
  sealed: Uint8Array | null;
  /** New with each change. */
  revision: string;
  changedAt: number;
  changedBy: string;
}

/** One write that was taken from a connection's budget. It is kept while any limit still counts it. */
export interface ForgeWriteRow {
  id: string;
  connectionId: string;
  ts: number;
}

export interface ForgeTables {
  forgeConnection: ConnectionRow;

  forgeWrite: ForgeWriteRow;
}
