import type * as z from "zod";
import { toDotPath } from "zod/v4/core";
import { codeOf, messageOf, SdmError, type ErrorCode } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { logFailure } from "../worker.js";

// Never 500: Atomist's client gives up for good on that, and retries after 503.
const statuses: Record<ErrorCode, number> = {
  usage: 400,
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  "not-found": 404,
  conflict: 409,
  "too-large": 413,
  "rate-limited": 429,
  config: 503,
  unavailable: 503,
  "disk-full": 503,
  timeout: 503,
  canceled: 503,
  failed: 503,
};

export interface ErrorAnswer {
  status: number;
  code: ErrorCode;
  message: string;
}

/** What a caller is told of an error. One that we did not expect goes to the log instead. */
export function answerFor(hub: Hub, error: unknown): ErrorAnswer {
  if (error instanceof SdmError) {
    return { status: statuses[error.code], code: error.code, message: error.message };
  }
  const status = (error as { statusCode?: number } | undefined)?.statusCode ?? 500;
  if (codeOf(error) === "FST_ERR_CTP_INVALID_MEDIA_TYPE") {
    return {
      status,
      code: "invalid",
      message: "Send the body as JSON, with Content-Type: application/json.",
    };
  }
  if (status < 500)
    return { status, code: status === 413 ? "too-large" : "invalid", message: messageOf(error) };
  logFailure(hub.logger, "answer a request", error);
  return { status: 503, code: "failed", message: "The hub failed to do this. Its log has the cause." };
}

export function parseInput<T>(schema: z.ZodType<T>, input: unknown, subject: string): T {
  const parsed = schema.safeParse(input);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${toDotPath(path)}: ${message}` : message));
  throw new SdmError("invalid", `${subject} is not valid. ${problems.join("; ")}.`);
}
