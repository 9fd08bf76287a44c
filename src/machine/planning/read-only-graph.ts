import { Kind, OperationTypeNode, parse } from "graphql";
import { graphClientOf, type GraphClient } from "../../client/graph-client.js";
import { SdmError } from "../../support/errors.js";

/** The client that rules get. Planning is also done for `plan` and `replay`, so it must change nothing. */
export function readOnlyGraph(client: GraphClient | undefined): GraphClient {
  return graphClientOf(async (query, variables) => {
    if (!client) throw new SdmError("config", "It queries the hub, but this plan is made without one.");
    const { definitions } = typeof query === "string" ? parse(query) : query;
    const writes = definitions.some(
      (part) => part.kind === Kind.OPERATION_DEFINITION && part.operation === OperationTypeNode.MUTATION,
    );
    if (writes) throw new SdmError("config", "A rule may only query the hub. Send mutations from a goal.");
    return client.query({ query: query as string, variables });
  });
}
