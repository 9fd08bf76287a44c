import { isPatternMatch } from "./match.js";
import type { PatternMatch } from "./types.js";

/** What `matchPrefix` returns when it does not match. */
export class MatchFailureReport {
  readonly $matched: string = "";

  constructor(
    readonly $matcherId: string | undefined,
    readonly $offset: number,
    _context?: unknown,
    readonly cause?: string,
  ) {}
}

export type MatchPrefixResult<T = unknown> = PatternMatch<T> | MatchFailureReport;

/** What `matchPrefix` returns when it matches. */
export function matchPrefixSuccess<T>(match: PatternMatch<T>): MatchPrefixResult<T> {
  return match;
}

export function isSuccessfulMatch<T>(result: MatchPrefixResult<T>): result is PatternMatch<T> {
  return isPatternMatch(result);
}
