import type * as ours from "../../src/microgrammar/index.js";

export type Library = typeof ours;
type Term = ours.Term;

/** A small seeded generator (mulberry32). */
export class Random {
  constructor(private state: number) {}

  below(n: number) {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let t = Math.imul(this.state ^ (this.state >>> 15), 1 | this.state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) % n;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  several<T>(min: number, max: number, make: (index: number) => T): T[] {
    return Array.from({ length: min + this.below(max - min + 1) }, (_, index) => make(index));
  }
}

/** A term that either library can build, with a way to write text that it is likely to match. */
interface Recipe<T = Term> {
  source: string;
  build(library: Library): T;
  sample(): string;
}

const WORDS = ["a", "b", "ab", "c", "=", ";", ",", "<", ">", "é"];
const SPACES = ["", "", "", " ", " ", "  ", "\n", "\t", "\r\n", "\u00a0"];
const NOISE = [...WORDS, " ", "\n", "0", "12", "007", "x", "Xy", "-1.5", "{", "}", "(", ")"];
const PATTERNS: [RegExp, string[]][] = [
  [/[a-c]+/, ["a", "abc", "cb"]],
  [/\w+/, ["x", "ab12"]],
  [/[A-Z]\w*/, ["X", "Xy"]],
  [/x*/, ["x", "xx"]],
  [/a?b/, ["b", "ab"]],
  [/(?:ab|c)+/, ["ab", "cab"]],
  [/\d+(?=;)/, ["1", "23"]],
  [/\bb\w?/, ["b", "ba"]],
  [/(?<!a)c/, ["c"]],
  [/^[=;]/, ["=", ";"]],
  [/[^;\s]+/, ["é<", "k"]],
  [/\s+/, [" ", "\n "]],
];

/** Generates grammars that use none of the behaviour in which the two libraries differ on purpose. */
export class Generator {
  constructor(private readonly random: Random) {}

  grammar(): Recipe<ours.Microgrammar> {
    const recipe = this.random.below(3) === 0 ? this.phrase() : this.sequence(3);
    return { ...recipe, build: (library) => library.microgrammar(recipe.build(library)) };
  }

  input(grammar: Recipe<unknown>): string {
    const { random } = this;
    if (random.below(4) === 0) return grammar.sample();
    const text = random
      .several(1, 4, () => (random.below(3) ? grammar.sample() : this.noise()) + this.space())
      .join("");
    const cut = random.below(text.length + 1);
    return random.below(2) ? text : text.slice(0, cut) + this.noise() + text.slice(cut + random.below(3));
  }

  private noise = () => this.random.several(0, 3, () => this.random.pick(NOISE)).join("");
  private space = () => this.random.pick(SPACES);

  private terminal(): Recipe {
    const { random } = this;
    const kind = random.below(8);
    if (kind < 4) {
      const word = random.pick(WORDS);
      return { source: JSON.stringify(word), build: () => word, sample: () => word };
    }
    if (kind === 4) {
      const name = random.pick(["Integer", "Float"] as const);
      return {
        source: name,
        build: (library) => library[name],
        sample: () => random.pick(["0", "42", "7.5"]),
      };
    }
    const [pattern, samples] = random.pick(PATTERNS);
    return { source: String(pattern), build: () => pattern, sample: () => random.pick(samples) };
  }

  term(depth: number): Recipe {
    const { random } = this;
    if (depth === 0 || random.below(5) < 2) return this.terminal();
    const [x, y] = [this.term(depth - 1), this.term(depth - 1)];
    const call = (
      name: string,
      sample: () => string,
      build: (l: Library, x: Term, y: Term) => Term,
    ): Recipe => ({
      source: `${name}(${[x, y].slice(0, build.length - 1).map((part) => part.source)})`,
      build: (library) => build(library, x.build(library), y.build(library)),
      sample,
    });
    const list = (separator = () => "") =>
      random.several(0, 3, () => x.sample() + this.space() + separator()).join("");
    const later = () => this.noise() + x.sample();
    const min = random.below(3);
    // At the end of the input the peer tries a term that can be empty or not, depending on the step before.
    const solid = !/RestOfLine|takeUntil|optional|0\(/.test(x.source + y.source);

    return random.pick([
      () => this.sequence(depth),
      () => this.sequence(depth),
      () =>
        solid
          ? call(
              "optional",
              () => (random.below(3) ? x.sample() : ""),
              (l, x) => l.optional(x),
            )
          : x,
      () =>
        solid
          ? call(
              "firstOf",
              () => random.pick([x, y]).sample(),
              (l, x, y) => l.firstOf(x, y),
            )
          : x,
      () => call(`Repetition${min}`, list, (l, x) => new l.Repetition(x, min)),
      () => call("tightRep1", list, (l, x) => l.atLeastOne(x).consumeWhiteSpace(false)),
      () =>
        solid
          ? call(
              `separated${min}`,
              () => list(y.sample),
              (l, x, y) => new l.Repetition(x, min, y),
            )
          : x,
      () => call("takeUntil", this.noise, (l, x) => l.takeUntil(x)),
      () => call("skipTo", later, (l, x) => l.skipTo(x)),
      () => call("butNot", later, (l, x, y) => l.yadaYadaThenThisButNotThat(x, y)),
      () => call("when", x.sample, (l, x) => l.when(x, (match) => match.$matched.length !== 2)),
      () =>
        call(
          "flatten",
          () => `<${x.sample()}`,
          (l, x) => l.flatten({ _open: "<", only: l.when(x, () => true) }),
        ),
      () => call("RestOfLine", this.noise, (l) => l.RestOfLine),
      () =>
        call(
          "JavaBlock",
          () => `{${this.noise()}}`,
          (l) => l.JavaBlock,
        ),
      () =>
        call(
          "parenthesized",
          () => `(${this.noise()})`,
          (l) => l.parenthesizedExpression(),
        ),
    ])();
  }

  private sequence(depth: number): Recipe<ours.Definitions> {
    const { random } = this;
    const steps = random.several(
      1,
      3,
      (i) => [(random.below(5) ? "s" : "_") + i, this.term(depth - 1)] as const,
    );
    const tight = random.below(6) === 0;
    const [label, functions] = random.pick<[string, ours.Definitions]>([
      ["computed", { size: (values) => JSON.stringify(values).length }],
      ["vetoed", { _odd: (values) => JSON.stringify(values).length % 3 !== 0 }],
      ...Array(6).fill(["", {}]),
    ]);
    return {
      source: `${tight ? "tight" : ""}${label}{${steps.map(([name, term]) => `${name}:${term.source}`)}}`,
      build: (library) => ({
        $consumeWhiteSpaceBetweenTokens: !tight,
        ...Object.fromEntries(steps.map(([name, term]) => [name, term.build(library)])),
        ...functions,
      }),
      sample: () => steps.map(([, term]) => (tight ? "" : this.space()) + term.sample()).join(""),
    };
  }

  private phrase(): Recipe<ours.MicrogrammarDefinition> {
    const { random } = this;
    const text = () => random.several(1, 2, () => random.pick(WORDS)).join(" ");
    const parts = random.several(1, 3, (i) => ({
      name: `p${i}`,
      term: random.below(2) ? this.term(2) : undefined,
      after: text(),
    }));
    const last = parts.at(-1)!;
    if (last.term && random.below(3) === 0) last.after = "";
    const before = random.below(3) ? text() : "";
    const phrase =
      before + parts.map(({ name, after }) => `\${${name}}${random.pick(["", " "])}${after}`).join("");
    const named = parts.filter((part) => part.term);
    return {
      source: `${JSON.stringify(phrase)} ${named.map(({ name, term }) => `${name}:${term!.source}`)}`,
      build: (library) => ({
        phrase,
        terms: Object.fromEntries(named.map(({ name, term }) => [name, term!.build(library)])),
      }),
      sample: () =>
        before +
        parts
          .map(({ term, after }) => this.space() + (term ?? { sample: this.noise }).sample() + after)
          .join(""),
    };
  }
}
