import { createHash, createHmac, timingSafeEqual } from "node:crypto";
import { SdmError, messageOf } from "../../support/errors.js";
import type { WebhookRequest } from "../forge.js";

const JSON_TYPE = "application/json";
const FORM_TYPE = "application/x-www-form-urlencoded";
const SHA256_HEX = /^[0-9a-f]{64}$/i;
const IDENTIFIER = /^[\x21-\x7e]{1,128}$/;

/** The value of the first of these headers that the request has. */
export function headerOf({ headers }: WebhookRequest, ...names: string[]): string | undefined {
  for (const name of names) {
    const value = headers[name];
    const first = Array.isArray(value) ? value[0] : value;
    if (first) return first;
  }
  return undefined;
}

/** Whether `signature`, in hex with or without `sha256=`, is the HMAC of `signed`. */
export function isSignatureOf(signed: Buffer | string, signature: string, secret: string): boolean {
  const hex = signature.startsWith("sha256=") ? signature.slice("sha256=".length) : signature;
  if (secret === "" || !SHA256_HEX.test(hex)) return false;
  return timingSafeEqual(Buffer.from(hex, "hex"), createHmac("sha256", secret).update(signed).digest());
}

export function missingSignature(header: string): SdmError {
  return new SdmError(
    "unauthenticated",
    `The webhook has no ${header} header. Set its Secret, on the forge, to the hub's webhook secret.`,
  );
}

export function wrongSignature(): SdmError {
  return new SdmError(
    "unauthenticated",
    "The webhook's signature does not match. Set its Secret, on the forge, to the hub's webhook secret.",
  );
}

function mediaTypeOf(request: WebhookRequest): string | undefined {
  return headerOf(request, "content-type")?.split(";", 1)[0]?.trim().toLowerCase();
}

/** The `payload` field of a form-encoded request. */
export function formPayloadOf(request: WebhookRequest): string | undefined {
  if (mediaTypeOf(request) !== FORM_TYPE) return undefined;
  return new URLSearchParams(request.body.toString()).get("payload") ?? undefined;
}

export function payloadOf(request: WebhookRequest): unknown {
  const mediaType = mediaTypeOf(request);
  const text = mediaType === JSON_TYPE ? request.body.toString() : formPayloadOf(request);
  if (text === undefined) {
    const problem =
      mediaType === FORM_TYPE
        ? "The form has no payload field"
        : `Cannot read a webhook of type ${mediaType?.slice(0, 80) ?? "(none)"}`;
    throw new SdmError("invalid", `${problem}. Set the webhook's Content type to ${JSON_TYPE}.`);
  }
  try {
    return JSON.parse(text.startsWith("\uFEFF") ? text.slice(1) : text);
  } catch (cause) {
    throw new SdmError("invalid", `The webhook's body is not JSON: ${messageOf(cause)}`, { cause });
  }
}

export function eventTypeOf(value: string | undefined, header: string): string {
  if (value !== undefined && IDENTIFIER.test(value)) return value;
  throw new SdmError("invalid", `The webhook needs an ${header} header that names its event, such as push.`);
}

export function deliveryIdOf(value: string | undefined, type: string, body: Buffer): string {
  if (value !== undefined && IDENTIFIER.test(value)) return value;
  // The type counts too: a ref's `create` and `delete` can have the same body.
  return createHash("sha256")
    .update(`${type}\n${value ?? ""}\n`)
    .update(body)
    .digest("hex");
}
