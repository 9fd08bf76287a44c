// Apart from the schemas, so that the web app has these without loading zod.

export const DEFAULT_CONFIGURATION = "default";

const KIND_PREFIX = "skill:";

export const kindOfSkill = (skill: string): string => KIND_PREFIX + skill;

export const skillOfKind = (kind: string): string | undefined =>
  kind.startsWith(KIND_PREFIX) ? kind.slice(KIND_PREFIX.length) : undefined;

/** Names a configuration wherever it shows: its goal, its check and its tasks. */
export const labelOfConfiguration = ({ skill, name }: { skill: string; name: string }): string =>
  name === DEFAULT_CONFIGURATION ? skill : `${skill}/${name}`;
