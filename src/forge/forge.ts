import type { ForgeEvent } from "../protocol/forge-events.js";
import { SdmError } from "../support/errors.js";

export interface RepoName {
  owner: string;
  name: string;
}

export interface WebhookRequest {
  /** Names are in lower case. */
  headers: Record<string, string | string[] | undefined>;
  /** The bytes as they arrived. */
  body: Buffer;
}

export interface Webhook {
  /** The same for a redelivery. A hash of the body stands in when the forge sent none. */
  deliveryId: string;
  /** The forge's name for the event. */
  type: string;
  /** Empty for an event that we do not model. */
  events: ForgeEvent[];
}

export interface CommitStatus {
  sha: string;
  context: string;
  state: "pending" | "success" | "failure" | "error";
  /** Any text: each forge cuts it to fit. */
  description: string;
  targetUrl?: string;
}

export interface PullRequestDraft {
  title: string;
  body: string;
  /** Branches of the same repository. */
  head: string;
  base: string;
}

/** The forge asked us to slow down. */
export class RateLimitError extends SdmError {
  constructor(
    message: string,
    readonly retryAfterMs: number,
  ) {
    super("rate-limited", message);
  }
}

/**
 * Calls that need credentials. They do not retry. They throw `RateLimitError`, or an `SdmError`:
 * `canceled` by the signal, `unavailable` for a passing fault or a timeout,
 * else `unauthenticated`, `forbidden`, `not-found`, `conflict` or `invalid`.
 */
export interface ForgeApi {
  /** Resolves if the forge knows the token. It says nothing of what the token may do. */
  checkAccess(): Promise<void>;
  gitCredentials(repo: RepoName): Promise<{ username: string; password: string }>;
  setCommitStatus(repo: RepoName, status: CommitStatus, signal?: AbortSignal): Promise<void>;
  /** Does nothing if `head` has an open pull request to `base` already. */
  ensurePullRequest(repo: RepoName, draft: PullRequestDraft): Promise<void>;
}

/** One connection to one forge. */
export interface Forge {
  /** Also the last part of its webhook route. */
  readonly kind: string;
  /** The name that Atomist's schema has for it, such as `github_com`. */
  readonly providerType: string;
  /** Undefined, like every other address here, until the forge's address is set. */
  readonly url: string | undefined;
  readonly apiUrl: string | undefined;
  /** Undefined without credentials. */
  readonly api: ForgeApi | undefined;
  /** The settings that give it an address and credentials, for messages: `GITHUB_TOKEN`. */
  readonly settingsHint: string;
  /**
   * Checks the signature over the raw bytes, then parses them. Throws `unauthenticated` for a missing or
   * wrong signature, and `invalid` for a content type or a body that we cannot take.
   */
  readWebhook(request: WebhookRequest, secret: string): Webhook;
  cloneUrl(repo: RepoName): string | undefined;
  webUrl(
    repo: RepoName,
    page?: { commit: string } | { issue: number } | { pullRequest: number },
  ): string | undefined;
}

/** How to reach a forge. */
export interface ForgeSettings {
  /** An http or https address with no slash at its end. */
  url?: string;
  token?: string;
  /** For each API call. The default is 30 seconds. */
  timeoutMs?: number;
}
