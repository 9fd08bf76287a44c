/** One line that a goal's own code wrote while it ran. The lines of all machines are in the order of time. */
export interface Mark {
  /** New each time that a goal starts. */
  run: string;
  registration: string;
  goal: string;
  sha: string;
  lock: string | undefined;
}

export interface Evidence {
  registrations: string[];
  safeToRepeat: string[];
  /** The commit of each push that got 202. No two pushes have the same. */
  acknowledged: string[];
  goalSets: { sha: string; registration: string; goals: { uniqueName: string; state: string }[] }[];
  marks: Mark[];
  /** What the forge has taken, oldest first. */
  statuses: { sha: string; context: string; state: string }[];
}

export interface Violation {
  promise: "one goal set" | "started once" | "really ran" | "one holder" | "settled" | "shown";
  detail: string;
}

const finalStatuses = {
  success: "success",
  failure: "failure",
  skipped: "error",
  canceled: "error",
  stopped: "error",
};

function groups<T>(items: T[], keyOf: (item: T) => string) {
  const all = new Map<string, T[]>();
  for (const item of items) if (!all.get(keyOf(item))?.push(item)) all.set(keyOf(item), [item]);
  return all;
}

const nameOf = ({ sha, registration, goal }: Omit<Mark, "run" | "lock">) => `${sha} ${registration}/${goal}`;

function* checkGoalSets({ acknowledged, registrations, goalSets }: Evidence): Iterable<Violation> {
  const sets = groups(goalSets, ({ sha, registration }) => `${sha} ${registration}`);
  for (const key of acknowledged.flatMap((sha) => registrations.map((name) => `${sha} ${name}`))) {
    const count = sets.get(key)?.length ?? 0;
    if (count !== 1) yield { promise: "one goal set", detail: `${key} has ${count}` };
  }
}

function* checkStarts({ marks, safeToRepeat, goalSets }: Evidence): Iterable<Violation> {
  const byGoal = groups(marks, nameOf);
  for (const [name, own] of byGoal) {
    const starts = new Set(own.map(({ run }) => run)).size;
    if (starts > 1 && !safeToRepeat.includes(own[0].goal))
      yield { promise: "started once", detail: `${name} started ${starts} times` };
  }
  // Without this, marks that were never written would pass.
  for (const set of goalSets) {
    for (const { uniqueName, state } of set.goals) {
      const name = nameOf({ ...set, goal: uniqueName });
      if (state === "success" && !byGoal.has(name))
        yield { promise: "really ran", detail: `${name} succeeded and left no mark` };
    }
  }
}

/** A run that marks again after another has marked held the lock together with it. */
function* checkLocks({ marks }: Evidence): Iterable<Violation> {
  const locked = marks.filter(({ lock }) => lock);
  for (const [lock, own] of groups(locked, (mark) => mark.lock!)) {
    const seen = new Set<string>();
    for (const [index, mark] of own.entries()) {
      const previous = own[index - 1];
      if (seen.has(mark.run) && previous.run !== mark.run)
        yield { promise: "one holder", detail: `${nameOf(mark)} and ${nameOf(previous)} held ${lock}` };
      seen.add(mark.run);
    }
  }
}

function* checkEnds({ goalSets, statuses }: Evidence): Iterable<Violation> {
  const shown = new Map(statuses.map(({ sha, context, state }) => [`${sha} ${context}`, state]));
  for (const set of goalSets) {
    const expected = new Map<string, string>();
    for (const { uniqueName, state } of set.goals) {
      const name = nameOf({ ...set, goal: uniqueName });
      if (finalStatuses[state]) expected.set(name, finalStatuses[state]);
      else yield { promise: "settled", detail: `${name} is ${state}` };
    }
    if (expected.size === set.goals.length) {
      const worst = ["failure", "error"].find((state) => [...expected.values()].includes(state));
      expected.set(`${set.sha} ${set.registration}`, worst ?? "success");
    }
    for (const [name, state] of expected) {
      if (shown.get(name) !== state)
        yield { promise: "shown", detail: `${name} shows ${shown.get(name) ?? "nothing"}, not ${state}` };
    }
  }
}

/** Every way in which a run broke a promise. */
export const check = (evidence: Evidence): Violation[] =>
  [checkGoalSets, checkStarts, checkLocks, checkEnds].flatMap((one) => [...one(evidence)]);
