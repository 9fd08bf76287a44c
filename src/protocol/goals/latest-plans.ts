/** Of one trigger's sets, those that no replan has replaced, in the order given. */
export const latestPlans = <Plan extends { registration: string; replan: number }>(
  sets: readonly Plan[],
): Plan[] =>
  sets.filter(
    (set) => !sets.some((other) => other.registration === set.registration && other.replan > set.replan),
  );
