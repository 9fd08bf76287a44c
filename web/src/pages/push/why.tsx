import type { ReactNode } from "react";
import { causesOfUnplanned, goalsNamedIn } from "../../../../src/protocol/goals/plan-causes.js";
import type { RuleResult } from "../../../../src/protocol/goals/plan.js";
import { useQuery } from "../../data/use-query.js";
import { RulesDocument, type PlanFragment } from "../../generated/graphql.js";
import { Icon, type IconName, type Tone } from "../../ui/icon.js";
import { Card } from "../../ui/page.js";
import { Loaded } from "../../ui/placeholders.js";

const marks: Record<RuleResult["result"], { name: IconName; label: string; tone: Tone }> = {
  matched: { name: "check", label: "Matched", tone: "success" },
  unmatched: { name: "close", label: "Did not match", tone: "warning" },
  skipped: { name: "skipped", label: "Not evaluated", tone: "neutral" },
  error: { name: "alert", label: "Error", tone: "danger" },
};

/** Any machine may store any JSON as its rules. */
const areRules = (rules: unknown): rules is RuleResult[] =>
  Array.isArray(rules) &&
  rules.every(
    (rule: Partial<RuleResult> | null) =>
      Object.hasOwn(marks, rule?.result ?? "") && areRules(rule?.tests) && areRules(rule.rules),
  );

export function Why({ plan }: { plan: PlanFragment }): ReactNode {
  const query = useQuery(RulesDocument, { id: plan.id });
  return (
    <Card title="Why these goals">
      <Loaded query={query}>
        {({ SdmGoalSet: [set] }) => {
          const rules = areRules(set?.rules) ? set.rules : [];
          if (rules.length === 0) return <p className="padded muted">No rule was recorded for this plan.</p>;
          const left = goalsNamedIn(rules).filter(
            (name) => !plan.goals.some(({ uniqueName }) => uniqueName === name),
          );
          return (
            <ul className="list">
              <li>
                <Tree rules={rules} />
              </li>
              {left.length > 0 && (
                <li className="stack tight">
                  <h3>Not planned</h3>
                  {left.map((name) => (
                    <p key={name} className="prose muted">
                      <span className="badge">{name}</span> {causesOfUnplanned(rules, name).reasons.join(" ")}
                    </p>
                  ))}
                </li>
              )}
            </ul>
          );
        }}
      </Loaded>
    </Card>
  );
}

function Tree({ rules, parent }: { rules: RuleResult[]; parent?: RuleResult }): ReactNode {
  return (
    <ul className="rules">
      {rules.map((rule, index) => {
        const { kind, name, result, source, detail, goals = [], locks } = rule;
        // The tests of a skipped rule have no result to show.
        const parts = [...(result === "skipped" ? [] : rule.tests), ...rule.rules];
        return (
          <li key={index}>
            <div className="row">
              <Icon {...marks[result]} />
              {kind === "test" ? <code>{name}</code> : <strong>{name}</strong>}
              {goals.length > 0 && (
                <span className="muted">{result === "matched" ? "sets" : "would set"}</span>
              )}
              {goals.map((goal) => (
                <span key={goal} className="badge" data-tone={result === "matched" ? "info" : "neutral"}>
                  {goal}
                </span>
              ))}
              {locks && <span className="muted">and locks the plan</span>}
              {detail !== parent?.detail && <span className="muted prose">{detail}</span>}
              {source !== parent?.source && <code className="muted source wide-only">{source}</code>}
            </div>
            {parts.length > 0 && <Tree rules={parts} parent={rule} />}
          </li>
        );
      })}
    </ul>
  );
}
