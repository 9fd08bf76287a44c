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

export class ChannelAddress {
  constructor(readonly name: string) {}
}

export class UserAddress {
  constructor(readonly name: string) {}
}

export class ResponseMessage {
  readonly kind = "response";

  constructor(
    public body: string,
    public contentType = "text/plain",
  ) {}
}

export class DirectedMessage {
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
  MappedParameters: {
    GITHUB_REPO_OWNER: "atomist://github/repository/owner",
    GITHUB_REPOSITORY: "atomist://github/repository",
    GITHUB_URL: "atomist://github/url",
    GITHUB_API_URL: "atomist://github/api_url",
    SLACK_CHANNEL: "atomist://slack/channel",
    SLACK_CHANNEL_NAME: "atomist://slack/channel_name",
    SLACK_TEAM: "atomist://slack/team",
    SLACK_USER: "atomist://slack/user",
    SLACK_USER_NAME: "atomist://slack/user_name",
    CORRELATION_ID: "atomist://correlation_id",
  },
};
