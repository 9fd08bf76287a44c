import type { ParameterValue } from "../../../../src/protocol/chat/check-parameters.js";
import { pagePaths } from "../../../../src/protocol/pages.js";
import type { ParameterSpec } from "../../../../src/protocol/chat/parameters.js";
import type { SkillEvent } from "../../generated/graphql.js";

export type Values = Record<string, ParameterValue>;

const part = encodeURIComponent;

export const skillPaths = {
  integrations: "/skills?view=integrations",
  skill: pagePaths.skill,
  add: (skill: string): string => `/skills/${part(skill)}/new`,
  edit: (skill: string, name: string): string => `/skills/${part(skill)}/configurations/${part(name)}`,
};

export const eventLabels: Record<SkillEvent, string> = {
  push: "Push",
  tag: "Tag",
  release: "Release",
  pull_request: "Pull request",
  issue: "Issue",
  schedule: "Schedule",
};

/** The hub checked them when the machine registered. */
export const specsIn = (json: unknown): ParameterSpec[] => json as ParameterSpec[];

export const labelOf = (spec: ParameterSpec): string => spec.display_name ?? spec.name;

/** The field for a new configuration's or integration's own name. No parameter is called this. */
export const NAME_FIELD: ParameterSpec = {
  name: "(name)",
  display_name: "Name",
  description: "Tells it from others of its kind.",
  required: true,
  pattern: "^[a-z0-9][a-z0-9._-]{0,47}$",
  valid_input: "up to 48 lower-case letters, digits, dots and dashes",
  order: -1,
};

/** What to store of a form's values. One that nobody chose is left out, so that it follows its default. */
export function chosenValues(specs: readonly ParameterSpec[], values: Values, stored: Values): Values {
  const chosen = specs.filter(
    ({ name, default_value: fallback }) =>
      Object.hasOwn(values, name) &&
      (Object.hasOwn(stored, name) || String(values[name]) !== String(fallback)),
  );
  return Object.fromEntries(chosen.map(({ name }) => [name, values[name]!]));
}
