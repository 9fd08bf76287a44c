/** Which goals may have a secret. An empty text sets no limit. All but `environment` are globs. */
export interface SecretScope {
  repo: string;
  branch: string;
  tag: string;
  environment: string;
}

export interface SecretRow extends SecretScope {
  id: string;
  name: string;
  /** Names the method and the key that sealed it, so that rows can move to another one at a time. */
  keyId: string;
  /** AES-256-GCM: the nonce, the encrypted value and the tag. */
  sealed: Uint8Array;
  setAt: number;
  setBy: string;
}

export interface SecretTables {
  secret: SecretRow;
}
