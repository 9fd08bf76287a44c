import type { CommandHandlerRegistration } from "../commands/command.js";
import type { ParameterDefinitions, ParametersOf } from "../commands/parameter-definitions.js";
import type { MethodsOf } from "../machine.js";
import type { EventHandlerRegistration } from "./event-registration.js";
import type { HandleCommand, HandleEvent, Maker } from "./handler.js";
import { commandOf, eventOf } from "./makers.js";

/** One of a machine's `commandHandlers` or `eventHandlers`. It is only for passing to a configuration. */
export interface AssembledHandler {
  readonly name: string;
}

export type CommandSource =
  CommandHandlerRegistration<never> | Maker<HandleCommand | CommandHandlerRegistration<never>>;
export type EventSource =
  EventHandlerRegistration<never> | Maker<HandleEvent<never> | EventHandlerRegistration<never>>;

export interface HandlerMethods {
  /** Adds a command for chat, HTTP and `sdm exec`. The listener's `parameters` take their types from the definitions. */
  addCommand<
    const Definitions extends ParameterDefinitions = Record<never, never>,
    Parameters = ParametersOf<Definitions>,
  >(
    command: CommandHandlerRegistration<Parameters, Definitions> | Maker<HandleCommand>,
  ): this;
  /** Handles any subscription of the hub's schema. */
  addEvent<Data = unknown>(event: EventHandlerRegistration<Data> | Maker<HandleEvent<Data>>): this;
}

export const handlerMethods: MethodsOf<HandlerMethods> = {
  addCommand: ({ added }, command) => added.commands.push(commandOf(command)),
  addEvent: ({ added }, event) => added.events.push(eventOf(event)),
};
