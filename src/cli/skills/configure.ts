import {
  DisableSkillDocument,
  RemoveSkillDocument,
  SaveSkillDocument,
  SkillConfigurationsDocument,
} from "../../protocol/generated/cli.js";
import {
  DEFAULT_CONFIGURATION,
  labelOfConfiguration,
  skillEvents,
  type SkillEventType,
} from "../../protocol/skills.js";
import { SdmError } from "../../support/errors.js";
import { printJson } from "../print/json.js";
import { plain, print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";
import { describeReach } from "./list.js";
import { readSecrets, withPairs } from "./values.js";

export interface NamedOptions extends HubOptions {
  name?: string;
}

export interface EnableOptions extends NamedOptions {
  on?: string[];
  repo?: string[];
  excludeRepo?: string[];
  ref?: string[];
  schedule?: string;
  timeZone?: string;
  machine?: string;
  integration?: string[];
  secret?: string[];
}

function eventNamed(name: string): SkillEventType {
  const event = skillEvents.find((known) => known === name);
  if (event) return event;
  throw new SdmError("usage", `"${plain(name)}" is no event. There are: ${skillEvents.join(", ")}.`);
}

/** An empty word, as in `--repo ""`, clears the list. */
const listed = (words: string[] | undefined): string[] | undefined => words?.filter((word) => word !== "");

export async function enableSkill(skill: string, pairs: string[], options: EnableOptions): Promise<void> {
  const { name = DEFAULT_CONFIGURATION, secret = [] } = options;
  const { graph } = findHub(options);
  const [known] = (await graph.request(SkillConfigurationsDocument, { skill, name })).SkillConfiguration;
  const input = {
    skill,
    name,
    parameters: withPairs(known?.parameters, pairs),
    integrations: withPairs(known?.integrations, options.integration),
    events: listed(options.on)?.map(eventNamed) ?? known?.events,
    repos: listed(options.repo) ?? known?.repos,
    excludeRepos: listed(options.excludeRepo) ?? known?.excludeRepos,
    refs: listed(options.ref) ?? known?.refs,
    schedule: options.schedule ?? known?.schedule,
    timeZone: options.timeZone ?? known?.timeZone,
    machine: options.machine ?? known?.machine,
    secrets: await readSecrets(secret, `sdm skill enable ${skill} ...`),
  };
  const saved = (await graph.request(SaveSkillDocument, { input })).saveSkillConfiguration;
  if (options.json) return printJson({ configuration: saved });
  print(`${labelOfConfiguration(saved)} is on for ${describeReach(saved)}.`);
}

export async function disableSkill(skill: string, options: NamedOptions): Promise<void> {
  const { graph } = findHub(options);
  const all = (await graph.request(SkillConfigurationsDocument, { skill })).SkillConfiguration;
  const names = options.name === undefined ? all.map(({ name }) => name) : [options.name];
  if (names.length === 0)
    throw new SdmError("not-found", `The skill "${plain(skill)}" has no configuration. See: sdm skill list`);
  for (const name of names) {
    await graph.request(DisableSkillDocument, { skill, name });
    print(`${labelOfConfiguration({ skill, name })} is off.`);
  }
  if (options.json) printJson({ disabled: names.map((name) => ({ skill, name })) });
}

export async function removeSkill(skill: string, options: NamedOptions): Promise<void> {
  const key = { skill, name: options.name ?? DEFAULT_CONFIGURATION };
  await findHub(options).graph.request(RemoveSkillDocument, key);
  if (options.json) return printJson({ removed: key });
  print(`Removed ${labelOfConfiguration(key)}.`);
}
