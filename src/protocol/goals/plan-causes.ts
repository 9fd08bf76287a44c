import type { RuleResult } from "./plan.js";

/** What a stored plan says about one goal. */
export interface Causes {
  /** A sentence for each rule that bears on it. */
  reasons: string[];
  /** Those rules, with the groups that hold them. */
  rules: RuleResult[];
}

/** A rule, after the groups that hold it. */
type Path = { groups: RuleResult[]; rule: RuleResult };

const pathsIn = (rules: readonly RuleResult[], groups: RuleResult[] = []): Path[] =>
  rules.flatMap((rule) => [{ groups, rule }, ...pathsIn(rule.rules, [...groups, rule])]);

export const goalsNamedIn = (rules: readonly RuleResult[]): string[] => [
  ...new Set(pathsIn(rules).flatMap(({ rule }) => rule.goals ?? [])),
];

export function causesOfPlanned(rules: RuleResult[], goal: string): Causes {
  const setters = pathsIn(rules)
    .map(({ rule }) => rule)
    .filter(({ kind, result, goals }) => kind === "rule" && result === "matched" && goals?.includes(goal));
  return { reasons: setters.map((rule) => `Rule ${named(rule)} set it.`), rules: pruned(rules, setters) };
}

/** If no rule names the goal, the rules that compute their goals are the ones that might have set it. */
export function causesOfUnplanned(rules: RuleResult[], goal: string): Causes {
  const all = pathsIn(rules).filter(({ rule }) => rule.kind === "rule");
  const naming = all.filter(({ rule }) => rule.goals?.includes(goal));
  const pending = naming.length > 0 ? naming : all.filter(({ rule }) => rule.goals === undefined);
  // A Set's loop also visits what is added to it: here, the set that another requires.
  const explained = new Set(pending);
  for (const { rule } of explained) {
    const required = rule.reason === "requires" && all.find((other) => mentions(rule, other.rule));
    if (required) explained.add(required);
  }
  const shown = [...explained].map(({ rule }) => rule);
  const blockers = pathsIn(rules)
    .map(({ rule }) => rule)
    .filter((other) => other.result === "matched" && shown.some((rule) => mentions(rule, other)));
  return { reasons: [...explained].map(whyNot), rules: pruned(rules, [...shown, ...blockers]) };
}

/** A skipped rule's detail quotes the name of the rule that was the cause. */
const mentions = (rule: RuleResult, other: RuleResult): boolean =>
  rule.result === "skipped" && rule !== other && rule.detail?.includes(`"${other.name}"`) === true;

function whyNot({ groups, rule }: Path): string {
  const subject = `Rule ${named(rule)}`;
  for (const step of [...groups, rule]) {
    const test = step.result === "unmatched" && step.tests.find(({ result }) => result === "unmatched");
    if (test) return `${subject} did not match: ${whyFalse(test, step.source)}`;
  }
  const { result, detail = "" } = rule;
  const outcomes = {
    matched: "matched",
    unmatched: "set no goals",
    skipped: "was not evaluated",
    error: "did not finish",
  };
  return `${subject} ${outcomes[result]}. ${detail}`.trim();
}

/** Goes down for as long as one operand alone was false. A constant has no line, so it takes its user's. */
function whyFalse(test: RuleResult, around: string | undefined): string {
  const source = test.source ?? around;
  const [only, ...others] = test.tests.filter(({ result }) => result === "unmatched");
  if (only && others.length === 0) return whyFalse(only, source);
  return `${test.name} was false${source ? ` (${source})` : ""}. ${test.detail ?? ""}`.trim();
}

const named = ({ name, source }: RuleResult): string => `"${name}"${source ? ` (${source})` : ""}`;

function pruned(rules: readonly RuleResult[], kept: readonly RuleResult[]): RuleResult[] {
  return rules.flatMap((rule) => {
    const below = pruned(rule.rules, kept);
    return below.length > 0 || kept.includes(rule) ? [{ ...rule, rules: below }] : [];
  });
}
