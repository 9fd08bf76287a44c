import { planLocally, type LocalWork } from "./plan.js";

/** What the environment has of the secrets that goals declare. The hub fails a goal that needs another. */
export async function secretsFromEnvironment(
  work: LocalWork,
  signal: AbortSignal,
): Promise<Record<string, string>> {
  const { goals, computesGoals } = work.machine;
  const computed = computesGoals ? (await planLocally(work, signal)).goals : [];
  const names = [...goals.map(({ details }) => details), ...computed].flatMap(({ secrets }) => secrets ?? []);
  return Object.fromEntries(
    names.flatMap((name) => {
      const value = process.env[name];
      return value?.trim() ? [[name, value]] : [];
    }),
  );
}
