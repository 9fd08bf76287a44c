import { SocketModeClient } from "@slack/socket-mode";
import type { AppsConnectionsOpenResponse } from "@slack/web-api";
import { setTimeout as pause } from "node:timers/promises";
import type { Logger } from "../../../support/logger.js";
import { cut } from "../../chat/markup.js";
import { clientOptions, quiet } from "../api.js";
import type { SlackSettings } from "../settings.js";

const MAX_PAUSE_MS = 60_000;
const MAX_FAILURES = 20;

export interface Envelope {
  type: string;
  body: unknown;
  ack(payload?: object): Promise<void>;
}

/**
 * Slack's client, but it never gives up. The SDK calls `start` to reconnect, and a failure there would be
 * an unhandled rejection, which ends the process.
 */
export class SlackSocket extends SocketModeClient {
  /** What has gone wrong since it was last connected. */
  private readonly failures = new Set<string>();
  private readonly closing = new AbortController();

  constructor(
    settings: SlackSettings,
    private readonly log: Logger,
    receive: (envelope: Envelope) => void,
  ) {
    // Of some failures the SDK tells only its logger.
    const logger = { ...quiet, error: (message: unknown) => this.report(String(message)) };
    super({ appToken: settings.appToken, logger, clientOptions: clientOptions(settings) });
    this.on("slack_event", receive);
    this.on("connected", () => {
      log[this.failures.size > 0 ? "info" : "debug"]("Connected to Slack.");
      this.failures.clear();
    });
  }

  /** Why it is not connected. */
  get problem(): string | undefined {
    if (this.websocket?.isActive()) return undefined;
    return [...this.failures].at(-1) ?? "The connection to Slack is being opened.";
  }

  override async start(): Promise<AppsConnectionsOpenResponse> {
    const { signal } = this.closing;
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        return await super.start();
      } catch {
        await pause(Math.min(MAX_PAUSE_MS, 500 * 2 ** failures), undefined, { signal }).catch(
          () => undefined,
        );
      }
    }
    return { ok: false };
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.disconnect();
  }

  private report(cause: string): void {
    const problem = `Cannot listen to Slack with SLACK_APP_TOKEN. ${cut(cause, 200)}`;
    if (this.closing.signal.aborted || this.failures.size >= MAX_FAILURES) return;
    if (!this.failures.delete(problem)) this.log.warn(problem);
    this.failures.add(problem);
  }
}
