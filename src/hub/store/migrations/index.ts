import { firstTables } from "./001/index.js";

/**
 * A store of format N has had the first N. Never change one that has been released: add another. Each is SQL
 * that both databases take, with `bytes` for their binary type, and `;` only between statements.
 */
export const MIGRATIONS: readonly string[] = [firstTables];

/** The format that this release writes. */
export const FORMAT = MIGRATIONS.length;
