import type { Json } from "../store/columns.js";

export type Role = "viewer" | "operator" | "ci" | "machine" | "admin";

export interface KeyRow {
  id: string;
  name: string;
  /** SHA-256 is enough: a key is 256 random bits, not a password. */
  hash: string;
  role: Role;
  /** The names that a machine key may register under. */
  machines: Json<string[]>;
  createdAt: number;
  createdBy: string;
  revokedAt: number | null;
}

export interface KeyTables {
  apiKey: KeyRow;
}
