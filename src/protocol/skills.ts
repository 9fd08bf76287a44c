import * as z from "zod";
import { MAX_PARAMETERS, parameterSpec, type ParameterValue } from "./chat/parameters.js";

export * from "./skill-names.js";

export const MAX_SKILLS = 200;

export const skillEvents = ["push", "tag", "release", "pull_request", "issue", "schedule"] as const;
export type SkillEventType = (typeof skillEvents)[number];

/** Of a skill, a configuration, an integration or its type. */
export const skillName = z
  .string()
  .regex(/^[a-z0-9][a-z0-9._-]{0,47}$/, 'must be up to 48 lower-case letters, digits, ".", "_" and "-"');

const specs = z.array(parameterSpec).max(MAX_PARAMETERS);

const configurable = z.object({
  name: skillName,
  displayName: z.string().min(1).max(200),
  description: z.string().max(2000),
  parameters: specs,
  secretParameters: specs,
});

/** A skill or a type of integration. */
export type Configurable = z.infer<typeof configurable>;

/** One entry of a registration's `skills`. */
export const registeredSkill = configurable.extend({
  version: z.string().max(100).optional(),
  events: z.array(z.enum(skillEvents)),
  defaultEvents: z.array(z.enum(skillEvents)),
  integrations: z
    .array(
      z.object({
        name: z.string().max(100),
        description: z.string().optional(),
        required: z.boolean(),
        requiredWhen: z.record(z.string(), z.array(z.string())).optional(),
        type: configurable,
      }),
    )
    .max(20),
  commands: z.array(z.string()),
});

export type RegisteredSkill = z.infer<typeof registeredSkill>;

/** What a skill runs on. A run for an issue or a schedule is for the newest commit of the default branch. */
export type SkillEvent =
  | { type: "push"; branch: string }
  | { type: "tag"; tag: string }
  | { type: "release"; tag: string; name: string; prerelease: boolean; url: string | null }
  | { type: "pull_request"; action: string; number: number; title: string; branch: string; base: string }
  | { type: "issue"; action: string; number: number; title: string }
  | { type: "schedule"; dueAt: number };

export type Values = Record<string, ParameterValue>;

/** The `parameters` of a run's task: the configuration as it was at the event, with no secret. */
export interface SkillTask {
  configuration: string;
  event: SkillEvent;
  parameters: Values;
}

const filledIn = z.object({
  parameters: z.record(z.string(), z.unknown()),
  secrets: z.record(z.string(), z.string()),
});

/** The answer of `GET /attempt/skill`: the configuration as it is now. */
export const skillSettings = filledIn.extend({ integrations: z.record(z.string(), filledIn) });

export type SkillSettings = z.infer<typeof skillSettings>;
