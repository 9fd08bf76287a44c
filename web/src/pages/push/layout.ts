import { graphlib, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { GoalFragment } from "../../generated/graphql.js";

export const NODE = { width: 200, height: 54 };
const GAP = 40;

interface Point {
  x: number;
  y: number;
}

export interface Layout {
  width: number;
  height: number;
  /** Each goal's top left corner, by its unique name. */
  corners: Map<string, Point>;
  edges: { from: string; to: string; path: string }[];
}

/** Leaves out a wait that others imply, which would only cross the picture. */
function directWaits(goals: readonly GoalFragment[]): [from: string, to: string][] {
  const waits = new Map(
    goals.map((goal) => [goal.uniqueName, goal.preConditions.map(({ uniqueName }) => uniqueName)]),
  );
  const known = new Map<string, Set<string>>();
  const allBefore = (name: string): Set<string> => {
    const all = known.get(name) ?? new Set(waits.get(name)?.flatMap((other) => [other, ...allBefore(other)]));
    known.set(name, all);
    return all;
  };
  return [...waits].flatMap(([to, awaited]) =>
    awaited
      .filter((from) => !awaited.some((other) => allBefore(other).has(from)))
      .map((from): [string, string] => [from, to]),
  );
}

export function layOut(goals: readonly GoalFragment[]): Layout {
  const graph = new graphlib.Graph<GraphLabel, NodeLabel, EdgeLabel>();
  graph.setGraph({ rankdir: "LR", nodesep: 14, edgesep: 10, ranksep: GAP, marginx: 24, marginy: 24 });
  // A goal may have any name, and dagre keeps its ids as keys of plain objects.
  const ids = new Map(goals.map(({ uniqueName }, index) => [uniqueName, `goal${index}`]));
  const idOf = (name: string): string => ids.get(name) ?? "";
  // Dagre stacks the last edge on top, and a plan reads from the top.
  const waits = directWaits(goals).reverse();
  for (const id of ids.values()) graph.setNode(id, { ...NODE });
  for (const [from, to] of waits) graph.setEdge(idOf(from), idOf(to), {});
  // Dagre puts a goal as late as it can. A start that is never drawn pulls those that wait for nothing forward.
  graph.setNode("start", { width: 0, height: 0 });
  for (const { uniqueName, preConditions } of goals.toReversed()) {
    if (preConditions.length === 0) graph.setEdge("start", idOf(uniqueName), { weight: goals.length });
  }
  layout(graph);

  const centreOf = (name: string): Point => {
    const { x = 0, y = 0 } = graph.node(idOf(name));
    return { x: x - GAP, y };
  };
  const half = NODE.width / 2;
  const pathOf = (from: string, to: string): string => {
    // Every other point of dagre's is where the edge passes a column of goals.
    const passes = (graph.edge(idOf(from), idOf(to)).points ?? [])
      .slice(1, -1)
      .filter((_, index) => index % 2 === 1);
    const stops = [...passes.map(({ x, y }) => ({ x: x - GAP, y })), centreOf(to)];
    let last = centreOf(from);
    let path = `M${last.x} ${last.y}`;
    for (const stop of stops) {
      const middle = (last.x + stop.x) / 2;
      path += `H${last.x + half}C${middle} ${last.y} ${middle} ${stop.y} ${stop.x - half} ${stop.y}`;
      last = stop;
    }
    return path;
  };
  const { width = 0, height = 0 } = graph.graph();
  return {
    width: width - GAP,
    height,
    corners: new Map(
      [...ids.keys()].map((name) => [
        name,
        { x: centreOf(name).x - half, y: centreOf(name).y - NODE.height / 2 },
      ]),
    ),
    edges: waits.map(([from, to]) => ({ from, to, path: pathOf(from, to) })),
  };
}
