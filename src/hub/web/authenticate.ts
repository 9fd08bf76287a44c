import type { IncomingMessage } from "node:http";
import { CSRF_HEADER } from "../../protocol/web.js";
import { SdmError } from "../../support/errors.js";
import type { Caller } from "../keys/access.js";
import type { CheckKey } from "../keys/keys.js";
import { hashOf } from "../keys/tokens.js";
import { csrfTokenOf, sessionTokenIn } from "./cookie.js";
import type { WebTokens } from "./tokens.js";

export type Authenticate = (request: Pick<IncomingMessage, "method" | "headers">) => Promise<Caller>;

/** Takes a key, or else a browser's session. */
export function authenticator(checkKey: CheckKey, tokens: WebTokens): Authenticate {
  return async ({ method, headers }) => {
    const isKeyed = /^bearer /i.test(headers.authorization ?? "");
    const session = isKeyed ? undefined : sessionTokenIn(headers);
    if (!session) return checkKey(headers.authorization);
    const caller = await tokens.callerOf("session", session);
    if (!caller) throw new SdmError("unauthenticated", "Your session has ended. Sign in again.");
    if (method === "GET" || method === "HEAD" || provesOrigin(session, headers[CSRF_HEADER])) return caller;
    throw new SdmError("forbidden", "This request did not come from the hub's own page. Reload the page.");
  };
}

export const provesOrigin = (session: string, given: unknown): boolean =>
  hashOf(String(given)) === hashOf(csrfTokenOf(session));
