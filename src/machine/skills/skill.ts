import * as z from "zod";
import { skillEvents, skillName, type Configurable, type RegisteredSkill } from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import type { CommandHandlerRegistration } from "../commands/command.js";
import { parameterSetOf } from "../commands/parameters.js";
import { checkDetails } from "../goals/goal-details.js";
import { aFunction, parseSettings } from "../parse-settings.js";
import { commandsOf } from "./commands.js";
import type { IntegrationNeed, SkillDefinition, SkillParameters } from "./definition.js";

const form = z.strictObject({
  name: skillName,
  displayName: z.string().min(1).max(200).optional(),
  description: z.string().max(2000),
  parameters: z.unknown().optional(),
  secrets: z.unknown().optional(),
});

const settings = form.extend({
  version: z.string().max(100).optional(),
  integrations: z
    .record(
      z.string().regex(/^[A-Za-z]\w{0,99}$/),
      z.strictObject({
        type: form,
        description: z.string().optional(),
        required: z.boolean().default(true),
        requiredWhen: z.record(z.string(), z.array(z.string())).optional(),
      }),
    )
    .default({}),
  on: z.partialRecord(z.enum(skillEvents), aFunction()).default({}),
  defaultEvents: z.array(z.enum(skillEvents)).min(1).optional(),
  when: aFunction().optional(),
  goal: z
    .partialRecord(
      z.enum(["timeoutSeconds", "safeToRepeat", "retryCondition", "sandbox", "labels", "preApproval", "env"]),
      z.unknown(),
    )
    .optional(),
  commands: aFunction().optional(),
});

function configurableOf(given: z.infer<typeof form>, owner: string): Configurable {
  const { name, displayName = name, description } = given;
  const [parameters = [], secretParameters = []] = [given.parameters, given.secrets].map((definitions) => {
    const { specs, ...others } = parameterSetOf(definitions, owner);
    const [other] = Object.values(others).flat();
    if (!other) return specs;
    throw new SdmError(
      "config",
      `The parameter "${other.name}" of ${owner} must be one that a form can ask for.`,
    );
  });
  for (const secret of secretParameters) {
    const what = `The secret "${secret.name}" of ${owner}`;
    if (secret.type !== undefined || secret.default_value !== undefined)
      throw new SdmError("config", `${what} can have no type and no defaultValue.`);
    if (parameters.some((parameter) => parameter.name === secret.name))
      throw new SdmError("config", `${what} has the name of a parameter. Rename one.`);
  }
  return { name, displayName, description, parameters, secretParameters };
}

/** A definition that has been checked. */
export class Skill {
  readonly name: string;
  /** @internal */
  readonly registered: RegisteredSkill;
  /** @internal */
  readonly commands: CommandHandlerRegistration[];

  /** @internal */
  constructor(/** @internal */ readonly definition: SkillDefinition) {
    const { name } = Object(definition) as { name?: unknown };
    const owner = typeof name === "string" ? `skill "${name}"` : "skill";
    const given = parseSettings(settings, definition, `The ${owner}`);
    checkDetails({ ...definition.goal, uniqueName: given.name });
    const own = configurableOf(given, `the ${owner}`);
    this.name = given.name;
    this.commands = commandsOf(definition, own);

    const events = skillEvents.filter((event) => given.on[event]);
    const { defaultEvents = events } = given;
    const unhandled = defaultEvents.find((event) => !events.includes(event));
    if (unhandled)
      throw new SdmError("config", `The ${owner} has no handler for its default event ${unhandled}.`);
    if (events.length + this.commands.length === 0)
      throw new SdmError("config", `The ${owner} does nothing. Give it a handler in \`on\`, or commands.`);
    const unknown = Object.values(given.integrations)
      .flatMap(({ requiredWhen = {} }) => Object.keys(requiredWhen))
      .find((key) => !own.parameters.some((parameter) => parameter.name === key));
    if (unknown)
      throw new SdmError("config", `The ${owner} has no parameter "${unknown}", which requiredWhen names.`);
    this.registered = {
      ...own,
      version: given.version,
      events,
      defaultEvents,
      integrations: Object.entries(given.integrations).map(([key, { type, ...need }]) => ({
        ...need,
        name: key,
        type: configurableOf(type, `the integration type "${type.name}"`),
      })),
      commands: this.commands.map((command) => command.name),
    };
  }
}

/** Defines an automation that people turn on for their repositories, with a form and no code. */
export const skill = <
  const Parameters extends SkillParameters = Record<never, never>,
  const Secrets extends SkillParameters = Record<never, never>,
  const Needs extends Readonly<Record<string, IntegrationNeed>> = Record<never, never>,
>(
  definition: SkillDefinition<Parameters, Secrets, Needs>,
): Skill => new Skill(definition as SkillDefinition);
