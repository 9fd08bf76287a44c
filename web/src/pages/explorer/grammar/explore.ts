import { resolve, type Capture } from "../../../../../src/microgrammar/engine/tape.js";
import { positionsIn, type Microgrammar } from "../../../../../src/microgrammar/index.js";
import { describePosition } from "../../../../../src/microgrammar/position.js";
import { Success } from "../../../../../src/microgrammar/results/report.js";
import { MAX_LENGTHS, type Draft } from "../draft.js";
import { buildGrammar } from "./build.js";
import { nearMisses, type NearMiss, type Stretch } from "./near-misses.js";
import { NotationError, readTerms } from "./read-terms.js";
import { toTypeScript } from "./to-typescript.js";
import { treeOf, type Tree } from "./trees.js";

export interface Value extends Stretch {
  /** Such as `args[0].unit`. */
  name: string;
}

export interface Found extends Stretch {
  line: number;
  values: Value[];
}

export interface Results {
  kind: "results";
  /** What the offsets are in. */
  text: string;
  matches: Found[];
  hasMore: boolean;
  misses: NearMiss[];
  chosen?: Found & { index: number; tree: Tree; json: string };
  code: string;
}

export type Outcome =
  | Results
  | { kind: "blank" }
  /** `offset` is in the terms. */
  | { kind: "problem"; message: string; offset?: number };

export const MAX_MATCHES = 20_000;

/** `chosen` is the index of the match to take apart. This may never return, so run it in a worker. */
export function explore(draft: Draft, chosen = 0): Outcome {
  for (const [part, most] of Object.entries(MAX_LENGTHS)) {
    if (draft[part as keyof Draft].length > most)
      return {
        kind: "problem",
        message: `The ${part} can have ${most.toLocaleString("en")} characters at most.`,
      };
  }
  try {
    const [phrase, terms] = [draft.phrase.trim() && draft.phrase, readTerms(draft.terms)];
    if (!phrase && terms.entries.length === 0) return { kind: "blank" };
    const grammar = buildGrammar(phrase, terms);
    return { kind: "results", code: toTypeScript(phrase, terms), ...search(grammar, draft.text, chosen) };
  } catch (error) {
    if (!(error instanceof NotationError)) return { kind: "problem", message: (error as Error).message };
    const place = describePosition(positionsIn(draft.terms)(error.offset));
    return { kind: "problem", message: `Terms, ${place}: ${error.message}`, offset: error.offset };
  }
}

function search(grammar: Microgrammar, text: string, wanted: number): Omit<Results, "kind" | "code"> {
  const positionOf = positionsIn(text);
  const matches: Found[] = [];
  let chosen: Success | undefined;
  let rest: Stretch[] = [];
  for (const report of grammar.matchReportIterator(text)) {
    const { offset: start, endingOffset: end } = report;
    if (matches.length === MAX_MATCHES) {
      rest = [{ start, end: text.length }];
      break;
    }
    const success = report as unknown as Success;
    if (matches.length <= wanted) chosen = success;
    const values = valuesIn(Success.captureOf(success), "");
    matches.push({ start, end, line: positionOf(start).line, values });
  }
  const index = Math.min(wanted, matches.length - 1);
  return {
    text,
    matches,
    hasMore: rest.length > 0,
    misses: nearMisses(grammar, text, [...matches, ...rest]),
    chosen: chosen && {
      ...matches[index]!,
      index,
      tree: treeOf(chosen.toExplanationTree()),
      json: JSON.stringify(chosen.toValueStructure(), null, 2),
    },
  };
}

/** The innermost parts that an updatable match can set, in the order of the text. */
function valuesIn(capture: Capture, name: string): Value[] {
  const { reader, tape, node } = resolve(capture);
  const members = [...(reader.members(tape, node) ?? [])];
  if (members.length === 0) return name ? [{ name, start: tape.start(node), end: tape.end(node) }] : [];
  return members.flatMap(([key, member]) =>
    valuesIn(member, !name ? key : reader.isSequence ? `${name}.${key}` : `${name}[${key}]`),
  );
}
