import type { FastifyInstance } from "fastify";
import type { Feature } from "../feature.js";
import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";
import { keyChecker } from "../keys/keys.js";
import { authenticator, type Authenticate } from "./authenticate.js";
import { startLiveUpdates } from "./live.js";
import { sessionRoutes } from "./session-routes.js";
import { WebTokens } from "./tokens.js";

export interface WebFeature extends Feature {
  authenticate: Authenticate;
  signInLink(caller: Caller): Promise<string>;
}

export function webFeature(hub: Hub, adminKey: string): WebFeature {
  const checkKey = keyChecker(hub.store.db, adminKey);
  const tokens = new WebTokens(hub, adminKey);
  let server: FastifyInstance["server"];
  return {
    authenticate: authenticator(checkKey, tokens),
    signInLink: (caller) => tokens.newLink(caller),
    routes(app) {
      server = app.server;
      sessionRoutes(app, hub, tokens, checkKey);
    },
    start: () => startLiveUpdates(hub, server, tokens),
  };
}
