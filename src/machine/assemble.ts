import { createHash } from "node:crypto";
import { dirname } from "node:path";
import { SdmError } from "../support/errors.js";
import { checkCommands } from "./commands/command.js";
import { checkConfiguration } from "./config/check-configuration.js";
import { thrownByConfig } from "./config/config-error.js";
import type { Configuration, ConfigureResult, MachineConfiguration } from "./config/configuration.js";
import { locationOfConfigurer } from "./config/configure.js";
import { keyLocator } from "./config/key-locator.js";
import { unlessStalled } from "./config/unless-stalled.js";
import { describeValue } from "./describe-value.js";
import { Goal } from "./goals/goal.js";
import { Goals, Locking } from "./goals/goals.js";
import { checkEvents } from "./handlers/event-registration.js";
import { commandOf, eventOf } from "./handlers/makers.js";
import type { Listeners } from "./listeners/listeners.js";
import { SoftwareDeliveryMachine, isMachine, type Added } from "./machine.js";
import { rulesOfGoalData, type GoalData } from "./rules/goal-data.js";
import type { Mapping } from "./rules/mapping.js";
import { isPushMapping, type GoalSetter } from "./rules/push-mapping.js";
import { Additive } from "./rules/rule-lists.js";
import { skillRules } from "./skills/offer.js";
import type { SourceLocation } from "./source-location.js";
import { transformTaskRules } from "./transforms/transform-task.js";
import type { TriggerType } from "./triggers/trigger.js";

/** A configuration whose code has run: everything that planning and running goals need. */
export interface AssembledMachine extends Added {
  name: string;
  version: string;
  policy?: "durable" | "ephemeral";
  apiKey?: string;
  workspaceIds?: string[];
  configHash: string;
  configuration: MachineConfiguration;
  /** Source locations are given relative to this folder. */
  baseDir: string;
  rules: Mapping<Goals>;
  /** The rules for each kind of task that it has the code for. */
  taskRules: ReadonlyMap<string, Mapping<Goals>>;
  /** What its rules plan goals for. */
  triggerTypes: readonly TriggerType[];
  /** Every goal that its rules name. */
  goals: readonly Goal[];
  /** Whether some rule computes its goals, so that `goals` may lack them. */
  computesGoals: boolean;
  listeners: Listeners;
  /** The machine as its configuration knows it. */
  sdm: SoftwareDeliveryMachine;
}

export async function assembleMachine(configuration: Configuration): Promise<AssembledMachine> {
  const { origin, machine: definition } = configuration;
  const location = typeof definition === "function" ? locationOfConfigurer(definition) : undefined;
  const machine = await unlessStalled(runDefinition(configuration, location)).catch((error: unknown) => {
    throw thrownByConfig(error, location ?? origin);
  });
  const { added } = machine;
  checkCommands(added.commands, machine.configuration);
  checkEvents(added.events);

  const { name = machine.name, version = "0.0.0", policy, apiKey, workspaceIds } = machine.configuration;
  const rules = new Additive({ name, tests: [], source: location }, machine.rules);
  const goalsByRule = rulesIn(rules).map((rule) => rule.knownGoals);
  const goals = new Set(goalsByRule.flatMap((known) => known ?? []));
  goals.delete(Locking);
  return {
    ...added,
    name,
    version,
    policy,
    apiKey,
    workspaceIds,
    rules,
    taskRules: new Map([...transformTaskRules(added.commands), ...skillRules(added.skills)]),
    configHash: origin?.hash ?? hashOfRules(rules),
    configuration: machine.configuration,
    baseDir: origin ? dirname(origin.file) : process.cwd(),
    triggerTypes: machine.rules.length > 0 ? [...new Set(["push" as const, ...rules.admits])] : [],
    goals: [...goals],
    computesGoals: goalsByRule.includes(undefined),
    listeners: machine.listeners,
    sdm: machine,
  };
}

async function runDefinition(
  configuration: Configuration,
  at: SourceLocation | undefined,
): Promise<SoftwareDeliveryMachine> {
  checkConfiguration(configuration);
  const { machine: definition } = configuration;
  const name = configuration.name ?? (isMachine(definition) ? definition.configuration.name : undefined);
  const machine = new SoftwareDeliveryMachine(configuration, name);
  const result: ConfigureResult = typeof definition === "function" ? await definition(machine) : definition;

  if (isMachine(result)) {
    machine.absorb(result);
    if (result !== machine) machine.added.commands.push(...result.added.commands);
  } else if (Array.isArray(result) || isPushMapping(result)) {
    machine.withPushRules(...([result].flat() as GoalSetter[]));
  } else if (typeof result === "object" && result && !(result instanceof Goal || result instanceof Goals)) {
    machine.withPushRules(...rulesOfGoalData(result as GoalData, keyLocator(at)));
  } else if (result !== undefined) {
    const expected = "goal sets, such as { build: { goals: [...] } }, or a list of rules";
    throw new SdmError(
      "config",
      `The configure callback must return ${expected}, not ${describeValue(result)}.`,
    );
  }
  addListedHandlers(machine);
  checkConfiguration(machine.configuration);
  return machine;
}

/** A machine's own `commandHandlers` and `eventHandlers` may be listed beside it, and count once. */
function addListedHandlers(machine: SoftwareDeliveryMachine): void {
  const { commands = [], events = [], ingesters = [] } = machine.configuration;
  for (const ingester of ingesters) machine.addIngester(ingester);
  for (const command of commands.map(commandOf)) {
    if (!machine.added.commands.includes(command)) machine.added.commands.push(command);
  }
  for (const source of events) {
    if (isMachine(source)) machine.absorb(source);
    else machine.added.events.push(eventOf(source));
  }
}

const rulesIn = (rule: Mapping<Goals>): Mapping<Goals>[] => [rule, ...rule.rules.flatMap(rulesIn)];

/** For a configuration that came from no file. */
function hashOfRules(rules: Mapping<Goals>): string {
  const outline = rulesIn(rules).map((rule) => [rule.name, rule.knownGoals?.map((goal) => goal.uniqueName)]);
  return createHash("sha256").update(JSON.stringify(outline)).digest("hex").slice(0, 16);
}
