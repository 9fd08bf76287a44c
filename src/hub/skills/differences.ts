import type { Configuration } from "./tables.js";

const fields = [
  "enabled",
  "events",
  "repos",
  "excludeRepos",
  "refs",
  "schedule",
  "timeZone",
  "machine",
] as const;

function settingsOf(configuration: Configuration): Map<string, string> {
  const within = (group: "parameters" | "integrations") =>
    Object.entries(configuration[group]).map(([name, value]) => [`${group}.${name}`, value] as const);
  const all = [
    ...fields.map((field) => [field, configuration[field]] as const),
    ...within("parameters"),
    ...within("integrations"),
  ];
  return new Map(
    all
      .map(([name, value]) => [name, JSON.stringify(value)] as const)
      .filter(([, text]) => text !== "null" && text !== "[]"),
  );
}

/** One line for each setting that differs. */
export function differences(before: Configuration | undefined, after: Configuration): string[] {
  const now = settingsOf(after);
  if (!before) return [...now].map(([name, text]) => `${name}: ${text}`);
  const old = settingsOf(before);
  return [...new Set([...old.keys(), ...now.keys()])]
    .filter((name) => old.get(name) !== now.get(name))
    .map((name) => `${name}: ${old.get(name) ?? "not set"} -> ${now.get(name) ?? "not set"}`);
}
