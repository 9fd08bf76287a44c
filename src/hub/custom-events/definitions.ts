import {
  Kind,
  parse,
  print,
  visit,
  type EnumTypeDefinitionNode,
  type FieldDefinitionNode,
  type ObjectTypeDefinitionNode,
  type TypeNode,
} from "graphql";

export type TypeDefinition = ObjectTypeDefinitionNode | EnumTypeDefinitionNode;

export const plainScalars = ["String", "ID", "Int", "Float", "Boolean", "Millis"];
const scalars = [...plainScalars, "JSON"];
const MAX_TOKENS = 5_000;

export const hasDirective = (node: TypeDefinition | FieldDefinitionNode, name: string): boolean =>
  node.directives?.some((directive) => directive.name.value === name) ?? false;

export const fieldsOf = (type: TypeDefinition): readonly FieldDefinitionNode[] =>
  type.kind === Kind.OBJECT_TYPE_DEFINITION ? (type.fields ?? []) : [];

const namedTypeOf = (type: TypeNode): string =>
  type.kind === Kind.NAMED_TYPE ? type.name.value : namedTypeOf(type.type);

const byName = (a: { name: { value: string } }, b: typeof a): number =>
  a.name.value < b.name.value ? -1 : 1;

/** Parses types into a form in which order, layout and descriptions make no difference. */
export function parseTypes(text: string): TypeDefinition[] {
  const { definitions } = visit(parse(text, { maxTokens: MAX_TOKENS, noLocation: true }), {
    StringValue: (_node, key) => (key === "description" ? null : undefined),
  });
  return definitions.map((type) => {
    if (type.kind === Kind.ENUM_TYPE_DEFINITION) return { ...type, values: type.values?.toSorted(byName) };
    if (type.kind === Kind.OBJECT_TYPE_DEFINITION) return { ...type, fields: type.fields?.toSorted(byName) };
    throw new Error("It may define only object types and enums.");
  });
}

/** The definition of each event type in an ingester's text, by name. Throws in words for its author. */
export function definitionsIn(text: string): Map<string, string> {
  const types = new Map<string, TypeDefinition>();
  for (const type of parseTypes(text)) {
    if (types.has(type.name.value)) throw new Error(`It defines ${type.name.value} twice.`);
    types.set(type.name.value, type);
  }
  const roots = [...types.values()].filter(
    (type) => hasDirective(type, "rootType") && fieldsOf(type).length > 0,
  );
  if (roots.length === 0) {
    throw new Error("Mark the event's type, as in: type Rollout @rootType { env: String }");
  }
  return new Map(
    roots.map((root) => {
      const used = new Set([root]);
      for (const type of used) for (const next of typesUsedBy(type, types)) used.add(next);
      return [root.name.value, [...used].map(print).join("\n\n")];
    }),
  );
}

function typesUsedBy(type: TypeDefinition, types: Map<string, TypeDefinition>): TypeDefinition[] {
  checkDirectives(type, "rootType");
  return fieldsOf(type).flatMap((field) => {
    const place = `${type.name.value}.${field.name.value}`;
    checkDirectives(field, "compositeId");
    if (field.arguments?.length) throw new Error(`${place} cannot take arguments.`);
    if (field.name.value.startsWith("_")) throw new Error(`${place} cannot start with an underscore.`);
    const name = namedTypeOf(field.type);
    if (scalars.includes(name)) return [];
    const used = types.get(name);
    if (!used) throw new Error(`${place} has the type ${name}. Define that, or use ${scalars.join(", ")}.`);
    return [used];
  });
}

function checkDirectives(
  { name, directives = [] }: TypeDefinition | FieldDefinitionNode,
  allowed: string,
): void {
  const other = directives.find((directive) => directive.name.value !== allowed);
  if (other) throw new Error(`@${other.name.value} on ${name.value} is not supported.`);
}

export const inputNameOf = (type: string): string => `Custom${type}Input`;

/** The input type that mirrors an object type. */
export function inputSource(type: TypeDefinition, types: ReadonlyMap<string, TypeDefinition>): string {
  const fields = fieldsOf(type).map(({ name, type: node }) => {
    const isObject = types.get(namedTypeOf(node))?.kind === Kind.OBJECT_TYPE_DEFINITION;
    return `${name.value}: ${isObject ? print(node).replace(/\w+/, inputNameOf) : print(node)}`;
  });
  return `input ${inputNameOf(type.name.value)} { ${fields.join(" ")} }`;
}
