import { MicrogrammarError } from "../errors.js";
import type { Listeners } from "./listeners.js";
import { Run, type Context } from "./run.js";
import type { Source } from "./source.js";

export interface Skipped {
  readonly skipped: string;
  readonly state: InputState;
}

/** A place in the input. It never changes: moving on gives a new state. */
export interface InputState {
  readonly offset: number;
  /** Copies of the search's listeners that have read exactly the text before `offset`. */
  readonly listeners: Listeners | undefined;
  peek(n: number): string;
  exhausted(): boolean;
  advance(): InputState;
  /** Moves past `text`, and throws if that is not what comes next. */
  consume(text: string, why?: string): InputState;
  /** Moves to the next `text`, or to the end. */
  skipTo(text: string): Skipped;
  /** Moves a character at a time while `test` accepts the next `n`. */
  skipWhile(test: (next: string) => boolean, n?: number): Skipped;
}

export class Cursor implements InputState {
  private heard: Listeners | undefined;

  constructor(
    private readonly run: Run,
    readonly offset: number,
    private readonly source: Source = run.source,
  ) {}

  /** A run for a built-in matcher that a custom one calls. It carries on the caller's depth. */
  static runAt(state: InputState, matchContext?: object, parseContext?: object): Run {
    if (!(state instanceof Cursor)) {
      throw new MicrogrammarError(
        "bad-input",
        "A matcher needs an InputState: the one your matcher was given, or one from inputStateFromString().",
      );
    }
    const { run: caller, source } = state;
    const run = new Run(
      source,
      (parseContext as Context | undefined) ?? caller.parseContext,
      caller.listeners,
    );
    run.matchContext = (matchContext as Context | undefined) ?? caller.matchContext;
    run.depth = caller.depth;
    return run;
  }

  get listeners(): Listeners | undefined {
    return (this.heard ??= this.run.listeners?.at(this.offset));
  }

  peek(n: number): string {
    this.source.has(this.offset + n - 1);
    return this.source.text.slice(this.offset, this.offset + n);
  }

  exhausted(): boolean {
    return !this.source.has(this.offset);
  }

  advance(): InputState {
    return this.exhausted() ? this : this.moveTo(this.offset + 1);
  }

  consume(text: string, why?: string): InputState {
    if (this.source.startsWith(text, this.offset)) return this.moveTo(this.offset + text.length);
    const [wanted, seen] = [text, this.peek(text.length)].map((each) => JSON.stringify(each));
    throw new MicrogrammarError(
      "bad-grammar",
      `Cannot consume ${wanted}${why ? ` (${why})` : ""}: the input at offset ${this.offset} is ${seen}.`,
    );
  }

  skipTo(text: string): Skipped {
    const found = this.source.indexOf(text, this.offset);
    return this.skip(found < 0 ? this.source.end() : found);
  }

  skipWhile(test: (next: string) => boolean, n = 1): Skipped {
    const { source } = this;
    let end = this.offset;
    while (source.has(end + n - 1) && test(source.text.slice(end, end + n))) end++;
    return this.skip(end);
  }

  private skip(end: number): Skipped {
    return { skipped: this.source.text.slice(this.offset, end), state: this.moveTo(end) };
  }

  private moveTo(offset: number): InputState {
    return new Cursor(this.run, offset, this.source);
  }
}

/** The start of `text`, for trying a matcher by itself. */
export function inputStateFromString(text: string, listeners?: Listeners): InputState {
  return new Cursor(Run.over(text, undefined, listeners), 0);
}
