import type { RuleResult } from "../../protocol/goals/plan.js";
import { Goals, Locking } from "../goals/goals.js";
import type { Step } from "../rules/mapping.js";
import { formatLocation } from "../source-location.js";

const MAX_TEXT_LENGTH = 500;

export const shortened = (text: string, limit = MAX_TEXT_LENGTH): string =>
  text.length > limit ? `${text.slice(0, limit - 1)}…` : text;

/** A step and all below it, as plain data. */
export function resultOf(step: Step<unknown>, baseDir: string): RuleResult {
  const { mapping, result, value } = step;
  const goals =
    value instanceof Goals ? value.goals : mapping.kind === "rule" ? mapping.knownGoals : undefined;
  const reason = step.reason ?? (result === "skipped" && mapping.kind !== "test" ? "error" : undefined);
  const source = formatLocation(mapping.source, baseDir);
  return {
    kind: mapping.kind,
    name: shortened(String(mapping.name)),
    ...(source && { source }),
    result,
    ...(reason && { reason }),
    ...(step.detail && { detail: shortened(step.detail) }),
    ...(goals && { goals: goals.filter((goal) => goal !== Locking).map((goal) => goal.uniqueName) }),
    ...(goals?.includes(Locking) && { locks: true }),
    tests: step.tests.map((test) => resultOf(test, baseDir)),
    rules: step.rules.map((rule) => resultOf(rule, baseDir)),
  };
}

/** Notes `problem` on the step that threw or hangs, and names that step and its rule. */
export function blame(root: Step<unknown>, problem: string, baseDir: string): string {
  const path: Step<unknown>[] = [];
  for (let step = unfinishedBelow(root); step; step = unfinishedBelow(step)) path.push(step);
  const culprit = path.at(-1);
  if (!culprit) return `Planning ${problem}`;
  culprit.detail = `It ${problem}`;

  const named = (step: Step<unknown>): string => {
    const source = formatLocation(step.mapping.source, baseDir);
    return `"${shortened(String(step.mapping.name), 100)}"${source ? ` (${source})` : ""}`;
  };
  const rule = path.findLast((step) => step.mapping.kind !== "test");
  if (!rule || rule === culprit) return `Rule ${named(culprit)} ${problem}`;
  return `Test ${named(culprit)} of rule ${named(rule)} ${problem}`;
}

const unfinishedBelow = (step: Step<unknown>): Step<unknown> | undefined =>
  [...step.tests, ...step.rules].findLast((part) => part.result === "error");
