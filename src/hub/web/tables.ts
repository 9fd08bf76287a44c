/** Stands for a key in a browser: a session's cookie, or a link that can be changed for one once. */
export interface WebTokenRow {
  hash: string;
  kind: "session" | "link";
  keyId: string;
  /** The hash of the token with the hub's own admin key, which has no row to revoke. */
  seal: string;
  expiresAt: number;
}

export interface WebTables {
  webToken: WebTokenRow;
}
