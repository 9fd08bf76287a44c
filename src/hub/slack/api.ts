import {
  LogLevel,
  WebAPIPlatformError,
  WebAPIRateLimitedError,
  WebClient,
  type Logger,
  type WebClientOptions,
} from "@slack/web-api";
import { RateLimitError } from "../../support/errors.js";
import { messageOf, SdmError } from "../../support/errors.js";
import { fetchWithin } from "../../support/time-limit.js";
import { pausedUntil, pauseLane } from "../outbox/lanes.js";
import type { Store } from "../store/store.js";
import type { SlackSettings } from "./settings.js";

const CALL_TIMEOUT_MS = 10_000;

/** What may pass, or what an operator can mend, so that it is worth waiting for. */
const PASSING = new Set([
  ...["internal_error", "fatal_error", "service_unavailable", "request_timeout", "team_added_to_org"],
  ...["invalid_auth", "not_authed", "token_revoked", "token_expired", "account_inactive"],
]);

/** Slack understood the call, and would refuse it again. */
export class Refused extends SdmError {
  constructor(
    message: string,
    /** Slack's code, such as `channel_not_found`. */
    readonly reason: string,
  ) {
    super("invalid", message);
  }
}

/** For `catch`: turns a refusal for one of these reasons into undefined. */
export const ignoring =
  (...reasons: string[]) =>
  (error: unknown): undefined => {
    if (error instanceof Refused && reasons.includes(error.reason)) return undefined;
    throw error;
  };

const ignore = (): void => undefined;

/** The SDK's log holds what people typed, so it is not kept. */
export const quiet: Logger = {
  ...{ debug: ignore, info: ignore, warn: ignore, error: ignore, setLevel: ignore, setName: ignore },
  getLevel: () => LogLevel.ERROR,
};

export const clientOptions = ({ apiUrl }: SlackSettings): WebClientOptions => ({
  slackApiUrl: apiUrl,
  retryConfig: { retries: 0 },
  rejectRateLimitedCalls: true,
  timeout: CALL_TIMEOUT_MS,
});

const timeLeft = (deadline: number): number => Math.max(0, Math.min(CALL_TIMEOUT_MS, deadline - Date.now()));

/** Slack's own client. It never retries, throws our errors, and shares its rate limits with other hubs. */
export class SlackApi extends WebClient {
  constructor(
    private readonly store: Store,
    settings: SlackSettings,
    private readonly signal: AbortSignal,
    /** No call goes on after this time. */
    private readonly deadline: number,
  ) {
    super(settings.botToken, {
      ...clientOptions(settings),
      logger: quiet,
      fetch: (url, init) => fetchWithin(timeLeft(deadline), url, { ...init, signal }),
    });
  }

  override async apiCall(
    method: string,
    options: Record<string, unknown> = {},
  ): ReturnType<WebClient["apiCall"]> {
    // Slack limits posts by channel, which is a lane of the outbox, and all else by method.
    const limit = method === "chat.postMessage" ? undefined : `slack-method:${method}`;
    const limited = (ms: number): Error => new RateLimitError(`Slack has paused ${method}.`, ms);
    const waitMs = limit ? (await pausedUntil(this.store.db, limit)) - Date.now() : 0;
    if (waitMs > 0) throw limited(waitMs);
    try {
      return await super.apiCall(method, options);
    } catch (error) {
      if (!(error instanceof WebAPIRateLimitedError)) throw failureOf(method, error);
      const pauseMs = error.retryAfter * 1000;
      if (limit) await this.store.write((tx) => pauseLane(tx, limit, Date.now() + pauseMs));
      throw limited(pauseMs);
    }
  }

  /** Posts to an address that Slack gave for one purpose. It needs no token, so it gets none. */
  async postTo(url: string, body: string, contentType: string): Promise<void> {
    const response = await fetchWithin(timeLeft(this.deadline), url, {
      method: "POST",
      body,
      headers: { "content-type": contentType },
      signal: this.signal,
    });
    if (!response.ok) throw new SdmError("unavailable", `Slack answered ${response.status}.`);
  }
}

function failureOf(method: string, error: unknown): SdmError {
  if (!(error instanceof WebAPIPlatformError))
    return new SdmError("unavailable", `Slack did not answer ${method}: ${messageOf(error)}`);
  // The SDK puts a body that is not JSON, such as a proxy's page, in the place of the code.
  const isCode = /^\w{1,80}$/.test(error.data.error);
  const message = `Slack answered ${method} with ${isCode ? error.data.error : "something that is not JSON"}.`;
  return isCode && !PASSING.has(error.data.error)
    ? new Refused(message, error.data.error)
    : new SdmError("unavailable", message);
}
