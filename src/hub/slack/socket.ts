import { SocketModeClient } from "@slack/socket-mode";
import type { AppsConnectionsOpenResponse } from "@slack/web-api";
import { setTimeout as pause } from "node:timers/promises";
import type { Logger } from "../../support/logger.js";
import { clientOptions, failureOf, quiet } from "./api.js";
import type { SlackSettings } from "./settings.js";

const MAX_PAUSE_MS = 60_000;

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
  /** Why it is not connected. */
  problem: string | undefined = "The connection to Slack is being opened.";
  private readonly closing = new AbortController();

  constructor(
    settings: SlackSettings,
    private readonly log: Logger,
    receive: (envelope: Envelope) => void,
  ) {
    super({ appToken: settings.appToken, logger: quiet, clientOptions: clientOptions(settings) });
    this.on("slack_event", receive);
    this.on("connected", () => {
      if (this.problem) log.info("Connected to Slack.");
      this.problem = undefined;
    });
    this.on("close", () => {
      if (!this.websocket?.isActive()) this.problem ??= "The connection to Slack was lost.";
    });
    this.on("error", (error: Error) => this.report(`The connection to Slack failed: ${error.message}`));
  }

  override async start(): Promise<AppsConnectionsOpenResponse> {
    const { signal } = this.closing;
    for (let failures = 0; !signal.aborted; failures++) {
      try {
        return await super.start();
      } catch (error) {
        this.report(`${failureOf("apps.connections.open", error).message} It is asked with SLACK_APP_TOKEN.`);
        await pause(Math.min(MAX_PAUSE_MS, 500 * 2 ** failures), undefined, { signal }).catch(() => undefined);
      }
    }
    return { ok: false };
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.disconnect();
  }

  private report(problem: string): void {
    if (problem !== this.problem && !this.closing.signal.aborted) this.log.warn(problem);
    this.problem = problem;
  }
}
