import { sql, type Expression, type SqlBool } from "kysely";
import { LRUCache } from "lru-cache";

/** With more repositories than this that each fill a page, the others have their turn on the next call. */
const MAX_PAGES = 8;
const MAX_QUEUES = 10_000;

/** Two readings of one queue. Each needs an index, so that its cost does not grow with the queue. */
export interface Queue<Row> {
  name: string;
  oldest(limit: number): Promise<Row[]>;
  /** Ordered by repository and then by age, from the repository that follows `after`. */
  byRepo(after: string | undefined, limit: number): Promise<Row[]>;
}

/** All that belongs to no repository takes its turns as one. */
export const repoIdOf = (subject: object): string =>
  "repoId" in subject && typeof subject.repoId === "string" ? subject.repoId : "";

/** The condition of `byRepo`. */
export const repoAfter = (after: string | undefined): Expression<SqlBool> =>
  after === undefined ? sql`"repoId" >= ''` : sql`"repoId" > ${after}`;

/**
 * Serves a queue oldest first while there is room for all of it, and otherwise lets its repositories take
 * turns. Each hub goes round by itself, which is fair without their agreeing on anything.
 */
export class FairQueues {
  readonly #lastServed = new LRUCache<string, string>({ max: MAX_QUEUES });

  async next<Row extends { repoId: string }>(queue: Queue<Row>, room: number): Promise<Row[]> {
    const oldest = await queue.oldest(room + 1);
    return oldest.length <= room ? oldest : this.inTurns(queue, room);
  }

  async inTurns<Row extends { repoId: string }>(queue: Queue<Row>, room: number): Promise<Row[]> {
    const lines = new Map<string, Row[]>();
    let after = this.#lastServed.get(queue.name);
    let hasWrapped = after === undefined;
    for (let pages = 0; pages < MAX_PAGES && lines.size < room; pages++) {
      const unseen = (await queue.byRepo(after, room)).filter(({ repoId }) => !lines.has(repoId));
      for (const row of unseen) {
        if (!lines.get(row.repoId)?.push(row)) lines.set(row.repoId, [row]);
      }
      if (unseen.length === room) after = unseen.at(-1)?.repoId;
      else if (hasWrapped) break;
      else [after, hasWrapped] = [undefined, true];
    }
    const last = [...lines.keys()].slice(0, room).at(-1);
    if (last !== undefined) this.#lastServed.set(queue.name, last);
    return [...lines.values()]
      .flatMap((line) => line.map((row, round) => ({ row, round })))
      .sort((a, b) => a.round - b.round)
      .slice(0, room)
      .map(({ row }) => row);
  }
}
