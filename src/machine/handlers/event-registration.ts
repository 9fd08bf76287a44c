import { Kind, OperationTypeNode, parse, print, type DocumentNode } from "graphql";
import * as z from "zod";
import type { EventHandler } from "../../client/event-handler.js";
import { SdmError, messageOf } from "../../support/errors.js";
import { configError } from "../config/config-error.js";
import { backstageOf, sdmContext } from "../context/context.js";
import { callListener } from "../listeners/notify.js";
import { aFunction, parseSettings } from "../parse-settings.js";
import type { Runtime } from "../runtime.js";
import { callerLocation, type SourceLocation } from "../source-location.js";
import {
  fullContext,
  resultOf,
  type EventFired,
  type FullHandlerContext,
  type Subscription,
} from "./handler.js";

/** After a throw or a failing `HandlerResult`, the hub sends the event again. */
export type OnEvent<Data = unknown> = (event: EventFired<Data>, context: FullHandlerContext) => unknown;

export interface EventHandlerRegistration<Data = unknown> {
  /** Events that wait for the machine are known by it, so keep it from one version to the next. */
  name: string;
  description?: string;
  subscription: Subscription<Data>;
  listener: OnEvent<Data>;
}

const settings = z.strictObject({
  name: z.string().min(1).max(100),
  description: z.string().optional(),
  tags: z.unknown().optional(),
  subscription: z.union(
    [z.string(), z.custom<DocumentNode>((value) => (value as DocumentNode)?.kind === Kind.DOCUMENT)],
    "expected GraphQL text or a document",
  ),
  listener: aFunction<OnEvent>(),
});

/** A registration that has been checked. */
export class SubscribedEvent {
  readonly name: string;
  /** The subscription's name as its author wrote it. */
  readonly operationName: string;
  /** Its name on the hub. So each handler has deliveries of its own, and none is taken for the machine's. */
  readonly registeredName: string;
  readonly subscription: string;
  readonly listener: OnEvent;
  readonly location: SourceLocation | undefined = callerLocation();

  constructor(registration: unknown) {
    const { name: label } = Object(registration) as { name?: unknown };
    const what = typeof label === "string" ? `The event handler "${label}"` : "The event handler";
    const { name, subscription, listener } = parseSettings(settings, registration, what);
    const document = typeof subscription === "string" ? parseSubscription(subscription, what) : subscription;
    const [operation, second] = document.definitions.filter(
      (part) => part.kind === Kind.OPERATION_DEFINITION,
    );
    if (operation?.operation !== OperationTypeNode.SUBSCRIPTION || second) {
      throw new SdmError(
        "config",
        `${what} needs one subscription, such as: subscription { Push { branch } }`,
      );
    }
    this.name = name;
    this.listener = listener;
    this.operationName = operation.name?.value ?? name;
    this.registeredName = `handler_${name.replace(/\W/g, (other) => `_${other.charCodeAt(0).toString(16)}`)}`;
    const renamed = { ...operation, name: { kind: Kind.NAME, value: this.registeredName } as const };
    const definitions = document.definitions.map((part) => (part === operation ? renamed : part));
    this.subscription = print({ ...document, definitions });
  }
}

function parseSubscription(text: string, what: string): DocumentNode {
  try {
    return parse(text);
  } catch (error) {
    throw new SdmError("config", `${what} has a subscription that is not GraphQL. ${messageOf(error)}`);
  }
}

export function checkEvents(events: readonly SubscribedEvent[]): void {
  const names = new Set<string>();
  for (const { name, registeredName, location } of events) {
    if (names.has(registeredName))
      throw configError(location, `Two event handlers are named "${name}". Rename one.`);
    names.add(registeredName);
  }
}

export const subscribedHandlers = (runtime: Runtime): EventHandler[] =>
  runtime.machine.events.map(({ registeredName, subscription, operationName, listener }) => ({
    name: registeredName,
    subscription,
    async handle({ data, correlationId }) {
      const context = sdmContext(runtime, correlationId);
      const event = { data, extensions: { operationName, correlation_id: correlationId } };
      const { code, message = `It returned code ${code}.` } = await callListener(
        (fired) => listener(fired, fullContext(context)),
        event,
      ).then(resultOf, (error: unknown) => ({ code: 1, message: messageOf(error) }));
      if (code !== 0) throw new SdmError("failed", backstageOf(context).hidden.masker.text(message));
    },
  }));
