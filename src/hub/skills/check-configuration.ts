import * as z from "zod";
import { checkParameters } from "../../protocol/chat/parameters.js";
import {
  DEFAULT_CONFIGURATION,
  skillEvents,
  skillName,
  type RegisteredSkill,
} from "../../protocol/skills.js";
import { messageOf } from "../../support/errors.js";
import { glob, refGlob } from "../secrets/scope.js";
import type { Db } from "../store/store.js";
import { offeredSkills, offerFor, type Offer } from "./catalog.js";
import { eventsOf, nextTurnOf } from "./configurations.js";
import { ownerOfConfiguration, secretNames } from "./secrets.js";
import type { Configuration } from "./tables.js";
import { checkValues, givenSecrets, givenValues, unknownName } from "./values.js";

const listOf = <Item>(item: z.ZodType<Item>, most: number) =>
  z
    .array(item)
    .max(most)
    .nullish()
    .transform((items) => [...new Set(items)]);

const repos = listOf(
  glob.refine((text) => /^[^/]+\/.|^\*$/.test(text), 'must look like "owner/name" or "owner/*"'),
  5000,
);

const optionalText = z
  .string()
  .trim()
  .max(214)
  .nullish()
  .transform((text) => text || null);

export const configurationInput = z.object({
  skill: skillName,
  name: skillName.default(DEFAULT_CONFIGURATION),
  enabled: z.boolean().default(true),
  parameters: givenValues,
  secrets: givenSecrets,
  integrations: z
    .record(z.string(), skillName)
    .nullish()
    .transform((given) => given ?? {}),
  events: listOf(z.enum(skillEvents), 100),
  repos,
  excludeRepos: repos,
  refs: listOf(refGlob, 100),
  schedule: optionalText,
  timeZone: optionalText,
  machine: optionalText,
});

export type ConfigurationInput = z.infer<typeof configurationInput>;

/** Holds a configuration against its skill and the integrations. Each problem is a whole sentence. */
export async function checkConfiguration(
  db: Db,
  offers: readonly Offer[],
  { secrets, ...input }: ConfigurationInput,
): Promise<{ configuration: Configuration; problems: string[] }> {
  const skill = offerFor(offers, input)?.skill;
  if (!skill) return { configuration: { ...input, parameters: {} }, problems: [notOffered(offers, input)] };
  const storedSecrets = await secretNames(db, ownerOfConfiguration(input));
  const { values, problems } = checkValues(skill, { parameters: input.parameters, secrets, storedSecrets });
  const configuration = { ...input, parameters: values };
  problems.push(
    ...eventProblems(skill, configuration),
    ...(await integrationProblems(db, skill, configuration)),
  );
  return { configuration, problems };
}

function notOffered(offers: readonly Offer[], { skill, machine }: Pick<Configuration, "skill" | "machine">) {
  const skills = offeredSkills(offers);
  const elsewhere = skills.find(({ name }) => name === skill);
  if (elsewhere) return `No machine named "${machine}" offers it, only ${elsewhere.machines.join(", ")}.`;
  const others = skills.map(({ name }) => name).join(", ");
  return `No machine offers the skill "${skill}". ${others ? `There are: ${others}.` : "Start a machine."}`;
}

function eventProblems(skill: RegisteredSkill, configuration: Configuration): string[] {
  const problems = configuration.events
    .filter((event) => !skill.events.includes(event))
    .map((event) => `It cannot run on ${event}, only on ${skill.events.join(", ") || "commands"}.`);
  const isScheduled = eventsOf(configuration, skill).includes("schedule");
  if (isScheduled && configuration.schedule === null)
    problems.push('It needs a schedule, such as "0 9 * * MON-FRI".');
  if (!isScheduled && configuration.schedule !== null)
    problems.push("It has a schedule, but schedule is not among its events.");
  try {
    nextTurnOf(configuration);
  } catch (error) {
    problems.push(messageOf(error));
  }
  return problems;
}

async function integrationProblems(
  db: Db,
  { integrations: needs, parameters: specs }: RegisteredSkill,
  { integrations, parameters }: Configuration,
): Promise<string[]> {
  const { values } = checkParameters(specs, parameters);
  const chosen = new Map(Object.entries(integrations));
  const problems = [...chosen.keys()]
    .filter((key) => !needs.some(({ name }) => name === key))
    .map((key) => unknownName("integration", key, needs));
  for (const { name: key, required, requiredWhen = {}, type } of needs) {
    const name = chosen.get(key);
    if (name === undefined) {
      const [cause] =
        Object.entries(requiredWhen).find(([one, when]) => when.includes(String(values[one]))) ?? [];
      const subject = cause ? `With ${cause}=${String(values[cause])}, it` : "It";
      if (required || cause)
        problems.push(`${subject} needs an integration of the type ${type.name} as "${key}".`);
      continue;
    }
    const found = await db
      .selectFrom("integration")
      .select("type")
      .where("name", "=", name)
      .executeTakeFirst();
    if (found?.type !== type.name) {
      problems.push(
        `There is no integration of the type ${type.name} named "${name}". See: sdm integration set --help`,
      );
    }
  }
  return problems;
}
