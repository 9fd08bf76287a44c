import { Matcher, type Traits } from "../engine/matcher.js";
import { NO_MATCH, type Run } from "../engine/run.js";
import { nests, resolve, type Capture, type Tape } from "../engine/tape.js";
import { MicrogrammarError } from "../errors.js";
import type { TreePatternMatch } from "../results/types.js";
import type { FieldOf, Term } from "../types.js";
import { toMatcher } from "./concat.js";

class Flatten<V> extends Matcher<V> {
  constructor(private readonly inner: Matcher) {
    super(`Flatten[${inner.$id}]`, "Flatten");
  }

  override scan(run: Run, offset: number, node: number): number {
    const end = run.match(this.inner, offset);
    // Read now, so that a term that cannot be flattened throws even if nobody asks for its value.
    if (end !== NO_MATCH) run.tape.attach(node, this.soleValue(this.target(run.tape, node)));
    return end;
  }

  override parts(): readonly Matcher[] {
    return [this.inner];
  }

  override sameOutcomeUntil(run: Run, offset: number): number {
    return this.inner.sameOutcomeUntil(run, offset);
  }

  protected override analyse(): Traits {
    return { ...this.inner.traits, prefix: undefined };
  }

  override value(tape: Tape, node: number): unknown {
    return tape.attachment(node);
  }

  override members(tape: Tape, node: number): Map<string, Capture> | undefined {
    const target = this.target(tape, node);
    const members = target.reader.members(target.tape, target.node);
    if (!nests(target)) return members;
    const [sole] = members!.values();
    const inner = sole && resolve(sole);
    return inner?.reader.members(inner.tape, inner.node);
  }

  private target(tape: Tape, node: number): Capture {
    return resolve({ reader: this.inner, tape, node: tape.firstChild(node) });
  }

  private soleValue(target: Capture): unknown {
    const { reader, tape, node } = target;
    const value = reader.value(tape, node);
    if (!nests(target)) return value;
    const values = value as Record<string, unknown>;
    const names = Object.keys(values);
    if (names.length === 1) return values[names[0]!];
    throw new MicrogrammarError(
      "bad-grammar",
      `flatten() needs exactly one bound name, but ${reader.$id} binds [${names.join(", ")}]. ` +
        "Start the names you do not want with an underscore.",
    );
  }
}

type SoleValue<Field> = Field extends TreePatternMatch<infer T> ? T[keyof T] : Field;

/** The value of the one bound step of `term`. */
export function flatten<const X extends Term>(term: X): Matcher<SoleValue<FieldOf<X>>> {
  return new Flatten(toMatcher(term, "The term of flatten()"));
}
