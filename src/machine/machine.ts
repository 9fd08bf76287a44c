import { SdmError } from "../support/errors.js";
import { olderMethods, type OlderMethods } from "./aliases.js";
import type { Command } from "./commands/command.js";
import type { Configuration, MachineConfiguration } from "./config/configuration.js";
import { packMethods, type ExtensionPack, type PackMethods } from "./extension-packs.js";
import { fleetMethods, type FleetMethods } from "./fleet/methods.js";
import type { Goals } from "./goals/goals.js";
import type { SubscribedEvent } from "./handlers/event-registration.js";
import { handlerMethods, type AssembledHandler, type HandlerMethods } from "./handlers/methods.js";
import { Listeners, listenerMethods, type ListenerMethods } from "./listeners/methods.js";
import type { Mapping } from "./rules/mapping.js";
import type { AnyPushMapping } from "./rules/push-mapping.js";
import { PushRules, ruleOf } from "./rules/rule-lists.js";
import { skillMethods, type SkillMethods } from "./skills/methods.js";
import type { Skill } from "./skills/skill.js";

export interface RuleMethods {
  /** Adds additive rules: the goals of all that match become one set. */
  withPushRules(...rules: AnyPushMapping<Goals>[]): this;
}

/** Each feature declares and implements its own methods. */
export interface MachineMethods
  extends
    RuleMethods,
    ListenerMethods,
    HandlerMethods,
    FleetMethods,
    PackMethods,
    SkillMethods,
    OlderMethods {}

const methods: MethodsOf<MachineMethods> = {
  withPushRules: (machine, ...rules) => machine.rules.push(...rules.map(ruleOf)),
  ...listenerMethods,
  ...handlerMethods,
  ...fleetMethods,
  ...packMethods,
  ...skillMethods,
  ...olderMethods,
};

/** What features have added, in lists only. An `AssembledMachine` has each of them. */
export class Added {
  readonly commands: Command[] = [];
  readonly events: SubscribedEvent[] = [];
  readonly ingesters: string[] = [];
  readonly packs: ExtensionPack[] = [];
  readonly skills: Skill[] = [];
}

/** Collects a team's rules, listeners and commands. Every method returns the machine. */
export interface SoftwareDeliveryMachine extends MachineMethods {
  readonly name: string;
  readonly configuration: MachineConfiguration;
  /** For a configuration's `commands`. */
  readonly commandHandlers: AssembledHandler[];
  /** For a configuration's `events`: its rules, listeners and all else but commands. */
  readonly eventHandlers: AssembledHandler[];
}

/** A feature's methods, each as a function that takes the machine first. What it returns is not used. */
export type MethodsOf<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => unknown
    ? (machine: Machine, ...args: Args) => unknown
    : never;
};

class MachineParts {
  readonly configuration: MachineConfiguration;
  readonly rules: Mapping<Goals>[] = [];
  readonly listeners = new Listeners();
  readonly added = new Added();
  readonly #absorbed = new Set<MachineParts>([this]);

  constructor(
    readonly name: string,
    configuration: Configuration = {},
  ) {
    this.configuration = { ...configuration, sdm: { ...configuration.sdm } };
  }

  get commandHandlers(): AssembledHandler[] {
    return [...this.added.commands];
  }

  get eventHandlers(): AssembledHandler[] {
    return [this];
  }

  /** Takes over all that another machine has but its commands, and its settings where this has none. */
  absorb(other: MachineParts): void {
    if (this.#absorbed.has(other)) return;
    this.#absorbed.add(other);
    this.rules.push(...other.rules);
    appendLists(this.listeners, other.listeners);
    appendLists(this.added, { ...other.added, commands: [] });
    const own = Object.entries(this.configuration).filter(([, value]) => value !== undefined);
    const sdm = { ...other.configuration.sdm, ...this.configuration.sdm };
    Object.assign(this.configuration, other.configuration, Object.fromEntries(own), { sdm });
  }
}

function appendLists<Lists extends Record<keyof Lists, unknown[]>>(own: Lists, other: Lists): void {
  for (const kind of Object.keys(own) as (keyof Lists)[]) own[kind].push(...other[kind]);
}

export type Machine = MachineParts & SoftwareDeliveryMachine;

export const isMachine = (value: unknown): value is Machine => value instanceof MachineParts;

export function newMachine(name: string, configuration?: Configuration): Machine {
  const machine = new MachineParts(name, configuration) as Machine;
  for (const [key, method] of Object.entries(methods) as [string, (...args: unknown[]) => unknown][]) {
    const value = (...args: unknown[]): Machine => {
      method(machine, ...args);
      return machine;
    };
    Object.defineProperty(machine, key, { value });
  }
  return machine;
}

/** Makes a machine whose `goalSetters` are a first-match list. */
export function createSoftwareDeliveryMachine(
  options: { name: string; configuration?: Configuration },
  ...goalSetters: AnyPushMapping<Goals>[]
): SoftwareDeliveryMachine {
  if (typeof options?.name !== "string" || "valueForPush" in options) {
    throw new SdmError("config", "createSoftwareDeliveryMachine takes { name } first, and then its rules.");
  }
  const machine = newMachine(options.name, options.configuration);
  return goalSetters.length > 0 ? machine.withPushRules(new PushRules("first match", goalSetters)) : machine;
}
