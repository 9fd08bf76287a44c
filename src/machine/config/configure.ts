import { SdmError } from "../../support/errors.js";
import { callerLocation, type SourceLocation } from "../source-location.js";
import type { Configuration, ConfigureOptions, Configurer } from "./configuration.js";

const locations = new WeakMap<Configurer, SourceLocation | undefined>();

export const locationOfConfigurer = (configurer: Configurer): SourceLocation | undefined =>
  locations.get(configurer);

/** Makes a configuration whose machine `configurer` sets up, once, when the machine starts. */
export function configure(configurer: Configurer, options: ConfigureOptions = {}): Configuration {
  if (typeof configurer !== "function") {
    throw new SdmError(
      "config",
      "configure takes a function: configure(() => ({ build: { goals: [...] } })).",
    );
  }
  locations.set(configurer, callerLocation());
  return { ...options, machine: configurer };
}
