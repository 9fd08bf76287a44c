import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import {
  buildSchema,
  getNamedType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  isLeafType,
  isObjectType,
  isRequiredArgument,
} from "graphql";
import { unsupported } from "../model/members.js";
import { pathsIn } from "../paths/evaluate.js";
import type { Step } from "../paths/parse.js";

type Field = GraphQLField<unknown, unknown>;

/** The schema that the package ships. */
export function hubSchema(): GraphQLSchema {
  const manifest = createRequire(import.meta.url).resolve("open-sdm/package.json");
  const dir = new URL("graphql/schema/", pathToFileURL(manifest));
  const parts = readdirSync(dir).map((name) => readFileSync(new URL(name, dir), "utf8"));
  return buildSchema(parts.join("\n"), { assumeValid: true });
}

/** As in Rug, an event has its own values and those of the nodes that the path expression names. */
export function subscriptionFor(steps: Step[], schema: GraphQLSchema): string {
  const [first] = steps;
  const events = schema.getSubscriptionType()?.getFields() ?? {};
  const root = events[first?.type ?? ""];
  if (!first || !root) {
    throw unsupported(
      `The event ${first?.type ?? first?.name ?? "*"}()`,
      `The hub has ${Object.keys(events).join(", ")}.`,
    );
  }
  return `subscription { ${selection(root, steps)} }`;
}

function selection(field: Field, [step, ...rest]: Step[]): string {
  const type = getNamedType(field.type) as GraphQLObjectType;
  const fields = Object.values(type.getFields()).filter(({ args }) => !args.some(isRequiredArgument));
  const values = fields.filter((each) => isLeafType(getNamedType(each.type))).map(({ name }) => name);
  const edges = fields.filter((each) => isObjectType(getNamedType(each.type)));
  const related = [rest, ...(step ? pathsIn(step) : [])].flatMap((path) => {
    const [next] = path;
    if (!next) return [];
    const name = next.edge ?? next.name;
    const found = edges.filter((edge) =>
      name ? edge.name === name : getNamedType(edge.type).name === next.type,
    );
    if (found.length === 0 || next.deep) {
      const known = edges.map((edge) => `${edge.name}::${getNamedType(edge.type).name}()`);
      throw unsupported(
        `The step ${next.deep ? "//" : ""}${name ?? next.type ?? "*"} from ${type.name}()`,
        `It has ${known.join(", ")}.`,
      );
    }
    return found.map((edge) => selection(edge, path));
  });
  return `${field.name} { ${["__typename", ...values, ...related].join(" ")} }`;
}
