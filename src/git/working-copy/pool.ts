import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { explainDiskError } from "../run-git.js";
import type { WorkingCopy } from "../types.js";
import { type Checkout, type Handover, populate, writeRepository } from "./populate.js";
import { sweep } from "./sweep.js";
import { Trash } from "./trash.js";

interface Copy {
  mirrorDir: string;
  dir: string;
  handover: Handover;
}

interface Spare extends Copy {
  /** What the sweep left of it. */
  swept: Promise<"whole" | "part" | "nothing">;
}

const MAX_SPARES = 12;

/** Hands out working copies. One that comes back is swept and kept, since updating beats writing anew. */
export class WorkingCopyPool {
  readonly #dir: string;
  readonly #trash: Trash;
  readonly #inUse = new Set<Copy>();
  /** The oldest comes first. */
  readonly #spares: Spare[] = [];
  #closed = false;

  constructor(dir: string) {
    this.#dir = dir;
    this.#trash = new Trash(dir);
    for (const leftover of existsSync(dir) ? readdirSync(dir) : []) this.#trash.add(join(dir, leftover));
    void this.#trash.empty();
  }

  isUsing(mirrorDir: string): boolean {
    return [...this.#inUse].some((copy) => copy.mirrorDir === mirrorDir);
  }

  async checkOut(checkout: Checkout, signal: AbortSignal | undefined): Promise<WorkingCopy> {
    const copy = (await this.#reuse(checkout, signal)) ?? (await this.#create(checkout, signal));
    this.#inUse.add(copy);
    return { dir: copy.dir, [Symbol.asyncDispose]: async () => this.#takeBack(copy) };
  }

  scratchDir(): WorkingCopy {
    const dir = this.#newPath();
    mkdirSync(dir, { recursive: true });
    return { dir, [Symbol.asyncDispose]: async () => this.#trash.add(dir) };
  }

  async close(): Promise<void> {
    this.#closed = true;
    const spares = this.#spares.splice(0);
    await Promise.all(spares.map((spare) => spare.swept));
    for (const copy of [...spares, ...this.#inUse]) this.#trash.add(copy.dir);
    this.#inUse.clear();
    await this.#trash.empty();
  }

  async #create(checkout: Checkout, signal: AbortSignal | undefined): Promise<Copy> {
    const dir = this.#newPath();
    try {
      return { mirrorDir: checkout.mirrorDir, dir, handover: await populate(dir, checkout, { signal }) };
    } catch (error) {
      this.#trash.add(dir);
      throw explainDiskError(`Cannot make a working copy in ${this.#dir}`, error);
    }
  }

  async #reuse(checkout: Checkout, signal: AbortSignal | undefined): Promise<Copy | undefined> {
    const position = this.#spares.findIndex((spare) => spare.mirrorDir === checkout.mirrorDir);
    const [spare] = position === -1 ? [] : this.#spares.splice(position, 1);
    const left = await spare?.swept;
    if (!spare || left === "nothing") return undefined;
    const { mirrorDir, dir } = spare;
    try {
      // As for the next goal of the same push.
      if (left === "whole" && spare.handover.commit === checkout.commit) {
        writeRepository(dir, checkout, spare.handover.index);
        return { mirrorDir, dir, handover: spare.handover };
      }
      const handover = await populate(dir, checkout, { index: spare.handover.index, signal });
      // New attributes change the line endings of files that git sees no need to write again.
      if (handover.attributes === spare.handover.attributes) return { mirrorDir, dir, handover };
    } catch {
      // A new copy either works, or fails with the real reason.
    }
    this.#trash.add(dir);
    return undefined;
  }

  #takeBack(copy: Copy): void {
    if (!this.#inUse.delete(copy) || this.#closed) return;
    // Under a new name, a goal that was cancelled but goes on writing cannot reach the next one.
    const dir = this.#newPath();
    try {
      renameSync(copy.dir, dir);
    } catch {
      this.#trash.add(copy.dir);
      return;
    }
    this.#spares.push({ ...copy, dir, swept: this.#sweep(dir, copy.handover) });
    const oldest = this.#spares.length > MAX_SPARES ? this.#spares.shift() : undefined;
    void oldest?.swept.then(() => this.#trash.add(oldest.dir));
  }

  async #sweep(dir: string, handover: Handover): Spare["swept"] {
    try {
      await nextTurn();
      return (await sweep(dir, handover, (path) => this.#trash.take(path))) ? "whole" : "part";
    } catch {
      this.#trash.add(dir);
      return "nothing";
    }
  }

  #newPath(): string {
    return join(this.#dir, randomBytes(6).toString("hex"));
  }
}
