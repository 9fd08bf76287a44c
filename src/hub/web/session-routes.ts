import type { FastifyInstance } from "fastify";
import { LRUCache } from "lru-cache";
import * as z from "zod";
import { SESSION_PATH, type WebSession } from "../../protocol/web.js";
import { codeOf, SdmError } from "../../support/errors.js";
import { parseInput } from "../http/answers.js";
import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";
import type { CheckKey } from "../keys/keys.js";
import { csrfTokenOf, sessionCookie, sessionTokenIn } from "./cookie.js";
import { LIFETIME_MS, type WebTokens } from "./tokens.js";

const MAX_WRONG_KEYS = 10;
const WRONG_KEYS_MS = 60_000;

const signInBody = z.union(
  [z.strictObject({ key: z.string().trim() }), z.strictObject({ link: z.string() })],
  {
    error: "Send either a key or a link",
  },
);

export function sessionRoutes(app: FastifyInstance, hub: Hub, tokens: WebTokens, checkKey: CheckKey): void {
  const describe = async (token: string | undefined): Promise<{ session: WebSession | null }> => {
    const caller = token && (await tokens.callerOf("session", token));
    if (!caller) return { session: null };
    const { name, role } = caller;
    return { session: { name, role, workspace: hub.workspace, csrfToken: csrfTokenOf(token) } };
  };
  const checkTypedKey = limited(checkKey);

  app.get(SESSION_PATH, { config: { open: true } }, ({ headers }, reply) => {
    reply.header("cache-control", "no-store");
    return describe(sessionTokenIn(headers));
  });

  // Another site cannot sign a browser in as someone else, since JSON takes a preflight, which gets no answer.
  app.post(SESSION_PATH, { config: { open: true }, bodyLimit: 4096 }, async (request, reply) => {
    const { body, headers, ip } = request;
    const given = parseInput(signInBody, body, "The request's body");
    const token =
      "link" in given
        ? await tokens.redeemLink(given.link)
        : await tokens.signIn(await checkTypedKey(given.key, ip));
    const earlier = sessionTokenIn(headers);
    if (earlier) await tokens.signOut(earlier);
    reply.header("set-cookie", sessionCookie(hub, request, token, LIFETIME_MS.session));
    return describe(token);
  });

  app.delete(SESSION_PATH, async (request, reply) => {
    const token = sessionTokenIn(request.headers);
    if (token) await tokens.signOut(token);
    reply.header("set-cookie", sessionCookie(hub, request, "", 0));
    return { session: null };
  });

  // Takes only a key, or a session could renew itself for ever.
  app.post(`${SESSION_PATH}/links`, async ({ headers }) => ({
    url: await tokens.newLink(await checkKey(headers.authorization)),
  }));
}

/** Links are not counted: nobody can guess one, and so whoever shares an address with a guesser still gets in. */
function limited(checkKey: CheckKey): (key: string, address: string) => Promise<Caller> {
  const tries = new LRUCache<string, { count: number }>({ max: 1_000, ttl: WRONG_KEYS_MS });
  return async (key, address) => {
    const tried = tries.get(address) ?? { count: 0 };
    if (!tries.has(address)) tries.set(address, tried);
    if (tried.count >= MAX_WRONG_KEYS) {
      throw new SdmError(
        "rate-limited",
        "Too many wrong keys. Wait a minute, or use a link from: sdm sign-in",
      );
    }
    // Counted first, so that tries made at once count too.
    tried.count++;
    try {
      const caller = await checkKey(`Bearer ${key}`);
      tried.count--;
      return caller;
    } catch (error) {
      if (codeOf(error) !== "unauthenticated") throw error;
      throw new SdmError("unauthenticated", "This hub does not know that key, or it was revoked.");
    }
  };
}
