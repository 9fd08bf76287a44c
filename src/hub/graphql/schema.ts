import {
  buildSchema,
  defaultFieldResolver,
  GraphQLError,
  isObjectType,
  isScalarType,
  type GraphQLFieldResolver,
  type GraphQLSchema,
} from "graphql";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../support/package-root.js";
import type { Context } from "./context.js";
import type { Resolvers } from "./generated/resolvers.js";
import { CHARACTERS_PER_VALUE } from "./limits.js";

export type FieldResolver = GraphQLFieldResolver<unknown, Context>;

const schemaDir = join(packageRoot, "graphql", "schema");

/** The schema in `graphql/schema/`, with each feature's resolvers. */
export function executableSchema(features: readonly Resolvers[]): GraphQLSchema {
  const files = readdirSync(schemaDir).filter((file) => file.endsWith(".graphql"));
  const source = files.map((file) => readFileSync(join(schemaDir, file), "utf8")).join("\n");
  // Code generation has validated it.
  const schema = buildSchema(source, { assumeValid: true, noLocation: true });

  const resolvers = features as readonly Record<string, Record<string, FieldResolver> | undefined>[];
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || type.name.startsWith("__")) continue;
    for (const field of Object.values(type.getFields())) {
      const own = resolvers.map((feature) => feature[type.name]?.[field.name]).find(Boolean);
      field.resolve = counted(own ?? defaultFieldResolver);
    }
  }

  checkMillis(schema);
  return schema;
}

export function checkMillis(schema: GraphQLSchema): void {
  const millis = schema.getType("Millis");
  if (isScalarType(millis)) {
    millis.parseValue = wholeNumber;
    millis.parseLiteral = (node) => wholeNumber("value" in node ? Number(node.value) : undefined);
  }
}

function wholeNumber(value: unknown): unknown {
  if (!Number.isSafeInteger(value)) throw new GraphQLError("Millis must be a whole number.");
  return value;
}

/** Past the limit a field is left unanswered, which stops its branch far more cheaply than an error does. */
export function counted(resolve: FieldResolver): FieldResolver {
  return (parent, args, context, info) => {
    const admit = (value: unknown): unknown => {
      const size =
        typeof value === "string"
          ? value.length / CHARACTERS_PER_VALUE
          : Array.isArray(value)
            ? value.length
            : 0;
      return context.spend(1 + size) ? value : new Promise(() => undefined);
    };
    if (!context.spend(0)) return admit(undefined);
    const value = resolve(parent, args, context, info);
    return value instanceof Promise ? value.then(admit) : admit(value);
  };
}
