import { member } from "../model/members.js";
import type { Predicate, Step } from "./parse.js";

/** The nodes that one step leads to from a node, before its predicates are applied. */
export type Walk = (node: object, step: Step) => object[];

export function evaluate(root: object, steps: Step[], walk: Walk): object[] {
  const holds = (predicate: Predicate, node: object, index: number): boolean => {
    switch (predicate.kind) {
      case "and":
        return holds(predicate.left, node, index) && holds(predicate.right, node, index);
      case "or":
        return holds(predicate.left, node, index) || holds(predicate.right, node, index);
      case "not":
        return !holds(predicate.inner, node, index);
      case "optional":
        return true;
      case "index":
        return index + 1 === predicate.position;
      case "equals":
        return (
          predicate.member in node &&
          String(member(node, predicate.member, predicate.args)) === predicate.value
        );
      case "path":
        return evaluate(node, predicate.steps, walk).length > 0;
    }
  };
  const follow = (node: object, step: Step): object[] =>
    step.predicates.reduce(
      (nodes, predicate) => nodes.filter((each, index) => holds(predicate, each, index)),
      walk(node, step),
    );
  return steps.reduce((nodes, step) => [...new Set(nodes.flatMap((node) => follow(node, step)))], [root]);
}

/** Every step of an expression, also those inside predicates. */
export const allSteps = (steps: Step[]): Step[] =>
  steps.flatMap((step) => [step, ...pathsIn(step).flatMap(allSteps)]);

/** The paths in a step's predicates. */
export function pathsIn({ predicates }: Step): Step[][] {
  const inside = (predicate: Predicate): Step[][] => {
    if ("steps" in predicate) return [predicate.steps];
    if ("left" in predicate) return [predicate.left, predicate.right].flatMap(inside);
    return "inner" in predicate ? inside(predicate.inner) : [];
  };
  return predicates.flatMap(inside);
}
