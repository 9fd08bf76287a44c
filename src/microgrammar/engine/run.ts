import { MicrogrammarError } from "../errors.js";
import { describePosition, positionsIn } from "../position.js";
import type { MatchExplanationTreeNode } from "../results/types.js";
import { ListenerHistory, type Listeners } from "./listeners.js";
import { Source, type Input } from "./source.js";
import { Tape, type Reader } from "./tape.js";

/** How many matchers may be inside one another while matching. */
const MAX_DEPTH = 1000;

export const NO_MATCH = -1;

export type Context = Record<string, unknown>;

/** The half of a matcher that looks at text. */
export interface Scanner extends Reader {
  /** Matches at `offset`, where `node` is open on the tape. Returns the end, or `NO_MATCH`. */
  scan(run: Run, offset: number, node: number): number;
  explain(attempt: Attempt, text: string, children: MatchExplanationTreeNode[]): MatchExplanationTreeNode;
}

/** One try of one matcher. Recorded only for trees. */
export interface Attempt {
  readonly scanner: Scanner;
  readonly start: number;
  end: number;
  readonly children: Attempt[];
  /** Whatever else the matcher needs to explain itself. */
  note?: unknown;
}

export function explain(attempt: Attempt, text: string): MatchExplanationTreeNode {
  const children: MatchExplanationTreeNode[] = [];
  for (const child of attempt.children) children.push(explain(child, text));
  return attempt.scanner.explain(attempt, text, children);
}

/** The state of one pass over one input. */
export class Run {
  tape: Tape;
  depth = 0;
  /** While tracing, the attempt under way. */
  attempt: Attempt | undefined;
  private context: Context | undefined;

  constructor(
    public source: Source,
    readonly parseContext: Context,
    readonly listeners?: ListenerHistory,
  ) {
    this.tape = new Tape(source);
  }

  static over(input: Input, parseContext?: object, listeners?: Listeners): Run {
    const source = new Source(input);
    const history = listeners ? new ListenerHistory(source, listeners) : undefined;
    return new Run(source, (parseContext ?? {}) as Context, history);
  }

  /** Shared by the steps of one try, and made only if one of them asks. */
  get matchContext(): Context {
    return (this.context ??= {});
  }

  set matchContext(context: Context | undefined) {
    this.context = context;
  }

  /** On success, leaves the matcher's node where the top of the tape was. */
  match(scanner: Scanner, offset: number): number {
    if (++this.depth > MAX_DEPTH) throw this.tooDeep(offset);
    const tape = this.tape;
    const node = tape.open(offset);
    const parent = this.attempt;
    let end: number;
    if (parent === undefined) end = scanner.scan(this, offset, node);
    else {
      const attempt = (this.attempt = { scanner, start: offset, end: NO_MATCH, children: [] });
      parent.children.push(attempt);
      end = attempt.end = scanner.scan(this, offset, node);
      this.attempt = parent;
    }
    if (end === NO_MATCH) tape.top = node;
    else tape.close(node, end);
    this.depth--;
    return end;
  }

  /** Like `match`, but records every try. */
  trace(scanner: Scanner, offset: number): Attempt {
    const root: Attempt = { scanner, start: offset, end: NO_MATCH, children: [] };
    this.attempt = root;
    this.match(scanner, offset);
    this.attempt = undefined;
    return root.children[0]!;
  }

  /** Leaves something for the `explain` of the matcher that is scanning. */
  note(note: unknown): void {
    if (this.attempt !== undefined) this.attempt.note = note;
  }

  /** Takes back the last match, which was at `node`, or the last failure. */
  forget(node: number): void {
    this.tape.top = node;
    this.attempt?.children.pop();
  }

  private tooDeep(offset: number): MicrogrammarError {
    const where = describePosition(positionsIn(this.source.text)(offset));
    return new MicrogrammarError(
      "too-deep",
      `Matchers are nested more than ${MAX_DEPTH} deep at ${where}. ` +
        "Either the input nests too deeply, or the grammar refers to itself before it consumes any text.",
    );
  }
}
