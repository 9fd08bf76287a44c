import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Forge, Webhook, WebhookRequest } from "../../forge/forge.js";
import { codeOf, messageOf, SdmError } from "../../support/errors.js";
import type { Connections } from "../forges/connections.js";
import type { Hub } from "../hub.js";
import type { Intake } from "./intake.js";
import { UnsignedBodies } from "./unsigned-bodies.js";

export function webhookRoutes(
  app: FastifyInstance,
  hub: Hub,
  intake: Intake,
  connections: Connections,
  refresh: () => Promise<void>,
): void {
  const said = new Set<string>();
  const sayOnce = (message: string): void => {
    if (!said.has(message)) hub.logger.warn(message);
    said.add(message);
  };

  void app.register(async (scope) => {
    // The signature is over the bytes as they came, whatever their type.
    scope.removeAllContentTypeParsers();
    const bodies = new UnsignedBodies();
    scope.addContentTypeParser("*", ({ raw }: FastifyRequest) => bodies.read(raw));

    scope.addHook("onResponse", (_request, reply, done) => {
      hub.meters.webhookAnswered(reply.statusCode, reply.elapsedTime);
      done();
    });

    const options = { config: { open: true } };
    scope.post<{ Body?: Buffer; Params: { id: string } }>(
      "/webhooks/:id",
      options,
      async (request, reply) => {
        const { id: connectionId } = request.params;
        // Another hub may have stored it a moment ago.
        if (!connections.get(connectionId)) await refresh();
        const connection = connections.get(connectionId);
        if (!connection) return reply.callNotFound();
        const { forge } = connection;
        const [secret, ...others] = connections.webhookSecrets(connection);
        if (!secret) {
          const message = `The hub takes no webhooks from ${connectionId} until "sdm connect" has been run or SDM_WEBHOOK_SECRET is set.`;
          sayOnce(message);
          throw new SdmError("unauthenticated", message);
        }
        const body = request.body ?? Buffer.alloc(0);
        const { deliveryId, type, events } = readSigned(
          forge,
          { headers: request.headers, body },
          secret,
          others,
        );
        try {
          await intake.save({ connectionId, deliveryId, type, events, body });
        } catch (error) {
          sayOnce(`Webhooks are being refused. ${messageOf(error)}`);
          throw error;
        }
        if (!forge.api) {
          sayOnce(
            `Webhooks from ${connectionId} are taken, but it is not polled and gets no commit statuses: ` +
              `run "sdm connect", or set ${forge.settingsHint}.`,
          );
        }
        return reply.code(202).send();
      },
    );
  });
}

function readSigned(
  forge: Forge,
  request: WebhookRequest,
  secret: string,
  [next, ...rest]: string[],
): Webhook {
  try {
    return forge.readWebhook(request, secret);
  } catch (error) {
    if (next === undefined || codeOf(error) !== "unauthenticated") throw error;
    return readSigned(forge, request, next, rest);
  }
}
