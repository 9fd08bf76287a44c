import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import {
  Kind,
  OperationTypeNode,
  getOperationAST,
  print,
  type ArgumentNode,
  type DocumentNode,
} from "graphql";
import { SdmError } from "../support/errors.js";

export interface HubEvent<Data> {
  data: Data;
  correlationId: string;
  /** How often the trigger has been planned before. */
  replan: number;
}

/** A subscription and its code. An event whose handler throws is delivered again. */
export interface EventHandler {
  /** The name of the subscription. */
  name: string;
  subscription: string;
  /** Whether it plans goals, and so fires again on a replan. */
  plans?: boolean;
  handle(event: HubEvent<unknown>): Promise<void>;
}

/** Arguments to add to a subscription's root field, each a list of strings. */
export type RootFilters = Record<string, readonly string[]>;

export function onEvent<Data, Variables>(
  document: TypedDocumentNode<Data, Variables>,
  options: { filters?: RootFilters; plans?: boolean },
  handle: (event: HubEvent<Data>) => Promise<void>,
): EventHandler {
  const operation = getOperationAST(document);
  if (operation?.operation !== OperationTypeNode.SUBSCRIPTION || !operation.name) {
    throw new SdmError(
      "config",
      "An event handler needs a document with one subscription, which has a name.",
    );
  }
  return {
    name: operation.name.value,
    subscription: subscriptionText(document, options.filters),
    plans: options.plans,
    // The hub checked the subscription against its schema, so the data has the document's type.
    handle: (event) => handle(event as HubEvent<Data>),
  };
}

/** A subscription has no variables, so values go in as literals, which `print` escapes. */
export function subscriptionText(document: DocumentNode, filters: RootFilters = {}): string {
  const added = Object.entries(filters).map(([name, values]): ArgumentNode => ({
    kind: Kind.ARGUMENT,
    name: { kind: Kind.NAME, value: name },
    value: { kind: Kind.LIST, values: values.map((value) => ({ kind: Kind.STRING, value })) },
  }));
  const definitions = document.definitions.map((definition) => {
    if (definition.kind !== Kind.OPERATION_DEFINITION) return definition;
    const selections = definition.selectionSet.selections.map((root) =>
      root.kind === Kind.FIELD ? { ...root, arguments: [...(root.arguments ?? []), ...added] } : root,
    );
    return { ...definition, selectionSet: { ...definition.selectionSet, selections } };
  });
  return print({ ...document, definitions });
}
