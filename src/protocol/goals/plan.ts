import * as z from "zod";

/** Why a rule or a test was not evaluated, or why a rule whose tests passed set nothing. */
export const ruleReasons = [
  /** An earlier rule locked the goals. */
  "locked",
  /** An earlier rule of a first-match list matched, or ended the list. */
  "earlier-match",
  /** An earlier test had already decided the outcome. */
  "earlier-test",
  /** The rule is not for this kind of trigger. */
  "other-trigger",
  "requires",
  "skip-ci",
  /** Planning had already failed. */
  "error",
] as const;

export type RuleReason = (typeof ruleReasons)[number];

/** One rule or test of a stored plan. A goal set's `rules` is a list of these, in the config's order. */
export interface RuleResult {
  /** A `group` holds other rules: a `given` tree, or a first-match or additive list. */
  kind: "test" | "rule" | "group";
  name: string;
  /** `file:line`, relative to the config's folder. Absent for a constant such as `ToDefaultBranch`. */
  source?: string;
  /** A test that passed is `matched`. `skipped` means that it was not evaluated. */
  result: "matched" | "unmatched" | "skipped" | "error";
  /** On each rule that was skipped, but not on the tests of such a rule. */
  reason?: RuleReason;
  /** The reason or the error in words, or what a test found. */
  detail?: string;
  /** Unique names of the goals that a rule set, or would have set. Absent where only running it tells. */
  goals?: string[];
  /** Whether its goals keep later rules from adding any. */
  locks?: boolean;
  /** The terms of a rule or a tree, or the operands of a test such as `not`. */
  tests: RuleResult[];
  rules: RuleResult[];
}

const ruleResult: z.ZodType<RuleResult> = z.lazy(() =>
  z.object({
    kind: z.enum(["test", "rule", "group"]),
    name: z.string(),
    source: z.string().optional(),
    result: z.enum(["matched", "unmatched", "skipped", "error"]),
    reason: z.enum(ruleReasons).optional(),
    detail: z.string().optional(),
    goals: z.array(z.string()).optional(),
    locks: z.boolean().optional(),
    tests: z.array(ruleResult),
    rules: z.array(ruleResult),
  }),
);

/** Parses `SdmGoalSet.rules`. */
export const ruleResults = z.array(ruleResult);
