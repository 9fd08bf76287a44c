import { explain, NO_MATCH, Run, type Attempt, type Scanner } from "../engine/run.js";
import type { Source } from "../engine/source.js";
import type { Capture } from "../engine/tape.js";
import { toPatternMatch } from "./match.js";
import { toParseTree } from "./trees.js";
import type {
  FailedMatchReport,
  MatchExplanationTreeNode,
  MatchReport,
  PatternMatch,
  SuccessfulMatchReport,
  TreeNode,
} from "./types.js";

/** A scanner that knows whether matching it a second time is sure to give the same. */
interface Reportable extends Scanner {
  readonly pure: boolean;
}

abstract class Report {
  readonly #source: Source;
  readonly #start: number;
  #attempt: Attempt | undefined;

  constructor(
    readonly matcher: Reportable,
    source: Source,
    start: number,
    attempt: Attempt | undefined,
  ) {
    this.#source = source;
    this.#start = start;
    this.#attempt = attempt;
  }

  toExplanationTree(): MatchExplanationTreeNode {
    this.#attempt ??= new Run(this.#source, {}).trace(this.matcher, this.#start);
    return explain(this.#attempt, this.#source.text);
  }
}

export class Success extends Report implements SuccessfulMatchReport {
  readonly successful = true;
  readonly offset: number;
  readonly matched: string;
  readonly endingOffset: number;
  readonly #capture: Capture;

  constructor(matcher: Reportable, run: Run, node: number, attempt: Attempt | undefined) {
    const { tape } = run;
    super(matcher, run.source, tape.start(node), attempt);
    this.#capture = { reader: matcher, tape, node };
    this.offset = tape.start(node);
    this.matched = tape.text(node);
    this.endingOffset = tape.end(node);
  }

  static captureOf(report: Success): Capture {
    return report.#capture;
  }

  toPatternMatch(): PatternMatch {
    return toPatternMatch(this.#capture);
  }

  toValueStructure(): unknown {
    return this.matcher.value(this.#capture.tape, this.#capture.node);
  }

  toParseTree(): TreeNode {
    return toParseTree(this.toExplanationTree());
  }
}

class Failure extends Report implements FailedMatchReport {
  readonly successful = false;

  constructor(
    matcher: Reportable,
    source: Source,
    readonly offset: number,
    attempt: Attempt | undefined,
  ) {
    super(matcher, source, offset, attempt);
  }

  /** How far the matcher got. */
  get matched(): string {
    return this.toExplanationTree().$value;
  }
}

/**
 * Tries a matcher at one offset. A pure matcher is traced later, if a tree is asked for.
 * Any other is traced now, so that the user's functions never run twice.
 */
export function reportAt(matcher: Reportable, run: Run, offset: number): MatchReport {
  const node = run.tape.top;
  const attempt = matcher.pure ? undefined : run.trace(matcher, offset);
  const end = attempt?.end ?? run.match(matcher, offset);
  return end === NO_MATCH
    ? new Failure(matcher, run.source, offset, attempt)
    : new Success(matcher, run, node, attempt);
}

export function isSuccessfulMatchReport<T, M>(
  report: MatchReport<T, M>,
): report is SuccessfulMatchReport<T, M> {
  return report.successful;
}

export function isFailedMatchReport<T, M>(report: MatchReport<T, M>): report is FailedMatchReport {
  return !report.successful;
}
