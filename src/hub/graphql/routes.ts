import type { FastifyInstance, FastifyRequest } from "fastify";
import { OperationTypeNode, type GraphQLError } from "graphql";
import * as z from "zod";
import { RateLimitError, SdmError } from "../../support/errors.js";
import { answerFor, parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { checkWorkspace } from "../keys/access.js";
import type { Engine } from "./engine.js";

const MAX_BODY_BYTES = 4 * 1024 * 1024;

const requestBody = z.object({
  query: z.string(),
  operationName: z.string().nullish(),
  variables: z.record(z.string(), z.unknown()).nullish(),
});

export function graphqlRoutes(app: FastifyInstance, hub: Hub, engine: Engine): void {
  const describe = (error: GraphQLError): object => {
    // Without a path it is about the variables, not from a resolver.
    const cause = error.path ? error.originalError : new SdmError("invalid", error.message);
    const { code, message } = answerFor(hub, cause);
    const retryAfterMs = cause instanceof RateLimitError ? cause.retryAfterMs : undefined;
    return { message, path: error.path, extensions: { code, retryAfterMs } };
  };

  const handler = async (request: FastifyRequest<{ Params: { workspace?: string } }>): Promise<object> => {
    checkWorkspace(hub, request.params.workspace ?? hub.workspace);
    const { query, operationName, variables } = parseInput(requestBody, request.body, "The request's body");
    const operation = await engine.prepareLatest(query, operationName);
    if (operation.definition.operation === OperationTypeNode.SUBSCRIPTION) {
      throw new SdmError(
        "invalid",
        "A subscription is not run here: a machine sends it to POST /registration.",
      );
    }
    const { caller } = request;
    const { data, errors } = await engine.run(operation, { hub, caller, variables, loaders: new Map() });
    return { data, errors: errors?.slice(0, 10).map(describe) };
  };

  for (const url of ["/graphql", "/graphql/team/:workspace"]) {
    app.route({
      method: "POST",
      url,
      bodyLimit: MAX_BODY_BYTES,
      handler,
      errorHandler(error, _request, reply) {
        const { status, code, message } = answerFor(hub, error);
        void reply.code(status).send({ errors: [{ message, extensions: { code } }] });
      },
    });
  }
}
