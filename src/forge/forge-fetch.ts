import { type ErrorCode, RateLimitError, SdmError, messageOf } from "../support/errors.js";
import { within } from "../support/time-limit.js";

export interface ApiAccess {
  /** The forge's name, for messages. */
  title: string;
  apiUrl: string;
  token: string;
  /** Where the token came from, for messages. */
  tokenSetting: string;
  /** For a whole call, with its redirects and its answer. */
  timeoutMs?: number;
}

/** The forge answered, and said no. */
class Refusal extends SdmError {
  constructor(
    code: ErrorCode,
    message: string,
    readonly status: number,
  ) {
    super(code, message);
  }
}

export const statusOf = (error: unknown): number | undefined =>
  error instanceof Refusal ? error.status : undefined;

const DEFAULT_TIMEOUT_MS = 30_000;
const MAX_REDIRECTS = 3;
const MAX_DETAIL_LENGTH = 300;
const DEFAULT_RATE_LIMIT_WAIT_MS = 60_000;
const MIN_RATE_LIMIT_WAIT_MS = 1_000;
const MAX_RATE_LIMIT_WAIT_MS = 3_600_000;

/** `fetch` with the connection's token. It resolves with a 2xx answer, or throws as `ForgeApi` says. */
export async function forgeFetch(connection: ApiAccess, url: string, init: RequestInit): Promise<Response> {
  const { title, apiUrl, token, timeoutMs = DEFAULT_TIMEOUT_MS } = connection;
  const headers = new Headers(init.headers);
  headers.set("authorization", `Bearer ${token}`);

  try {
    return await within(timeoutMs, init.signal, async (signal) => {
      const response = await followRedirects(connection, url, { ...init, headers, signal });
      const body = await response.text();
      if (!response.ok) throw refusal(connection, response, body);
      return new Response(body || null, response);
    });
  } catch (error) {
    if (error instanceof SdmError) throw error;
    if (init.signal?.aborted) throw new SdmError("canceled", `The call to ${title} was canceled.`);
    const reason = messageOf((error as Error).cause ?? error);
    throw new SdmError("unavailable", `Cannot reach ${title} at ${apiUrl}: ${reason}.`);
  }
}

// A renamed repository answers with a redirect. `fetch` would follow a 301 as a GET and so drop a write.
async function followRedirects(connection: ApiAccess, url: string, init: RequestInit): Promise<Response> {
  const { title, apiUrl } = connection;
  let target = new URL(url);
  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    if (target.origin !== new URL(apiUrl).origin) {
      throw new SdmError(
        "invalid",
        `${title} at ${apiUrl} points to ${target.origin}, which does not get its token. ` +
          "If the forge has moved, change its address in the hub's settings.",
      );
    }
    const response = await fetch(target, { ...init, redirect: "manual" });
    const location = response.headers.get("location");
    if (![301, 302, 307, 308].includes(response.status) || location === null) return response;
    await response.body?.cancel();
    target = new URL(location, target);
  }
  throw new SdmError("invalid", `${title} at ${apiUrl} keeps redirecting. Check its address and its proxy.`);
}

function refusal({ title, token, tokenSetting }: ApiAccess, response: Response, body: string): SdmError {
  const { status, headers } = response;
  const detail = detailOf(body)
    .replaceAll(token, "***")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, MAX_DETAIL_LENGTH);
  const answer = `${title} answered ${status}${detail && ` (${detail})`}.`;

  if (isRateLimit(response, detail)) return new RateLimitError(answer, rateLimitWaitMs(headers));
  const refused = (code: ErrorCode, advice = ""): Refusal =>
    new Refusal(code, `${answer} ${advice}`.trim(), status);
  if (status === 401)
    return refused("unauthenticated", `Check that ${tokenSetting} is right and has not expired.`);
  if (status === 403) return refused("forbidden", `Give ${tokenSetting} the permission for this.`);
  if (status === 404 || status === 410) {
    return refused("not-found", `Check that it exists and ${tokenSetting} can see it.`);
  }
  if (status === 409) return refused("conflict");
  return refused(status >= 500 || status === 408 ? "unavailable" : "invalid");
}

/** A forge explains itself in JSON. Anything else is a proxy's page, and says no more than its status. */
function detailOf(body: string): string {
  try {
    const { message, errors } = JSON.parse(body) as { message?: unknown; errors?: unknown };
    const summary = typeof message === "string" ? message : "";
    return errors ? `${summary} ${JSON.stringify(errors)}` : summary;
  } catch {
    return "";
  }
}

// GitHub's secondary limits can come as a 403 with no header, and then only the words tell.
function isRateLimit({ status, headers }: Response, detail: string): boolean {
  if (status !== 403) return status === 429;
  return (
    headers.has("retry-after") ||
    headers.get("x-ratelimit-remaining") === "0" ||
    /rate limit|abuse detection/i.test(detail)
  );
}

function rateLimitWaitMs(headers: Headers): number {
  // The forge's own clock, where it gives one: ours may differ.
  const now = Date.parse(headers.get("date") ?? "") || Date.now();
  const retryAfter = headers.get("retry-after");
  const reset = headers.get("x-ratelimit-remaining") === "0" ? headers.get("x-ratelimit-reset") : null;

  let waitMs = NaN;
  if (retryAfter)
    waitMs = /^\d+$/.test(retryAfter) ? Number(retryAfter) * 1000 : Date.parse(retryAfter) - now;
  else if (reset) waitMs = Number(reset) * 1000 - now;

  if (Number.isNaN(waitMs)) return DEFAULT_RATE_LIMIT_WAIT_MS;
  return Math.min(Math.max(waitMs, MIN_RATE_LIMIT_WAIT_MS), MAX_RATE_LIMIT_WAIT_MS);
}
