import { SdmError } from "../../support/errors.js";

export interface ConfigurationValue {
  /** Such as `sdm.registry.url`. */
  path: string;
  type?: "string" | "number" | "boolean";
  /** Default true. */
  required?: boolean;
}

/** Throws if it is missing or of another type. The error never quotes it, as it may be a secret. */
export function configurationValue(configuration: object, wanted: ConfigurationValue): unknown {
  const { path, type, required = true } = wanted;
  const value = path
    .split(".")
    .reduce<unknown>((parent, key) => (parent as Record<string, unknown> | undefined)?.[key], configuration);
  if (value === undefined || value === null) {
    if (required) throw new SdmError("config", `The configuration has no ${path}.`);
    return undefined;
  }
  if (type === undefined || typeof value === type) return value;
  throw new SdmError("config", `The configuration's ${path} must be a ${type}, but is a ${typeof value}.`);
}
