import { SdmError } from "../../support/errors.js";
import { Command, type CommandHandlerRegistration, type CommandListener } from "../commands/command.js";
import { parameterSetOf, parseParameters } from "../commands/parameters.js";
import { describeValue } from "../describe-value.js";
import { notesOf } from "./decorators.js";
import { SubscribedEvent, type EventHandlerRegistration, type OnEvent } from "./event-registration.js";
import { fullContext, type HandleCommand, type HandleEvent, type Maker } from "./handler.js";

/** One of a machine's `commandHandlers` or `eventHandlers`. It is only for passing to a configuration. */
export interface AssembledHandler {
  readonly name: string;
}

export type CommandSource =
  CommandHandlerRegistration<never> | Maker<HandleCommand | CommandHandlerRegistration<never>>;
export type EventSource =
  EventHandlerRegistration<never> | Maker<HandleEvent<never> | EventHandlerRegistration<never>>;

/** From a registration, a class with `@CommandHandler`, or a function that gives either's instance. */
export function commandOf(source: unknown): Command {
  if (source instanceof Command) return source;
  const sample = sampleOf(source);
  if (!("handle" in sample)) return new Command(sample);
  const { command, fields } = notesOf(sample);
  if (!command) throw undecorated(sample, "@CommandHandler");

  const parameters = Object.entries(fields).map(([name, definition]): [string, object] => {
    const initial = (sample as Record<string, unknown>)[name];
    const isAsked = !("uri" in definition || "path" in definition);
    return [name, isAsked && initial !== undefined ? { defaultValue: initial, ...definition } : definition];
  });
  const listener: CommandListener = (invocation) => {
    const handler = Object.assign(instanceOf<HandleCommand>(source), invocation.parameters);
    return handler.handle(fullContext(invocation), handler);
  };
  return new Command({ ...command, parameters: Object.fromEntries(parameters), listener });
}

/** From a registration, a class with `@EventHandler`, or a function that gives either's instance. */
export function eventOf(source: unknown): SubscribedEvent {
  const sample = sampleOf(source);
  if (!("handle" in sample)) return new SubscribedEvent(sample);
  const { event, fields } = notesOf(sample);
  if (!event) throw undecorated(sample, "@EventHandler");

  const parameters = parameterSetOf(fields, `the event handler "${event.name}"`);
  const [unfillable] = [...parameters.specs, ...parameters.mapped, ...parameters.secrets];
  if (unfillable) {
    throw new SdmError(
      "config",
      `An event has no caller, so nothing can set ${event.name}.${unfillable.name}. ` +
        "Use @Value, or for a token: await context.credentials.token({ owner, repo }).",
    );
  }
  const listener: OnEvent = (fired, context) => {
    const values = parseParameters(parameters, { given: {}, configuration: context.configuration });
    const handler = Object.assign(instanceOf<HandleEvent>(source), values);
    return handler.handle(fired, context, handler);
  };
  return new SubscribedEvent({ ...event, listener });
}

function sampleOf(source: unknown): object {
  const sample: unknown = typeof source === "function" ? make(source as Maker<object>) : source;
  if (typeof sample === "object" && sample !== null) return sample;
  throw new SdmError(
    "config",
    `Expected a handler's registration or class, but got ${describeValue(sample)}.`,
  );
}

const isClass = <T>(maker: Maker<T>): maker is new () => T =>
  /^class\b/.test(Function.prototype.toString.call(maker)) || "handle" in Object(maker.prototype);

function make<T extends object>(maker: Maker<T>): T {
  const made = isClass(maker) ? new maker() : maker();
  return typeof made === "function" ? make(made as Maker<T>) : made;
}

/** A factory may return one object each time, and runs must not see each other's parameters. */
function instanceOf<T extends object>(source: unknown): T {
  if (typeof source === "function" && isClass(source as Maker<T>)) return make(source as Maker<T>);
  const made = sampleOf(source);
  const isFresh = typeof source === "function" && made !== sampleOf(source);
  return (isFresh ? made : Object.create(made)) as T;
}

const undecorated = (sample: object, decorator: string): SdmError =>
  new SdmError("config", `The handler ${sample.constructor.name} needs ${decorator}(...) on its class.`);
