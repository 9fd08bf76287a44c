import { buildSchema, coerceInputValue, print, type GraphQLInputObjectType } from "graphql";
import { LRUCache } from "lru-cache";
import { SdmError } from "../../support/errors.js";
import { checkMillis } from "../graphql/schema.js";
import { fieldsOf, hasDirective, inputNameOf, inputSource, parseTypes } from "./definitions.js";
import type { CustomTypeRow } from "./tables.js";

const MAX_VALUE_BYTES = 64 * 1024;

interface Shape {
  input: GraphQLInputObjectType;
  keyFields: string[];
}

const shapes = new LRUCache<string, Shape>({
  max: 100,
  memoMethod(definition) {
    const all = parseTypes(definition);
    const types = new Map(all.map((type) => [type.name.value, type]));
    const sources = all.map((type) => (fieldsOf(type).length > 0 ? inputSource(type, types) : print(type)));
    const schema = buildSchema(["scalar JSON scalar Millis", ...sources].join("\n"), { assumeValid: true });
    checkMillis(schema);
    const [root] = all;
    const fields = root ? fieldsOf(root) : [];
    return {
      input: schema.getType(inputNameOf(root?.name.value ?? "")) as GraphQLInputObjectType,
      keyFields: fields.filter((field) => hasDirective(field, "compositeId")).map(({ name }) => name.value),
    };
  },
});

/** Checks a value against its type. `key` has the values of the fields marked `@compositeId`. */
export function parseValue(
  { name, definition }: CustomTypeRow,
  given: unknown,
): { value: Record<string, unknown>; key: unknown[] } {
  if (Buffer.byteLength(JSON.stringify(given) ?? "") > MAX_VALUE_BYTES) {
    throw new SdmError("too-large", `The ${name} event is over the limit of ${MAX_VALUE_BYTES / 1024} KB.`);
  }
  const refuse = (problem: string): never => {
    throw new SdmError("invalid", `The ${name} event is not valid. ${problem}`);
  };
  const { input, keyFields } = shapes.memo(definition);
  const coerced = coerceInputValue(given, input, (path, _value, { message }) =>
    refuse(path.length > 0 ? `${path.join(".")}: ${message}` : message),
  );
  const value = (coerced as Record<string, unknown> | null) ?? refuse("It must be an object.");
  return { value, key: keyFields.map((field) => value[field] ?? null) };
}
