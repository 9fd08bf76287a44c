import { getArgumentValues, getVariableValues, Kind, OperationTypeNode } from "graphql";
import { messageOf, SdmError } from "../../support/errors.js";
import type { Engine } from "../graphql/engine.js";
import { filterOf } from "../graphql/filters.js";
import type { Subscription } from "./tables.js";

/** Refuses, by its name, a subscription that could never be delivered. */
export function checkSubscription(engine: Engine, text: string, plans = false): Subscription {
  try {
    const { definition } = engine.prepare(text);
    const [root] = definition.selectionSet.selections;
    if (definition.operation !== OperationTypeNode.SUBSCRIPTION) throw new Error("It is not a subscription.");
    if (!definition.name) throw new Error("It needs a name, as in `subscription OnPush { ... }`.");
    const field =
      root?.kind === Kind.FIELD && engine.schema.getSubscriptionType()?.getFields()[root.name.value];
    if (!field) throw new Error("Its root must be a field such as Push, not a fragment.");
    const { coerced, errors } = getVariableValues(engine.schema, definition.variableDefinitions ?? [], {});
    if (errors) throw new Error("Its variables need default values, since nothing can set them.");
    const filter = filterOf(getArgumentValues(field, root, coerced), field.extensions);
    return { name: definition.name.value, type: field.name, text, filter, plans };
  } catch (error) {
    const name = /\b(?:subscription|query|mutation)\s+(\w{1,200})/.exec(text)?.[1] ?? "without a name";
    throw new SdmError("invalid", `The subscription ${name} was refused. ${messageOf(error)}`);
  }
}

/** A machine picks its handlers by an operation's name, so each name stands for one text. */
export function checkSubscriptions(
  engine: Engine,
  events: { subscription: string; plans?: boolean }[],
): Subscription[] {
  const byName = new Map<string, Subscription>();
  for (const event of events) {
    const subscription = checkSubscription(engine, event.subscription, event.plans);
    if ((byName.get(subscription.name) ?? subscription).text !== subscription.text) {
      throw new SdmError(
        "invalid",
        `Two different subscriptions are named ${subscription.name}. Rename one.`,
      );
    }
    byName.set(subscription.name, subscription);
  }
  return [...byName.values()];
}
