import { SdmError } from "../../index.js";

/** Reads a property, or calls the method of that name. */
export function member(target: unknown, name: string, args: unknown[] = []): unknown {
  const value = (target as Record<string, unknown>)[name];
  return typeof value === "function" ? value.apply(target, args) : value;
}

export const unsupported = (what: string, fix = ""): SdmError =>
  new SdmError("failed", `${what} is not supported by this Rug runtime.${fix && ` ${fix}`}`);

/** What promises, JSON, module interop and assertion libraries look for on anything. */
const PROBED = new Set(["then", "toJSON", "inspect", "__esModule", "default", "length", "nodeType"]);

/** Makes a member that we lack an error that names it, where it would have been a silent `undefined`. */
export function refusingOthers<T extends object>(label: string, target: T): T {
  return new Proxy(target, {
    get(_, key): unknown {
      if (typeof key === "string" && !(key in target) && !PROBED.has(key))
        throw unsupported(`${label}.${key}`);
      const value: unknown = Reflect.get(target, key);
      // Private fields are not reachable through a proxy.
      return typeof value === "function" && !Object.hasOwn(target, key) ? value.bind(target) : value;
    },
  });
}
