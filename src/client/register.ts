import { json } from "node:stream/consumers";
import { errorAnswer, registrationAnswer, type RegistrationRequest } from "../protocol/registration.js";
import { SdmError } from "../support/errors.js";
import { codeOfStatus, unreachable } from "./hub-http.js";
import { requestHub } from "./hub-request.js";

const TIMEOUT_MS = 10_000;
const finalStatuses = [400, 401, 403, 413];

/** Returns the address of the socket. Only an `unavailable` error is worth another try. */
export async function register(
  { hubUrl, apiKey }: { hubUrl: string; apiKey: string },
  request: RegistrationRequest,
  signal: AbortSignal,
): Promise<string> {
  const call = { method: "POST", body: request, idleMs: TIMEOUT_MS, signal };
  const answer = await requestHub({ hubUrl, key: apiKey }, "registration", call).catch((error: unknown) => {
    throw error instanceof SdmError ? error : unreachable(hubUrl, error);
  });
  const status = answer.statusCode;
  const body = await json(answer).catch(() => undefined);

  const accepted = registrationAnswer.safeParse(body);
  if (status < 300 && accepted.success) return accepted.data.url;

  const reason = errorAnswer.safeParse(body).data?.message ?? `It answered HTTP ${status}.`;
  const code = finalStatuses.includes(status) ? codeOfStatus(status) : "unavailable";
  throw new SdmError(code, `The hub at ${hubUrl} did not register ${request.name}. ${reason}`);
}
