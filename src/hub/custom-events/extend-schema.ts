import { extendSchema, isObjectType, Kind, parse, print, validateSchema, type GraphQLSchema } from "graphql";
import { counted, type FieldResolver } from "../graphql/schema.js";
import {
  fieldsOf,
  inputNameOf,
  inputSource,
  parseTypes,
  plainScalars,
  type TypeDefinition,
} from "./definitions.js";
import { ingestResolver, listResolver } from "./events.js";
import type { CustomTypeRow } from "./tables.js";

type Defined = Pick<CustomTypeRow, "name" | "definition">;
type Types = Map<string, TypeDefinition>;

/** The hub gives every event these, unless its type has fields of these names. */
const stamps = { id: "ID", ts: "Millis" };
const PAGING = "_before: Millis _after: Millis _first: Int _offset: Int _orderBy: String _ordering: Ordering";

/** The built-in schema with these event types. Throws if they clash with it or with each other. */
export function withEventTypes(base: GraphQLSchema, eventTypes: readonly Defined[]): GraphQLSchema {
  if (eventTypes.length === 0) return base;
  const types = mergedTypes(base, eventTypes);
  const roots = new Set(eventTypes.map(({ name }) => name));
  const source = [...types.values()].flatMap((type) => {
    if (type.kind === Kind.ENUM_TYPE_DEFINITION) return print(type);
    return roots.has(type.name.value) ? rootSource(type, types) : objectSource(type, types);
  });
  const schema = extendSchema(base, parse(source.join("\n"), { noLocation: true }));
  const [problem] = validateSchema(schema);
  if (problem) throw problem;

  const resolve = (typeName: string, fieldName: string, resolver: FieldResolver): void => {
    const type = schema.getType(typeName);
    const field = isObjectType(type) ? type.getFields()[fieldName] : undefined;
    if (field) Object.assign(field, { resolve: counted(resolver), extensions: { listFilters: true } });
  };
  for (const [name, type] of types) {
    for (const field of [...fieldsOf(type).map((node) => node.name.value), ...Object.keys(stamps)]) {
      resolve(name, field, ownProperty);
    }
    if (!roots.has(name)) continue;
    resolve("Query", name, listResolver(name, [...filtersOf(type, types).keys()]));
    resolve("Subscription", name, ownProperty);
    resolve("Mutation", `ingestCustom${name}`, ingestResolver(name));
  }
  return schema;
}

/** Leaves out those whose names a later release has taken for built-in types, so that the hub still serves the rest. */
export const usableTypes = <Type extends Defined>(base: GraphQLSchema, stored: Type[]): Type[] =>
  stored.filter(({ definition }) => !parseTypes(definition).some(({ name }) => isBuiltIn(base, name.value)));

const isBuiltIn = (base: GraphQLSchema, name: string): boolean =>
  plainScalars.includes(name) ||
  Boolean(
    base.getType(name) ??
    base.getQueryType()?.getFields()[name] ??
    base.getSubscriptionType()?.getFields()[name],
  );

const ownProperty: FieldResolver = (parent, _args, _context, { fieldName }) =>
  Object.hasOwn(parent as object, fieldName) ? (parent as Record<string, unknown>)[fieldName] : null;

function mergedTypes(base: GraphQLSchema, eventTypes: readonly Defined[]): Types {
  const types: Types = new Map();
  for (const type of eventTypes.flatMap(({ definition }) => parseTypes(definition))) {
    const name = type.name.value;
    if (isBuiltIn(base, name)) {
      throw new Error(`${name} is the name of a built-in type. Give yours another.`);
    }
    if (print(types.get(name) ?? type) !== print(type)) {
      throw new Error(`Another event type defines ${name} differently. Give yours another name.`);
    }
    types.set(name, type);
  }
  return types;
}

function objectSource(type: TypeDefinition, types: Types, added: string[] = []): string[] {
  const name = type.name.value;
  const outputs = fieldsOf(type).map((field) => `${field.name.value}: ${print(field.type)}`);
  if (outputs.length === 0) throw new Error(`${name} needs a field.`);
  return [`type ${name} { ${[...outputs, ...added].join(" ")} }`, inputSource(type, types)];
}

function rootSource(type: TypeDefinition, types: Types): string[] {
  const name = type.name.value;
  const added = Object.entries(stamps)
    .filter(([stamp]) => !fieldsOf(type).some((field) => field.name.value === stamp))
    .map(([stamp, scalar]) => `${stamp}: ${scalar}`);
  const filters = [...filtersOf(type, types)].map(([field, scalar]) => `${field}: [${scalar}]`).join(" ");
  return [
    ...objectSource(type, types, added),
    `extend type Query { ${name}(${filters} ${PAGING}): [${name}!]! }`,
    `extend type Subscription { ${name}(${filters}): [${name}!]! }`,
    `extend type Mutation { ingestCustom${name}(value: ${inputNameOf(name)}!): ID! }`,
  ];
}

/** The type of each field that holds one plain value. */
function filtersOf(type: TypeDefinition, types: Types): Map<string, string> {
  const filters = new Map([["id", stamps.id]]);
  for (const { name, type: node } of fieldsOf(type)) {
    const named = print(node).replace("!", "");
    const isPlain = plainScalars.includes(named) || types.get(named)?.kind === Kind.ENUM_TYPE_DEFINITION;
    if (isPlain) filters.set(name.value, named);
  }
  return filters;
}
