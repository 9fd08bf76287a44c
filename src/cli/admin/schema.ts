import { buildClientSchema, getIntrospectionQuery, printSchema, type IntrospectionQuery } from "graphql";
import { executableSchema } from "../../hub/graphql/schema.js";
import { print } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export async function showSchema(options: HubOptions): Promise<void> {
  if (options.hub === undefined && options.data === undefined)
    return print(printSchema(executableSchema([])));
  const answer = await findHub(options).graph.query<IntrospectionQuery>({ query: getIntrospectionQuery() });
  print(printSchema(buildClientSchema(answer)));
}
