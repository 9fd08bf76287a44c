import * as z from "zod";
import { SdmError, messageOf } from "../support/errors.js";
import { configurationValue, type ConfigurationValue } from "./config/configuration-value.js";
import type { Goals } from "./goals/goals.js";
import type { SoftwareDeliveryMachine } from "./machine.js";
import { listOf, type OneOrMany } from "./one-or-many.js";
import { aFunction, parseSettings } from "./parse-settings.js";
import type { AnyPushMapping } from "./rules/push-mapping.js";

/** Rules, listeners and commands that can be added to any machine. */
export interface ExtensionPack {
  name: string;
  vendor?: string;
  version?: string;
  description?: string;
  /** Paths in the configuration, such as `sdm.registry.url`, which are checked before `configure` runs. */
  requiredConfigurationValues?: readonly (string | ConfigurationValue)[];
  /** Additive rules. */
  goalContributions?: OneOrMany<AnyPushMapping<Goals>>;
  /** Runs at once, and may not be async. */
  configure?(sdm: SoftwareDeliveryMachine): unknown;
}

const settings = z.looseObject({
  name: z.string().min(1),
  requiredConfigurationValues: z.array(z.union([z.string(), z.looseObject({ path: z.string() })])).optional(),
  configure: aFunction().optional(),
});

export function addPack(machine: SoftwareDeliveryMachine, pack: ExtensionPack): void {
  if (machine.added.packs.includes(pack)) return;
  const { name } = parseSettings(settings, pack, "An extension pack");
  const problems = (pack.requiredConfigurationValues ?? []).flatMap((value) => {
    try {
      configurationValue(machine.configuration, typeof value === "string" ? { path: value } : value);
      return [];
    } catch (error) {
      return messageOf(error);
    }
  });
  if (problems.length > 0)
    throw new SdmError("config", `Cannot add the pack "${name}". ${problems.join(" ")}`);

  machine.added.packs.push(pack);
  const returned = pack.configure?.(machine);
  if (typeof (returned as PromiseLike<unknown> | undefined)?.then === "function") {
    throw new SdmError(
      "config",
      `The configure of the pack "${name}" is async. Move that work to a startup listener.`,
    );
  }
  machine.withPushRules(...listOf(pack.goalContributions));
}
