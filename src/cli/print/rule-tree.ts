import type { RuleResult } from "../../protocol/goals/plan.js";
import { colors, plain } from "./output.js";

const { green, red, yellow, cyan, dim } = colors;

const marks: Record<RuleResult["result"], string> = {
  matched: green("✔"),
  unmatched: yellow("✘"),
  skipped: dim("-"),
  error: red("!"),
};

/** Rules and their tests as a tree, one to a line. */
export function ruleTreeLines(rules: readonly RuleResult[], indent = "  "): string[] {
  return rules.flatMap((rule) => [indent + lineOf(rule), ...linesBelow(rule, indent)]);
}

function linesBelow(parent: RuleResult, indent: string): string[] {
  // The tests of a skipped rule have no result to show.
  const parts = [...(parent.result === "skipped" ? [] : parent.tests), ...parent.rules];
  return parts.flatMap((part, index) => {
    const isLast = index === parts.length - 1;
    return [
      indent + dim(isLast ? "└─ " : "├─ ") + lineOf(part, parent),
      ...linesBelow(part, indent + (isLast ? "   " : dim("│  "))),
    ];
  });
}

function lineOf(
  { kind, name, source, result, detail, goals, locks }: RuleResult,
  parent?: RuleResult,
): string {
  const isSet = result === "matched";
  const sets = [...(goals ?? []), ...(locks ? ["(locks)"] : [])].join(", ");
  const words = detail ?? (result === "skipped" ? "Not evaluated." : "");
  const cells = [
    `${marks[result]} ${kind === "test" ? plain(name) : colors.bold(plain(name))}`,
    sets && (isSet ? cyan(`→ ${plain(sets)}`) : dim(`would set ${plain(sets)}`)),
    source && source !== parent?.source && dim(plain(source)),
    words && words !== parent?.detail && (result === "error" ? red : dim)(plain(words)),
  ];
  return cells.filter(Boolean).join("  ");
}
