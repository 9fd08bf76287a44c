import type { FastifyInstance } from "fastify";
import { registrationRequest } from "../../protocol/registration.js";
import { SdmError } from "../../support/errors.js";
import { registerTypes } from "../custom-events/types.js";
import { Engine } from "../graphql/engine.js";
import { parseInput } from "../http/answers.js";
import { cameOverTls } from "../http/proxies.js";
import type { Hub } from "../hub.js";
import { checkWorkspace, requireMachine } from "../keys/access.js";
import { addSchedules } from "../listeners/schedules.js";
import { register } from "./register.js";
import { checkSubscription, checkSubscriptions } from "./subscriptions.js";

export const SOCKET_PATH = "/ws/";
const MAX_BODY_BYTES = 2 * 1024 * 1024;

export function registrationRoute(app: FastifyInstance, hub: Hub, engine: Engine): void {
  app.post("/registration", { bodyLimit: MAX_BODY_BYTES }, async (http) => {
    const { body, caller, headers } = http;
    const request = parseInput(registrationRequest, body, "The registration");
    for (const workspace of request.team_ids) checkWorkspace(hub, workspace);
    requireMachine(caller, request.name);
    await engine.refresh();
    const ticket = await hub.store.write(async (tx) => {
      // A machine may subscribe to the types that it brings. If it is refused, they are not kept.
      const extended = await registerTypes(tx, engine.builtIn, request);
      const checker = extended ? new Engine(extended) : engine;
      const subscriptions = checkSubscriptions(checker, request.events);
      if (request.goals && checkSubscription(checker, request.goals.subscription).type !== "SdmGoal") {
        throw new SdmError("invalid", "`goals.subscription` must be a subscription to SdmGoal.");
      }
      await addSchedules(tx, request.name, subscriptions);
      return register(tx, request, { subscriptions, keyId: caller.keyId });
    });
    if (request.ingesters?.length) await engine.refresh();
    const scheme = cameOverTls(hub, http) ? "wss" : "ws";
    // The answer goes only to the one who named this host, so trusting that harms nobody else.
    return { url: `${scheme}://${headers.host}${SOCKET_PATH}${ticket}` };
  });
}
