export const errorCodes = [
  "usage",
  "config",
  "invalid",
  "unauthenticated",
  "forbidden",
  "not-found",
  "conflict",
  "too-large",
  "rate-limited",
  "unavailable",
  "disk-full",
  "timeout",
  "canceled",
  "failed",
] as const;

/**
 * What went wrong, for code to branch on.
 * `usage` and `config` are the caller's to mend, and end a command with exit code 2.
 */
export type ErrorCode = (typeof errorCodes)[number];

/** An expected failure. Its message names the cause and the fix, and is shown without a stack trace. */
export class SdmError extends Error {
  override readonly name: string = "SdmError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A service, or the hub on its behalf, asks the caller to slow down. */
export class RateLimitError extends SdmError {
  constructor(
    message: string,
    readonly retryAfterMs: number,
  ) {
    super("rate-limited", message);
  }
}

function fieldOf(error: unknown, field: string): unknown {
  return typeof error === "object" && error !== null ? (error as Record<string, unknown>)[field] : undefined;
}

/** The code of an `SdmError` or of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = fieldOf(error, "code");
  return typeof code === "string" ? code : undefined;
}

/** The message of anything that can be thrown. */
export function messageOf(error: unknown): string {
  const message = fieldOf(error, "message");
  return typeof message === "string" && message !== "" ? message : (codeOf(error) ?? String(error));
}
