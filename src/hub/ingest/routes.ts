import type { FastifyInstance } from "fastify";
import { messageOf, SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import type { Intake } from "./intake.js";

/** GitHub sends nothing larger. */
const MAX_BODY_BYTES = 25 * 1024 * 1024;

export function webhookRoutes(
  app: FastifyInstance,
  hub: Hub,
  intake: Intake,
  secret: string | undefined,
): void {
  const said = new Set<string>();
  const sayOnce = (message: string): void => {
    if (!said.has(message)) hub.logger.warn(message);
    said.add(message);
  };

  void app.register(async (scope) => {
    // The signature is over the bytes as they came, whatever their type.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));

    for (const [connectionId, forge] of hub.forges) {
      const options = { config: { open: true }, bodyLimit: MAX_BODY_BYTES };
      scope.post<{ Body?: Buffer }>(`/webhooks/${forge.kind}`, options, async (request, reply) => {
        if (!secret) {
          const message =
            "The hub takes no webhooks until SDM_WEBHOOK_SECRET is set to the webhook's secret.";
          sayOnce(message);
          throw new SdmError("unauthenticated", message);
        }
        const body = request.body ?? Buffer.alloc(0);
        const webhook = forge.readWebhook({ headers: request.headers, body }, secret);
        try {
          await intake.save({ ...webhook, connectionId, body });
        } catch (error) {
          sayOnce(`Webhooks are being refused. ${messageOf(error)}`);
          throw error;
        }
        if (!forge.api) {
          sayOnce(
            `Webhooks from ${forge.kind} are taken, but it is not polled and gets no commit statuses: ` +
              `set ${forge.settingsHint}.`,
          );
        }
        return reply.code(202).send();
      });
    }
  });
}
