import { errorAnswer, registrationAnswer, type RegistrationRequest } from "../protocol/registration.js";
import { SdmError } from "../support/errors.js";
import { fetchWithin } from "../support/time-limit.js";
import { codeOfStatus, hubRoute, unreachable } from "./hub-http.js";

const TIMEOUT_MS = 10_000;
const finalStatuses = [400, 401, 403, 413];

/** Returns the address of the socket. Only an `unavailable` error is worth another try. */
export async function register(
  { hubUrl, apiKey }: { hubUrl: string; apiKey: string },
  request: RegistrationRequest,
  signal: AbortSignal,
): Promise<string> {
  const { url, headers } = hubRoute(hubUrl, "registration", apiKey);
  const response = await fetchWithin(TIMEOUT_MS, url, {
    method: "POST",
    headers: { ...headers, "content-type": "application/json" },
    body: JSON.stringify(request),
    signal,
  }).catch((error: unknown) => {
    throw unreachable(hubUrl, error);
  });
  const body: unknown = await response.json().catch(() => undefined);

  const accepted = registrationAnswer.safeParse(body);
  if (response.ok && accepted.success) return accepted.data.url;

  const reason = errorAnswer.safeParse(body).data?.message ?? `It answered HTTP ${response.status}.`;
  const code = finalStatuses.includes(response.status) ? codeOfStatus(response.status) : "unavailable";
  throw new SdmError(code, `The hub at ${hubUrl} did not register ${request.name}. ${reason}`);
}
