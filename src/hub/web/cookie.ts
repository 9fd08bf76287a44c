import type { FastifyRequest } from "fastify";
import type { IncomingHttpHeaders } from "node:http";
import { cameOverTls } from "../http/proxies.js";
import type { Hub } from "../hub.js";
import { hashOf } from "../keys/tokens.js";

/** Browsers share cookies between a host's ports, where each hub needs its own. */
const nameFor = ({ host = "" }: IncomingHttpHeaders): string =>
  `sdm_session${/:(\d+)$/.exec(host)?.[1] ?? ""}`;

/** Only this very host can set a cookie with this prefix, so a preview on a sibling domain cannot plant one. */
const TLS_PREFIX = "__Host-";

export function sessionTokenIn(headers: IncomingHttpHeaders): string | undefined {
  const cookies = (headers.cookie ?? "").split(";").map((cookie) => cookie.trim().split("="));
  const valueOf = (name: string): string | undefined => cookies.find(([other]) => other === name)?.[1];
  const guarded = valueOf(TLS_PREFIX + nameFor(headers));
  // A page sends its origin with every query and socket, so a planted cookie gets it neither.
  return headers.origin?.startsWith("https:") ? guarded : (guarded ?? valueOf(nameFor(headers)));
}

/** The value of `Set-Cookie`. */
export function sessionCookie(hub: Hub, request: FastifyRequest, token: string, lifetimeMs: number): string {
  const { headers } = request;
  const isTls = headers.origin?.startsWith("https:") ?? cameOverTls(hub, request);
  const cookie = `${nameFor(headers)}=${token}; Path=/; Max-Age=${lifetimeMs / 1000}; HttpOnly; SameSite=Lax`;
  return isTls ? `${TLS_PREFIX}${cookie}; Secure` : cookie;
}

/** A page of another origin can have the cookie sent, but can read neither it nor this. */
export const csrfTokenOf = (sessionToken: string): string => hashOf(`csrf:${sessionToken}`);
