import type { FastifyRequest } from "fastify";
import { isIP } from "node:net";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";

/** Reads `SDM_TRUSTED_PROXIES`: those whose `X-Forwarded-For` and `X-Forwarded-Proto` are believed. */
export function parseTrustedProxies(text = ""): string[] {
  const ranges = text.split(/[\s,]+/).filter(Boolean);
  const wrong = ranges.find((range) => {
    const [, address = "", bits = "1"] = /^([^/]+)(?:\/([1-9]\d*))?$/.exec(range) ?? [];
    return !isIP(address) || Number(bits) > (isIP(address) === 4 ? 32 : 128);
  });
  if (wrong === undefined) return ranges;
  throw new SdmError(
    "config",
    `SDM_TRUSTED_PROXIES lists addresses or ranges, such as 127.0.0.1,10.0.0.0/8. "${wrong}" is neither.`,
  );
}

/** Whether a proxy took the request over TLS. The public URL shows that too, so no proxy need be trusted for it. */
export const cameOverTls = (hub: Pick<Hub, "publicUrl">, { protocol, headers }: FastifyRequest): boolean =>
  protocol === "https" || hub.publicUrl === `https://${headers.host}`;
