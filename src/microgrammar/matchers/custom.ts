import { Cursor } from "../engine/input-state.js";
import { Matcher, type Traits } from "../engine/matcher.js";
import { ANY_OPENING, literalOpening } from "../engine/opening.js";
import { NO_MATCH, type Attempt, type Run } from "../engine/run.js";
import type { Capture, Tape } from "../engine/tape.js";
import { MicrogrammarError } from "../errors.js";
import { isPatternMatch, SequenceMatch } from "../results/match.js";
import type { MatchPrefixResult } from "../results/prefix-result.js";
import { Success } from "../results/report.js";
import type { MatchExplanationTreeNode } from "../results/types.js";
import type { CustomMatchReport, MatchingLogic } from "../types.js";

export function isMatchingLogic(term: object): term is MatchingLogic {
  const logic = term as MatchingLogic;
  return typeof logic.matchPrefixReport === "function" || typeof logic.matchPrefix === "function";
}

function toReport(result: MatchPrefixResult): CustomMatchReport {
  return isPatternMatch(result)
    ? { successful: true, matched: result.$matched, toPatternMatch: () => result }
    : { successful: false, toExplanationTree: () => (result?.cause ? { reason: result.cause } : {}) };
}

/** The engine never calls a built-in matcher's public methods, so one that overrides them runs as a custom one. */
export function withOverrides(matcher: Matcher): Matcher {
  // Without its `requiredPrefix`, which the override may not keep to.
  const { $id } = matcher;
  if (matcher.matchPrefixReport !== Matcher.prototype.matchPrefixReport)
    return new Custom({ $id, matchPrefixReport: matcher.matchPrefixReport.bind(matcher) });
  if (matcher.matchPrefix === Matcher.prototype.matchPrefix) return matcher;
  return new Custom({ $id, matchPrefix: matcher.matchPrefix.bind(matcher) });
}

/** Runs a user's `MatchingLogic` as one of ours. */
export class Custom extends Matcher {
  constructor(private readonly logic: MatchingLogic) {
    const id = logic.$id ?? "Custom";
    super(id, id);
  }

  override scan(run: Run, offset: number, node: number): number {
    const { logic } = this;
    const args = [new Cursor(run, offset), run.matchContext, run.parseContext] as const;
    const report = logic.matchPrefixReport
      ? logic.matchPrefixReport(...args)
      : toReport(logic.matchPrefix!(...args));
    if (typeof report?.successful !== "boolean") throw this.misbehaved("return a report, with `successful`");
    run.note(report);
    if (!report.successful) return NO_MATCH;

    if (typeof report.matched !== "string") throw this.misbehaved("say which text it matched");
    const end = offset + report.matched.length;
    if (end > offset && !run.source.has(end - 1))
      throw this.misbehaved("not match past the end of the input");
    run.tape.attach(node, report);
    return end;
  }

  override callsOut(): boolean {
    return true;
  }

  protected override analyse(): Traits {
    const prefix = this.logic.requiredPrefix || undefined;
    return { opening: prefix ? literalOpening(prefix) : ANY_OPENING, prefix };
  }

  override value(tape: Tape, node: number): unknown {
    const report = tape.attachment(node) as CustomMatchReport;
    if (report.toValueStructure) return report.toValueStructure();
    return report.toPatternMatch ? report.toPatternMatch().$value : report.matched;
  }

  /** A result that was passed on from a built-in matcher keeps its structure. */
  override delegate(tape: Tape, node: number): Capture | undefined {
    const report = tape.attachment(node) as CustomMatchReport;
    if (report instanceof Success) return Success.captureOf(report);
    return report.toValueStructure ? undefined : SequenceMatch.captureOf(report.toPatternMatch?.());
  }

  override explain(attempt: Attempt, text: string): MatchExplanationTreeNode {
    const ours = super.explain(attempt, text, []);
    const theirs = (attempt.note as CustomMatchReport).toExplanationTree?.();
    return { ...ours, ...(theirs?.$children?.length ? { expected: undefined } : {}), ...theirs };
  }

  private misbehaved(duty: string): MicrogrammarError {
    return new MicrogrammarError("bad-grammar", `The custom matcher ${this.$id} must ${duty}.`);
  }
}
