import { sql } from "kysely";
import type { TurnColumn } from "../machines/tables.js";
import type { FairQueues, Queue } from "../store/fair-queues.js";
import type { Transaction } from "../store/store.js";
import { Topic } from "../topics.js";
import { isHere, type Member, type MemberHere, type Team } from "./team.js";

/** How long work waits for a replica on another hub to take its turn. That hub may be frozen. */
const PATIENCE_MS = 2_000;
/** A replica that was full, or unsuited, makes up no more turns than this. */
const MAX_TURNS_OWED = 32;

interface Dealing<Item> {
  since(item: Item): number;
  suits?(item: Item, member: Member): boolean;
}

/**
 * One deal of one kind of work. Sessions count the turns that they have had, so each hub works out the same
 * deal among all replicas, and takes only what falls to its own.
 */
export class Turns {
  readonly #room: Map<Member, number>;
  readonly #had: Map<Member, number>;
  readonly #floor: number;

  constructor(
    private readonly team: Team,
    private readonly column: TurnColumn,
    roomOf: (member: Member) => number,
  ) {
    const { members } = team;
    this.#floor = Math.max(...members.map((member) => member[column])) - MAX_TURNS_OWED;
    this.#had = new Map(members.map((member) => [member, Math.max(member[column], this.#floor)]));
    this.#room = new Map(members.map((member) => [member, Math.max(0, roomOf(member))]));
  }

  /** The members on this hub that have room. */
  get takers(): MemberHere[] {
    return this.team.members.filter(isHere).filter((member) => this.#room.get(member));
  }

  /** Deals from a queue. When that has more than fits, every replica gets all that it has room for. */
  async dealFrom<Item extends { repoId: string }>(
    queues: FairQueues,
    queue: Queue<Item>,
    dealing: Dealing<Item> & { limit: number },
  ): Promise<[Item, MemberHere][]> {
    const roomIn = (members: Member[]): number =>
      Math.min(
        dealing.limit,
        members.reduce((sum, member) => sum + (this.#room.get(member) ?? 0), 0),
      );
    const room = roomIn(this.team.members);
    const oldest = await queue.oldest(room + 1);
    if (oldest.length <= room) return this.deal(oldest, dealing);
    return this.#dealAmong(this.takers, await queues.inTurns(queue, roomIn(this.takers)), dealing);
  }

  deal<Item>(items: Item[], dealing: Dealing<Item>): [Item, MemberHere][] {
    const own = new Map(
      this.#dealAmong(this.team.members, items, dealing).filter((dealt): dealt is [Item, MemberHere] =>
        isHere(dealt[1]),
      ),
    );
    const overdue = items.filter((item) => !own.has(item) && dealing.since(item) < Date.now() - PATIENCE_MS);
    return [...own, ...this.#dealAmong(this.takers, overdue, dealing)];
  }

  /** Counts what a member has really got. Another hub may have been quicker with some of its share. */
  async record(tx: Transaction, member: MemberHere, count: number): Promise<void> {
    const { members } = this.team;
    if (count === 0 || members.length === 1) return;
    const [had, floor] = [sql.ref(this.column), this.#floor];
    await tx.db
      .updateTable("session")
      .set(this.column, sql<number>`case when ${had} < ${floor} then ${floor} else ${had} end + ${count}`)
      .where("id", "=", member.id)
      .execute();
    if (!members.every(isHere)) tx.notify(Topic.work);
  }

  #dealAmong<Item, M extends Member>(members: M[], items: Item[], dealing: Dealing<Item>): [Item, M][] {
    const had = (member: Member): number => this.#had.get(member) ?? 0;
    const dealt: [Item, M][] = [];
    for (const item of items) {
      let next: M | undefined;
      for (const member of members) {
        if (!this.#room.get(member) || (next && had(next) <= had(member))) continue;
        if (dealing.suits?.(item, member) ?? true) next = member;
      }
      if (!next) continue;
      this.#room.set(next, (this.#room.get(next) ?? 0) - 1);
      this.#had.set(next, had(next) + 1);
      dealt.push([item, next]);
    }
    return dealt;
  }
}
