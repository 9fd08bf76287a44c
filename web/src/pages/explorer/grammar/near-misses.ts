import { Run } from "../../../../../src/microgrammar/engine/run.js";
import { Search } from "../../../../../src/microgrammar/engine/search.js";
import { retryFrom } from "../../../../../src/microgrammar/engine/seeker.js";
import {
  positionsIn,
  type MatchExplanationTreeNode,
  type Microgrammar,
} from "../../../../../src/microgrammar/index.js";
import { reportAt } from "../../../../../src/microgrammar/results/report.js";
import { toDismatchReport } from "../../../../../src/microgrammar/results/trees.js";
import { shortened, treeOf, type Tree } from "./trees.js";

export interface Stretch {
  start: number;
  end: number;
}

/** It ends where it failed, or with its first line. */
export interface NearMiss extends Stretch {
  line: number;
  text: string;
  why: string;
  tree: Tree;
}

/** Of all tries together. Explaining costs more than matching, and must not be what makes a grammar too slow. */
const MAX_STEPS = 10_000;
const MAX_MISSES = 20;

/** The tries between the matches that got furthest, at most one for a line. */
export function nearMisses({ matcher }: Microgrammar, text: string, matches: readonly Stretch[]): NearMiss[] {
  const positionOf = positionsIn(text);
  const run = Run.over(text);
  const search = new Search(matcher, run);
  const best = new Map<
    number,
    { start: number; line: number; steps: number; tree: MatchExplanationTreeNode }
  >();
  for (let spent = 0, next = 0; spent < MAX_STEPS;) {
    const start = search.nextStart();
    if (start >= text.length) break;
    const match = matches[next];
    if (match && start >= match.start) {
      search.offset = Math.max(start, match.end);
      next++;
      continue;
    }
    const tree = reportAt(matcher, run, start).toExplanationTree();
    search.offset = tree.successful ? start + 1 : retryFrom(matcher, run, start);
    const [steps, { line }] = [tree.successful ? 0 : stepsIn(tree), positionOf(start)];
    spent += steps + 1;
    if (steps > (best.get(line)?.steps ?? 0)) best.set(line, { start, line, steps, tree });
  }

  const ranked = [...best.values()].sort((one, other) => other.steps - one.steps);
  // A first step such as /\w+/ fits nearly anywhere, so by itself it is near only for want of better.
  const least = matcher.traits.prefix || (matches.length === 0 && ranked[0]?.steps === 1) ? 1 : 2;
  return ranked
    .filter(({ steps }) => steps >= least)
    .slice(0, MAX_MISSES)
    .sort((one, other) => one.start - other.start)
    .map(({ start, line, tree }) => {
      const { description, offset } = toDismatchReport(tree, text);
      const rest = /^.*/.exec(text.slice(start))![0];
      const end = Math.min(offset, start + rest.length);
      return { start, end, line, text: shortened(rest), why: description, tree: treeOf(tree) };
    });
}

function stepsIn({ $name, $value, $children, successful }: MatchExplanationTreeNode): number {
  if ($children.length === 0) return successful && $value !== "" && $name !== "Whitespace" ? 1 : 0;
  return $children.reduce((sum, child) => sum + stepsIn(child), 0);
}
