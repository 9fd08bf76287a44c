import type { Webhook, WebhookRequest } from "../forge.js";
import {
  deliveryIdOf,
  eventTypeOf,
  formPayloadOf,
  headerOf,
  isSignatureOf,
  missingSignature,
  payloadOf,
  wrongSignature,
} from "../webhooks/delivery.js";
import { type Dialect, eventsOf } from "../webhooks/events.js";

const dialect: Dialect = {
  listsNewestFirst: true,
  ciName: "gitea-actions",
  actions: new Map([
    ["synchronized", "synchronize"],
    ["label_updated", "labeled"],
    ["label_cleared", "unlabeled"],
  ]),
};

/** Gitea puts these in `X-Gitea-Event-Type`, and the event they belong to in `X-Gitea-Event`. */
const VARIANT =
  /^(?:(issue)_(?:assign|label|milestone)|pull_request_(?:assign|label|milestone|sync|review_request))$/;

function eventOfVariant(type: string): string {
  const match = VARIANT.exec(type);
  if (!match) return type;
  return match[1] ? "issues" : "pull_request";
}

function isSigned(request: WebhookRequest, signature: string, secret: string): boolean {
  if (isSignatureOf(request.body, signature, secret)) return true;
  // Of a form, Gitea signs only the JSON inside. That field is also all that we read.
  const payload = formPayloadOf(request);
  return payload !== undefined && isSignatureOf(payload, signature, secret);
}

export function readGiteaWebhook(request: WebhookRequest, secret: string): Webhook {
  const signature = headerOf(request, "x-gitea-signature", "x-hub-signature-256");
  if (signature === undefined) throw missingSignature("X-Gitea-Signature");
  if (!isSigned(request, signature, secret)) throw wrongSignature();

  const type = eventTypeOf(headerOf(request, "x-gitea-event", "x-github-event"), "X-Gitea-Event");
  return {
    deliveryId: deliveryIdOf(headerOf(request, "x-gitea-delivery", "x-github-delivery"), type, request.body),
    type,
    events: eventsOf(eventOfVariant(type), payloadOf(request), dialect),
  };
}
