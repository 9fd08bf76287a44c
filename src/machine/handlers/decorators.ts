import { SdmError } from "../../support/errors.js";
import type { ParameterDefinition, ParameterDefinitions } from "../commands/parameter-definitions.js";
import type { CommandDetails } from "../commands/command.js";
import type { Subscription } from "./handler.js";

/** Fits both TypeScript's `experimentalDecorators` and standard ones. */
export type HandlerDecorator = (target: abstract new (...args: never[]) => object, context?: unknown) => void;
export type FieldDecorator = (target: object | undefined, field: string | { name: string | symbol }) => void;

interface Notes {
  command?: CommandDetails;
  event?: { name: string; description: string; subscription: Subscription };
  fields: Record<string, ParameterDefinitions[string]>;
}

/** By a class's prototype, or by an instance, since that is all that a standard field decorator gets to see. */
const notes = new WeakMap<object, Notes>();

function notesOn(target: object): Notes {
  if (!notes.has(target)) notes.set(target, { fields: {} });
  return notes.get(target)!;
}

/** What the decorators of an instance's class, and of the classes that it extends, have said. */
export function notesOf(instance: object | null): Notes {
  if (instance === null) return { fields: {} };
  const inherited = notesOf(Object.getPrototypeOf(instance) as object | null);
  const own = notes.get(instance);
  return { ...inherited, ...own, fields: { ...inherited.fields, ...own?.fields } };
}

/** Makes a class that implements `HandleCommand` a command, named after the class. */
export function CommandHandler(
  details: string | Omit<CommandDetails, "name">,
  ...intent: (string | RegExp)[]
): HandlerDecorator {
  const given = typeof details === "string" ? { description: details } : details;
  return (target) => {
    notesOn(target.prototype as object).command = { name: target.name, intent, ...given };
  };
}

/** Subscribes a class that implements `HandleEvent`. */
export function EventHandler(description: string, subscription: Subscription): HandlerDecorator {
  return (target) => {
    notesOn(target.prototype as object).event = { name: target.name, description, subscription };
  };
}

function field(definition: ParameterDefinitions[string]): FieldDecorator {
  return (target, key) => {
    if (typeof key === "string") return void (notesOn(target!).fields[key] = definition);
    const { name, private: isPrivate } = key as { name: string; private?: boolean };
    if (isPrivate) throw new SdmError("config", `The parameter ${name} cannot be a private field.`);
    return function (this: object, initial: unknown) {
      notesOn(this).fields[name] = definition;
      return initial;
    };
  };
}

/** The field's initial value is the parameter's default. */
export const Parameter = (definition: ParameterDefinition = {}): FieldDecorator => field(definition);

export const MappedParameter = (uri: string, required = true): FieldDecorator =>
  field({ declarationType: "mapped", uri, required });

export const Secret = (uri: string): FieldDecorator => field({ declarationType: "secret", uri });

/** A value of the configuration, such as `sdm.registry.url`. */
export const Value = (path: string): FieldDecorator => field({ path });
