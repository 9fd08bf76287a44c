import type { Server } from "node:http";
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
  startLiveUpdates(http: Server): { stop(): Promise<void> };
}

export function webFeature(hub: Hub, adminKey: string): WebFeature {
  const checkKey = keyChecker(hub.store.db, adminKey);
  const tokens = new WebTokens(hub, adminKey);
  return {
    authenticate: authenticator(checkKey, tokens),
    signInLink: (caller) => tokens.newLink(caller),
    routes: (app) => sessionRoutes(app, hub, tokens, checkKey),
    startLiveUpdates: (http) => startLiveUpdates(hub, http, tokens),
  };
}
