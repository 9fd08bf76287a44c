const MAX_GOALS = 500;

export interface GraphNode {
  uniqueName: string;
  after: readonly string[];
}

/** Says why these goals cannot be one set, if they cannot. */
export function graphProblem(goals: readonly GraphNode[]): string | undefined {
  if (goals.length > MAX_GOALS)
    return `A goal set may have ${MAX_GOALS} goals, but this has ${goals.length}.`;

  // Forges ignore the case of a status's name, so such twins would overwrite each other's status.
  const lowerCaseNames = new Set<string>();
  for (const { uniqueName } of goals) {
    if (lowerCaseNames.has(uniqueName.toLowerCase())) {
      return `Two goals are named "${uniqueName}". Give one of them another uniqueName.`;
    }
    lowerCaseNames.add(uniqueName.toLowerCase());
  }

  const waits = new Map(goals.map((goal) => [goal.uniqueName, goal.after]));
  const cleared = new Set<string>();
  const visit = (name: string, path: string[]): string | undefined => {
    if (cleared.has(name)) return undefined;
    if (path.includes(name)) {
      const cycle = [...path.slice(path.indexOf(name)), name].join(" -> ");
      return `These goals wait for each other in a cycle: ${cycle}. Remove one of the dependencies.`;
    }
    const after = waits.get(name);
    if (!after) return `Goal "${path.at(-1)}" waits for "${name}", which is not in its set.`;
    for (const other of after) {
      const problem = visit(other, [...path, name]);
      if (problem) return problem;
    }
    cleared.add(name);
    return undefined;
  };
  for (const { uniqueName } of goals) {
    const problem = visit(uniqueName, []);
    if (problem) return problem;
  }
  return undefined;
}
