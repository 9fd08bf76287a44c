/** A stretch of input, and the value it stands for. */
export interface PatternMatch<T = unknown> {
  readonly $matcherId: string | undefined;
  readonly $matched: string;
  /** Counts UTF-16 units from 0. */
  readonly $offset: number;
  readonly $value: T;
  matchedStructure(): T;
}

/** The match of a sequence. */
export interface TreePatternMatch<T = unknown> extends PatternMatch<T> {
  /** The same as `$matcherId`, on the results of `findMatches` and `firstMatch`. */
  readonly $name?: string;
  /** Where each plain value came from. */
  readonly $valueMatches: Record<string, PatternMatch>;
  /** `$valueMatches` together with the nested matches. */
  submatches(): Record<string, PatternMatch>;
}

/** A match with a property for each name. `F` is `T`, but with matches in place of nested values. */
export type Match<T, F = T> = F & TreePatternMatch<T>;

/** Why `exactMatch` failed. */
export interface DismatchReport {
  /** What was expected, at which line and column, and what was there. */
  readonly description: string;
  readonly expected: readonly string[];
  readonly offset: number;
  readonly line: number;
  readonly column: number;
  readonly explanationTree: MatchExplanationTreeNode;
}

export interface TreeNode {
  $name: string;
  $value: string;
  $offset: number;
  $children: TreeNode[];
}

export interface MatchExplanationTreeNode extends TreeNode {
  successful: boolean;
  reason?: string;
  /** On a node that failed by itself, not through a child: what would have matched. */
  expected?: string;
  $children: MatchExplanationTreeNode[];
}

interface Report {
  readonly offset: number;
  readonly matched: string;
  readonly matcher: { readonly $id?: string };
  toExplanationTree(): MatchExplanationTreeNode;
}

export interface SuccessfulMatchReport<T = unknown, M = PatternMatch<T>> extends Report {
  readonly successful: true;
  readonly endingOffset: number;
  toPatternMatch(): M;
  toValueStructure(): T;
  toParseTree(): TreeNode;
}

export interface FailedMatchReport extends Report {
  readonly successful: false;
}

export type MatchReport<T = unknown, M = PatternMatch<T>> = SuccessfulMatchReport<T, M> | FailedMatchReport;
