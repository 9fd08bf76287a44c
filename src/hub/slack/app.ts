import { messageOf } from "../../support/errors.js";
import type { SlackCheck } from "../graphql/generated/resolvers.js";
import type { Hub } from "../hub.js";
import type { Payloads } from "../outbox/tables.js";
import { logFailure } from "../worker.js";
import { SlackApi } from "./api.js";
import { Directory, type Slack } from "./directory.js";
import { BOT_SCOPES } from "./manifest.js";
import { postFormButton } from "./questions.js";
import { receive } from "./receive.js";
import { editMessage, sendMessage } from "./send.js";
import type { SlackSettings } from "./settings.js";
import { SlackSocket } from "./socket.js";
import { recentProblems } from "./undelivered.js";

/** Less than the outbox's claim, so that no other hub sends the same thing meanwhile. */
const WORK_MS = 40_000;

/** This hub's side of the Slack app. */
export class SlackApp {
  private readonly directory: Directory;
  private readonly socket: SlackSocket;
  private readonly receiving = new Set<Promise<void>>();
  private readonly stopping = new AbortController();

  constructor(
    private readonly hub: Hub,
    private readonly settings: SlackSettings,
  ) {
    this.directory = new Directory(hub.store);
    this.socket = new SlackSocket(settings, hub.logger, (envelope) => {
      const work = receive(this.until(this.stopping.signal), envelope)
        .catch((error: unknown) => logFailure(hub.logger, "answer Slack", error))
        .finally(() => this.receiving.delete(work));
      this.receiving.add(work);
    });
  }

  /** Returns at once, and keeps trying. */
  connect(): void {
    void this.socket.start();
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
    const patience = setTimeout(() => this.stopping.abort(), 2_000);
    await Promise.all(this.receiving);
    clearTimeout(patience);
  }

  private until(signal: AbortSignal): Slack {
    const { hub, settings, directory } = this;
    return { hub, directory, api: new SlackApi(hub.store, settings, signal, Date.now() + WORK_MS) };
  }
}
