import { Matcher, type Traits } from "../engine/matcher.js";
import { literalOpening } from "../engine/opening.js";
import { NO_MATCH, type Run } from "../engine/run.js";
import type { Source } from "../engine/source.js";
import { MicrogrammarError } from "../errors.js";

export function literalEnd(source: Source, literal: string, offset: number): number {
  return source.startsWith(literal, offset) ? offset + literal.length : NO_MATCH;
}

/** Exact text. */
export class Literal extends Matcher<string> {
  constructor(readonly literal: string) {
    if (typeof literal !== "string") throw new MicrogrammarError("bad-grammar", "A Literal needs a string.");
    super(`Literal[${literal}]`, "Literal");
  }

  /** @internal */
  override scan(run: Run, offset: number): number {
    return literalEnd(run.source, this.literal, offset);
  }

  /** @internal */
  override value(): string {
    return this.literal;
  }

  /** @internal */
  protected override analyse(): Traits {
    const text = this.literal || undefined;
    return { opening: literalOpening(this.literal), prefix: text, needs: text };
  }

  /** @internal */
  override expectation(): string {
    return JSON.stringify(this.literal);
  }
}

export function isLiteral(matcher: unknown): matcher is Literal {
  return matcher instanceof Literal;
}
