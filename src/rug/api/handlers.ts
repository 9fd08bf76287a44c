import { MappedParameters } from "../../index.js";
import { refusingOthers } from "../model/members.js";

export interface Instruction {
  kind: "edit" | "generate" | "execute" | "command" | "respond";
  name: string | { name: string; group?: string; artifact?: string };
  parameters?: Record<string, unknown>;
  /** The repository to edit or to make. */
  project?: string;
}

export type Reaction = Plan | Message | Instruction;

export interface Respondable {
  instruction: Instruction;
  onSuccess?: Reaction;
  onError?: Reaction;
}

class ChannelAddress {
  constructor(readonly name: string) {}
}

class UserAddress {
  constructor(readonly name: string) {}
}

class ResponseMessage {
  readonly kind = "response";

  constructor(
    public body: string,
    public contentType = "text/plain",
  ) {}
}

class DirectedMessage {
  readonly kind = "directed";
  readonly channelNames: string[] = [];
  readonly usernames: string[] = [];

  constructor(
    public body: string,
    address: ChannelAddress | UserAddress,
    public contentType = "text/plain",
  ) {
    this.addAddress(address);
  }

  addAddress(address: ChannelAddress | UserAddress): this {
    (address instanceof UserAddress ? this.usernames : this.channelNames).push(address.name);
    return this;
  }
}

export type Message = ResponseMessage | DirectedMessage;

/** What a handler wants done. Handlers do nothing themselves. */
export class Plan {
  readonly messages: Message[] = [];
  readonly instructions: Respondable[] = [];

  static ofMessage(message: Message): Plan {
    return new Plan().add(message);
  }

  add(item: Message | Respondable): this {
    if ("instruction" in item) this.instructions.push(item);
    else this.messages.push(item);
    return this;
  }
}

export const handlers = {
  CommandPlan: Plan,
  EventPlan: Plan,
  Plan,
  ResponseMessage,
  DirectedMessage,
  ChannelAddress,
  UserAddress,
  Status: { failure: 0, success: 1 },
  MessageMimeTypes: { PLAIN_TEXT: "text/plain", SLACK_JSON: "application/x-atomist-slack+json" },
  MappedParameters: refusingOthers("MappedParameters", {
    GITHUB_REPO_OWNER: MappedParameters.GitHubOwner,
    GITHUB_OWNER: MappedParameters.GitHubOwner,
    GITHUB_REPOSITORY: MappedParameters.GitHubRepository,
    GITHUB_WEBHOOK_URL: MappedParameters.GitHubWebHookUrl,
    GITHUB_URL: MappedParameters.GitHubUrl,
    GITHUB_API_URL: MappedParameters.GitHubApiUrl,
    SLACK_CHANNEL: MappedParameters.SlackChannel,
    SLACK_CHANNEL_NAME: MappedParameters.SlackChannelName,
    SLACK_TEAM: MappedParameters.SlackTeam,
    SLACK_USER: MappedParameters.SlackUser,
    SLACK_USER_NAME: MappedParameters.SlackUserName,
    CORRELATION_ID: "atomist://correlation_id",
  }),
};
