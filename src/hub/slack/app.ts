import { messageOf } from "../../support/errors.js";
import type { SlackCheck } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import type { Payloads } from "../outbox/tables.js";
import { logFailure, startWorker, type Worker } from "../worker.js";
import { SlackApi } from "./api.js";
import { Directory, type Slack } from "./directory.js";
import { BOT_SCOPES } from "./manifest.js";
import { postFormButton } from "./incoming/questions.js";
import { takeDropped } from "./incoming/receipts.js";
import { actOn, receive } from "./incoming/receive.js";
import { editMessage, sendMessage } from "./outgoing/send.js";
import type { SlackSettings } from "./settings.js";
import { SlackSocket } from "./incoming/socket.js";
import { recentProblems } from "./outgoing/undelivered.js";

/** Less than the outbox's claim, so that no other hub sends the same thing meanwhile. */
const WORK_MS = 40_000;

/** This hub's side of the Slack app. */
export class SlackApp {
  private readonly directory: Directory;
  private readonly socket: SlackSocket;
  private readonly receiving = new Set<Promise<void>>();
  private readonly stopping = new AbortController();
  private recovery: Worker | undefined;

  constructor(
    private readonly hub: Hub,
    private readonly settings: SlackSettings,
  ) {
    this.directory = new Directory(hub.store);
    const { signal } = this.stopping;
    this.socket = new SlackSocket(settings, hub.logger, (envelope) =>
      this.track(receive(this.until(signal), envelope, signal)),
    );
  }

  /** Returns at once, and keeps trying. */
  connect(): void {
    void this.socket.start();
    const { signal } = this.stopping;
    this.recovery = startWorker(this.hub, {
      task: "take up what Slack sent before a crash",
      sweepMs: 2_000,
      run: async () => {
        for (const dropped of await takeDropped(this.hub.store))
          this.track(actOn(this.until(signal), dropped, signal));
      },
    });
  }

  send(payload: Payloads["slack-message"], signal: AbortSignal): Promise<void> {
    const slack = this.until(signal);
    return "runId" in payload ? postFormButton(slack, payload.runId) : sendMessage(slack, payload.messageId);
  }

  edit(messageId: string, signal: AbortSignal): Promise<void> {
    return editMessage(this.until(signal), messageId);
  }

  async check(): Promise<SlackCheck> {
    const problems = this.socket.problem ? [this.socket.problem] : [];
    const identity = await this.until(this.stopping.signal)
      .api.auth.test()
      .catch((error: unknown) => void problems.push(`${messageOf(error)} It is asked with SLACK_BOT_TOKEN.`));
    const scopes = identity?.response_metadata?.scopes ?? BOT_SCOPES;
    return {
      team: identity?.team,
      problems,
      missingScopes: BOT_SCOPES.filter((scope) => !scopes.includes(scope)),
      undelivered: await recentProblems(this.hub.store.db),
    };
  }

  async stop(): Promise<void> {
    await this.socket.close();
    await this.recovery?.stop();
    const patience = setTimeout(() => this.stopping.abort(), 2_000);
    await Promise.all(this.receiving);
    clearTimeout(patience);
  }

  private track(work: Promise<void>): void {
    const tracked = work
      .catch((error: unknown) => logFailure(this.hub.logger, "answer Slack", error))
      .finally(() => this.receiving.delete(tracked));
    this.receiving.add(tracked);
  }

  private until(signal: AbortSignal): Slack {
    const { hub, settings, directory } = this;
    return { hub, directory, api: new SlackApi(hub.store, settings, signal, Date.now() + WORK_MS) };
  }
}
