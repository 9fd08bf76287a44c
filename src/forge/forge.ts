import type { ForgeEvent } from "../protocol/forge-events.js";
import type { ForgeApi } from "./forge-api.js";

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

/** One connection to one forge. */
export interface Forge {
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
  /** How much may be created there. Every limit holds at once. */
  readonly writeLimits: readonly { writes: number; perMs: number }[];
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
  /** In place of a token, on a forge that has apps. */
  app?: { id: string; privateKey: string };
  /** Where the credentials came from, for messages. The default is the kind's variable. */
  source?: string;
  /** For each API call. The default is 30 seconds. */
  timeoutMs?: number;
}

/** What a forge's folder offers. `forges.ts` lists them. */
export interface ForgeKind {
  readonly kind: string;
  readonly exampleUrl: string;
  /** The environment variables that set up a connection. */
  readonly variables: { url: string; token: string };
  readonly hasApps?: boolean;
  create(this: void, settings: ForgeSettings): Forge;
}
