import type { Source } from "./source.js";

const START = 0;
const END = 1;
const NEXT = 2;
const CHOICE = 3;
const NODE_SIZE = 4;

/**
 * Where each matcher matched, as integers in pre-order. Matching writes only here, and a failed
 * try just moves `top` back, so it allocates nothing. Values are read off afterwards.
 * A node is an index into the tape.
 */
export class Tape {
  top = 0;
  private cells: Int32Array;
  private attachments: unknown[] | undefined;

  constructor(
    readonly source: Source,
    capacity = 4 * NODE_SIZE,
  ) {
    this.cells = new Int32Array(capacity);
  }

  open(start: number): number {
    const node = this.top;
    if (node + NODE_SIZE > this.cells.length) this.grow();
    this.cells[node + START] = start;
    this.top = node + NODE_SIZE;
    return node;
  }

  close(node: number, end: number): void {
    this.cells[node + END] = end;
    this.cells[node + NEXT] = this.top;
  }

  /** Adds a node that has no children. */
  leaf(start: number, end: number): void {
    this.close(this.open(start), end);
  }

  start(node: number): number {
    return this.cells[node + START]!;
  }

  end(node: number): number {
    return this.cells[node + END]!;
  }

  text(node: number): string {
    return this.source.text.slice(this.start(node), this.end(node));
  }

  /** Equal to `next(node)` when there are no children. */
  firstChild(node: number): number {
    return node + NODE_SIZE;
  }

  /** The node after this one and its descendants. */
  next(node: number): number {
    return this.cells[node + NEXT]!;
  }

  /** One integer that the node's matcher may use as it likes. */
  choice(node: number): number {
    return this.cells[node + CHOICE]!;
  }

  setChoice(node: number, choice: number): void {
    this.cells[node + CHOICE] = choice;
  }

  /** What the user's code made at this node, which cannot be worked out again from the text. */
  attachment(node: number): unknown {
    return this.attachments?.[node / NODE_SIZE];
  }

  attach(node: number, attachment: unknown): void {
    (this.attachments ??= [])[node / NODE_SIZE] = attachment;
  }

  private grow(): void {
    const cells = new Int32Array(this.cells.length * 2);
    cells.set(this.cells);
    this.cells = cells;
  }
}

/** The half of a matcher that reads its nodes back. */
export interface Reader {
  readonly $id: string;
  readonly isSequence: boolean;
  /** The plain value. */
  value(tape: Tape, node: number): unknown;
  /** For a matcher that only picks or finds another: that one. */
  delegate(tape: Tape, node: number): Capture | undefined;
  /** The parts that make up the value: a sequence's by name, a repetition's by index. */
  members(tape: Tape, node: number): Map<string, Capture> | undefined;
  /** Sets the properties of a sequence's match. `values` is given when a function may have changed them. */
  fill(match: Record<string, unknown>, tape: Tape, node: number, values?: Record<string, unknown>): void;
}

/** A node, with what is needed to read it. */
export interface Capture {
  readonly reader: Reader;
  readonly tape: Tape;
  readonly node: number;
  /** Set by `when`, which passes on a plain value under an offset of its own. */
  readonly plainAt?: number;
}

/** Follows `optional`, `firstOf`, `skipTo` and the like to the matcher that gave the value. */
export function resolve(capture: Capture): Capture {
  const inner = capture.reader.delegate(capture.tape, capture.node);
  if (inner === undefined) return capture;
  return resolve(capture.plainAt === undefined ? inner : { ...inner, plainAt: capture.plainAt });
}

/** Whether a resolved capture gives a nested match. */
export function nests({ reader, plainAt }: Capture): boolean {
  return reader.isSequence && plainAt === undefined;
}
