import type { ContainerScheduler } from "../containers/scheduler.js";
import type { Goals } from "../goals/goals.js";
import type { AssembledHandler, CommandSource, EventSource } from "../handlers/makers.js";
import type { Ingester } from "../listeners/ingesters.js";
import type { SoftwareDeliveryMachine } from "../machine.js";
import type { CacheConfiguration } from "../outputs/cache-settings.js";
import type { GoalData } from "../rules/goal-data.js";
import type { AnyPushMapping } from "../rules/push-mapping.js";

/** Goal sets as data, a list of additive rules, or a machine of its own making. */
export type ConfigureResult = GoalData | readonly AnyPushMapping<Goals>[] | SoftwareDeliveryMachine | void;

export type Configurer = (sdm: SoftwareDeliveryMachine) => ConfigureResult | Promise<ConfigureResult>;

/** Our own few settings, and any of yours. */
export interface SdmSettings extends Record<string, unknown> {
  /** Where outputs are kept. */
  cache?: CacheConfiguration;
  /** Where containers run, unless a goal names its own. */
  containerScheduler?: ContainerScheduler;
  /** Where `addressAdmin` posts. */
  adminChannel?: string;
}

export interface ConfigureOptions {
  /** By default from the nearest package.json, as is `version`. */
  name?: string;
  version?: string;
  /** Events wait for a `durable` machine while it is away. An `ephemeral` one hands them back when it leaves. */
  policy?: "durable" | "ephemeral";
  apiKey?: string;
  workspaceIds?: string[];
  /** Whether goals for a newer commit cancel those of the same branch or pull request. Spares production. */
  cancelSuperseded?: boolean;
  /** What this machine has, for goals that require it. `sdm start --label` adds more. */
  labels?: string[];
  /** Whether every goal's processes run in a sandbox. */
  sandbox?: boolean;
  /** Registrations, classes with `@CommandHandler`, or a machine's `commandHandlers`. */
  commands?: readonly (CommandSource | AssembledHandler)[];
  /** Registrations, classes with `@EventHandler`, or a machine's `eventHandlers`. */
  events?: readonly (EventSource | AssembledHandler)[];
  /** Custom event types to register, as `addIngester` does. */
  ingesters?: readonly Ingester[];
  /** Your own settings, which rules and goals find under `configuration.sdm`. */
  sdm?: SdmSettings;
}

/** What a config file exports. */
export interface Configuration extends ConfigureOptions {
  machine?: SoftwareDeliveryMachine | Configurer;
  /** Set when it is loaded from a file. */
  origin?: {
    file: string;
    /** @internal */
    hash: string;
  };
}

/** The configuration as rules and goals see it. */
export interface MachineConfiguration extends Configuration {
  sdm: SdmSettings;
}
