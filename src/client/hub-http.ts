import { errorAnswer } from "../protocol/registration.js";
import { SdmError, messageOf, type ErrorCode } from "../support/errors.js";

/** The address and headers of one of a hub's routes. The hub may stand under a path of a proxy. */
export function hubRoute(
  hubUrl: string,
  path: string,
  apiKey: string,
): { url: string; headers: Record<string, string> } {
  if (!/^https?:\/\//i.test(hubUrl) || !URL.canParse(hubUrl)) {
    throw new SdmError("usage", `"${hubUrl}" is not a hub's address. Write it like http://127.0.0.1:2866.`);
  }
  // Left to fetch, this error would quote the key.
  if (!/^[\x20-\x7e]+$/.test(apiKey.trim())) {
    throw new SdmError("unauthenticated", "The API key is empty, or holds a character that no key has.");
  }
  return {
    url: `${hubUrl.replace(/\/+$/, "")}/${path}`,
    headers: { authorization: `Bearer ${apiKey.trim()}` },
  };
}

export function unreachable(hubUrl: string, error: unknown): SdmError {
  const reason = messageOf((error as Error | undefined)?.cause ?? error);
  return new SdmError(
    "unavailable",
    `Cannot reach the hub at ${hubUrl} (${reason}). Check that it runs there.`,
    {
      cause: error,
    },
  );
}

const codesByStatus: Record<number, ErrorCode> = {
  401: "unauthenticated",
  403: "forbidden",
  404: "not-found",
  409: "conflict",
  413: "too-large",
  429: "rate-limited",
};

export const codeOfStatus = (status: number): ErrorCode =>
  codesByStatus[status] ?? (status >= 500 ? "unavailable" : "invalid");

/** `body` is the JSON of an answer that is no success. A proxy's page has none, and says only its status. */
export function refusalOf(hubUrl: string, status: number, body: unknown, lasting?: ErrorCode): SdmError {
  const { code, message = `${hubUrl}, or a proxy before it, answered HTTP ${status}.` } =
    errorAnswer.safeParse(body).data ?? {};
  // The hub answers 503 also for some faults that waiting would not mend.
  return new SdmError(lasting && code === lasting ? lasting : codeOfStatus(status), message);
}
