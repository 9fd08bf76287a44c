import { SdmError } from "../../support/errors.js";
import type { Goals } from "../goals/goals.js";
import { testsOf, type PushTerm } from "../push-tests/push-test.js";
import { callerLocation } from "../source-location.js";
import type { AnyPushMapping, NeverMatch, PushMapping } from "./push-mapping.js";
import { Rule, fixedValue, type RuleParts } from "./push-rule.js";
import { FirstMatch } from "./rule-lists.js";

export interface DecisionTree<V> {
  /** Runs `action` now, once, while the tree is built. */
  init(action: () => unknown): DecisionTree<V>;
  /** Runs `action` now, once, so that the terms built after it can use what it computed. */
  compute(action: () => unknown): DecisionTree<V>;
  itMeans(name: string): DecisionTree<V>;
  /** The first of these that has a value gives the tree's. */
  then(...mappings: AnyPushMapping<V>[]): PushMapping<V>;
  set(value: V | NeverMatch): PushMapping<V>;
}

/** Starts a decision tree, whose rules are tried only if every term passes. Trees nest to any depth. */
export function given<V = Goals>(...terms: PushTerm[]): DecisionTree<V> {
  return treeOf({ tests: testsOf(terms), source: callerLocation() });
}

function treeOf<V>(parts: RuleParts): DecisionTree<V> {
  const runNow = (action: () => unknown): DecisionTree<V> => {
    action();
    return tree;
  };
  const tree: DecisionTree<V> = {
    init: runNow,
    compute: runNow,
    itMeans: (name) => treeOf({ ...parts, name }),
    set: (value) => new Rule(parts, fixedValue(value)),
    then(...mappings) {
      // An unfinished tree that an async function returns is taken for a promise.
      if (typeof mappings[0] === "function") {
        throw new SdmError("config", "given(...) must end with .then(rules) or .set(value).");
      }
      return new FirstMatch(parts, mappings);
    },
  };
  return tree;
}
