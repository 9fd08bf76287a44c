import { openSnapshot } from "../../src/hub/backup/snapshot.js";
import type { StoreLocation } from "../../src/hub/store/open-store.js";

/** Each table's rows, in a form that is the same on both databases. */
export async function everyTable(location: StoreLocation) {
  await using snapshot = await openSnapshot(location);
  const tables: Record<string, string[]> = {};
  for (const table of snapshot.tables) {
    const rows = [];
    for await (const page of snapshot.pages(table)) rows.push(...page);
    const plain = (value) =>
      ArrayBuffer.isView(value) ? Buffer.from(value as Buffer).toString("hex") : value;
    tables[table] = rows
      .map((row) => JSON.stringify(Object.entries(row).map(([column, value]) => [column, plain(value)])))
      .sort();
  }
  return tables;
}
