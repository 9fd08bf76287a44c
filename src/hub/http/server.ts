import fastify, { type FastifyInstance } from "fastify";
import type { AddressInfo } from "node:net";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import { jsonExcess } from "../../protocol/json-limits.js";
import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";
import { serveAppFiles } from "../web/app-files.js";
import type { Authenticate } from "../web/authenticate.js";
import { answerFor } from "./answers.js";
import { parseTrustedProxies } from "./proxies.js";

declare module "fastify" {
  interface FastifyRequest {
    caller: Caller;
  }
  interface FastifyContextConfig {
    /** The route needs no key. */
    open?: boolean;
  }
}

const unusedCompiler = (): never => {
  throw new Error("Routes parse their input with zod, not with JSON schemas.");
};

/** A server on which every route needs a key or a session unless it says otherwise. That is checked before the body is read. */
export function createServer(hub: Hub, authenticate: Authenticate, trustedProxies?: string): FastifyInstance {
  const proxies = parseTrustedProxies(trustedProxies);
  const app = fastify({
    trustProxy: proxies.length > 0 && proxies,
    forceCloseConnections: true,
    requestTimeout: 120_000,
    // Saves loading Ajv at start.
    schemaController: {
      compilersFactory: { buildValidator: unusedCompiler, buildSerializer: unusedCompiler },
    },
  });
  app.decorateRequest("caller");
  serveAppFiles(app);
  app.addHook("onRequest", (request, _reply, done) => {
    // Whoever mistypes a webhook's address has no key, and needs to hear that it is the address.
    if (request.routeOptions.config.open || (request.is404 && /hook/i.test(request.url))) return done();
    authenticate(request).then((caller) => {
      request.caller = caller;
      done();
    }, done);
  });
  limitBodies(app);
  // Unlike `/health` it asks nothing of the store, whose outage no restart of the hub would mend.
  app.get("/health/live", { config: { open: true } }, () => ({ status: "ok" }));
  const webhookPaths = [...hub.forges.values()].map(({ kind }) => `/webhooks/${kind}`).join(" and ");
  app.setNotFoundHandler(({ method }) => {
    throw new SdmError(
      "not-found",
      `The hub has no such route for ${method}. Webhooks go to ${webhookPaths}.`,
    );
  });
  app.setErrorHandler((error, _request, reply) => {
    const { status, ...answer } = answerFor(hub, error);
    return reply.code(status).send(answer);
  });
  return app;
}

function limitBodies(app: FastifyInstance): void {
  app.addHook("onRequest", ({ headers }, _reply, done) => {
    if (/^(identity)?$/i.test(headers["content-encoding"] ?? "")) return done();
    done(new SdmError("invalid", "The hub takes no compressed body. Send it without Content-Encoding."));
  });
  app.addHook("preValidation", ({ body }, _reply, done) => {
    const excess = Buffer.isBuffer(body) ? undefined : jsonExcess(body);
    done(excess ? new SdmError("too-large", `The request's body ${excess}.`) : undefined);
  });
}

/** Returns the URL at which a client on this host reaches the server. */
export async function listen(app: FastifyInstance, host: string, port: number): Promise<string> {
  try {
    await app.listen({ host, port });
  } catch (error) {
    const message =
      codeOf(error) === "EADDRINUSE"
        ? `Port ${port} on ${host} is already in use. Stop what has it, or pick another with --port.`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(error)}. Check --host and --port.`;
    throw new SdmError("config", message, { cause: error });
  }
  const bound = app.server.address() as AddressInfo;
  const address = ["0.0.0.0", "::"].includes(bound.address) ? "127.0.0.1" : bound.address;
  return `http://${address.includes(":") ? `[${address}]` : address}:${bound.port}`;
}
