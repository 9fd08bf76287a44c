import type { Matcher } from "./engine/matcher.js";
import { MicrogrammarError } from "./errors.js";
import { TakeUntil } from "./matchers/break.js";
import { spacingOf, toStep } from "./matchers/concat.js";
import { Literal } from "./matchers/literal.js";
import { escapeChars, Regex } from "./matchers/regex.js";
import { Sequence, type Spacing, type Step } from "./matchers/sequence.js";
import type { Definitions, PhraseOptions } from "./types.js";

/** A placeholder with no term. What it matches depends on what follows it. */
interface Gap {
  readonly name: string;
  readonly gap: string;
}

const TO_LINE_END = new TakeUntil(new Regex(/\r|\n/));

/** Turns a phrase into the steps of a sequence. */
class PhraseReader {
  private readonly parts: (Step | Gap)[] = [];
  private readonly spacing: Spacing;
  private readonly names = new Set<string>();
  private literals = 0;
  private discards = 0;

  constructor(
    private readonly phrase: string,
    private readonly terms: Definitions,
  ) {
    this.spacing = spacingOf(terms);
  }

  read({ componentPrefix = "$", ellipsis = "..." }: PhraseOptions): Step[] {
    if (ellipsis === "") throw this.problem("has an empty ellipsis option. Give it some text.");
    const named = String.raw`${escapeChars(componentPrefix)}\{(\w+)\}`;
    let offset = 0;
    for (const found of this.phrase.matchAll(new RegExp(`${named}|${escapeChars(ellipsis)}`, "gu"))) {
      this.addText(this.phrase.slice(offset, found.index));
      this.addPlaceholder(found[0], found[1]);
      offset = found.index + found[0].length;
    }
    const endsInText = this.addText(this.phrase.slice(offset));
    if (this.parts.every((part) => "compute" in part)) throw this.problem("has nothing to match.");
    const steps = this.parts.map((part, index) => ("gap" in part ? this.close(part, index) : part));
    // The empty literal makes the sequence skip the whitespace after a final placeholder.
    if (!endsInText) steps.push(this.textStep(new Literal("")));
    return steps.map((step) => this.named(step));
  }

  /** False if the text has nothing to match. */
  private addText(text: string): boolean {
    const words = (this.spacing === "none" ? [text] : text.split(/\s+/)).filter((word) => word !== "");
    if (words.length === 0) return false;
    const steps = words.map((word) => this.textStep(new Literal(word)));
    if (steps.length === 1) this.parts.push(...steps);
    else
      this.parts.push(
        this.textStep(
          new Sequence(
            words.join(" "),
            steps.map((step) => this.named(step)),
          ),
        ),
      );
    return true;
  }

  private addPlaceholder(written: string, name = `_discard${++this.discards}`): void {
    if (this.names.has(name))
      throw this.problem(`names "${name}" twice. Give each placeholder its own name.`);
    this.names.add(name);
    const hasTerm = Object.hasOwn(this.terms, name);
    // Called for a gap too, to check its name.
    const step = toStep(name, hasTerm ? this.terms[name] : "", this.spacing);
    this.parts.push(hasTerm ? step : { name, gap: written });
  }

  private close({ name, gap }: Gap, index: number): Step {
    const next = this.parts.slice(index + 1).find((part) => "gap" in part || "matcher" in part);
    if (next === undefined)
      return { name, matcher: TO_LINE_END, spacing: this.spacing === "all" ? "line" : "none" };
    if ("matcher" in next) return { name, matcher: new TakeUntil(next.matcher), spacing: this.spacing };
    throw this.problem(
      `has nothing between ${gap} and ${next.gap} to show where the first ends. ` +
        "Put text between them, or give one of them a term.",
    );
  }

  private textStep(matcher: Matcher): Step {
    return { name: "", matcher, spacing: this.spacing };
  }

  /** Gives text a hidden name, which shows in trees. */
  private named(step: Step): Step {
    if (step.name !== "") return step;
    let name = `_${this.literals++}`;
    while (this.phrase.includes(`{${name}}`)) name = `_${this.literals++}`;
    return { ...step, name };
  }

  private problem(problem: string): MicrogrammarError {
    return new MicrogrammarError("bad-grammar", `The phrase ${JSON.stringify(this.phrase)} ${problem}`);
  }
}

export function compilePhrase<T, F>(
  phrase: string,
  terms: Definitions,
  options: PhraseOptions,
): Sequence<T, F> {
  if (typeof phrase !== "string") throw new MicrogrammarError("bad-grammar", "A phrase must be a string.");
  return new Sequence(terms.$id ?? phrase, new PhraseReader(phrase, terms).read(options));
}
