import type { Source } from "./source.js";

/** Follows the text up to the point being matched, to know such things as "inside a comment". */
export interface InputListener {
  read(text: string): void;
  clone(): InputListener;
}

export type Listeners = Record<string, InputListener>;

const CHECKPOINT_GAP = 256;

function cloneAll(listeners: Listeners): Listeners {
  return Object.fromEntries(Object.entries(listeners).map(([name, listener]) => [name, listener.clone()]));
}

/** Gives the listeners as they stand at any offset. They read nothing until a matcher asks for them. */
export class ListenerHistory {
  private readonly checkpoints: Listeners[];

  constructor(
    private readonly source: Source,
    initial: Listeners,
  ) {
    this.checkpoints = [initial];
  }

  at(offset: number): Listeners {
    const index = Math.floor(offset / CHECKPOINT_GAP);
    while (this.checkpoints.length <= index) {
      const last = this.checkpoints.length - 1;
      this.checkpoints.push(this.readOn(last, (last + 1) * CHECKPOINT_GAP));
    }
    return this.readOn(index, offset);
  }

  private readOn(checkpoint: number, end: number): Listeners {
    const listeners = cloneAll(this.checkpoints[checkpoint]!);
    for (const listener of Object.values(listeners)) {
      for (let i = checkpoint * CHECKPOINT_GAP; i < end; i++) listener.read(this.source.text.charAt(i));
    }
    return listeners;
  }
}
