import type { FastifyInstance } from "fastify";
import { registrationRequest } from "../../protocol/registration.js";
import { SdmError } from "../../support/errors.js";
import type { Engine } from "../graphql/engine.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import { checkWorkspace, requireMachine } from "../keys/access.js";
import { register } from "./register.js";
import { checkSubscription, checkSubscriptions } from "./subscriptions.js";

export const SOCKET_PATH = "/ws/";
const MAX_BODY_BYTES = 2 * 1024 * 1024;

export function registrationRoute(app: FastifyInstance, hub: Hub, engine: Engine): void {
  app.post("/registration", { bodyLimit: MAX_BODY_BYTES }, async ({ body, caller, headers }) => {
    const request = parseInput(registrationRequest, body, "The registration");
    for (const workspace of request.team_ids) checkWorkspace(hub, workspace);
    requireMachine(caller, request.name);
    const subscriptions = checkSubscriptions(engine, request.events);
    if (request.goals && checkSubscription(engine, request.goals.subscription).type !== "SdmGoal") {
      throw new SdmError("invalid", "`goals.subscription` must be a subscription to SdmGoal.");
    }
    const ticket = await hub.store.write((tx) =>
      register(tx, request, { subscriptions, keyId: caller.keyId }),
    );
    // The answer goes only to the one who sent these headers, so trusting them harms nobody else.
    const scheme = headers["x-forwarded-proto"] === "https" ? "wss" : "ws";
    return { url: `${scheme}://${headers.host}${SOCKET_PATH}${ticket}` };
  });
}
