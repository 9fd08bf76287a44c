import type { Webhook, WebhookRequest } from "../forge.js";
import {
  deliveryIdOf,
  eventTypeOf,
  headerOf,
  isSignatureOf,
  missingSignature,
  payloadOf,
  wrongSignature,
} from "../webhooks/delivery.js";
import { type Dialect, eventsOf } from "../webhooks/events.js";
import { appEventsOf } from "./app-events.js";

const dialect: Dialect = { listsNewestFirst: false, actions: new Map(), ciName: "github-actions" };

export function readGitHubWebhook(request: WebhookRequest, secret: string): Webhook {
  const signature = headerOf(request, "x-hub-signature-256");
  if (signature === undefined) throw missingSignature("X-Hub-Signature-256");
  if (!isSignatureOf(request.body, signature, secret)) throw wrongSignature();

  const type = eventTypeOf(headerOf(request, "x-github-event"), "X-GitHub-Event");
  const payload = payloadOf(request);
  return {
    deliveryId: deliveryIdOf(headerOf(request, "x-github-delivery"), type, request.body),
    type,
    events: appEventsOf(type, payload) ?? eventsOf(type, payload, dialect),
  };
}
