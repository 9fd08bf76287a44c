import {
  LinkChannelDocument,
  ListChannelsDocument,
  ListChatUsersDocument,
  ListCommandsDocument,
  RemoveChatUserDocument,
  SetChatUserDocument,
  UnlinkChannelDocument,
  type ShownChatUserFragment as User,
} from "../../protocol/generated/cli.js";
import { parameterSpec } from "../../protocol/chat/parameters.js";
import { printJson } from "../print/json.js";
import { plain, print, printTable, remark } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export interface UserOptions extends HubOptions {
  role?: "none" | "viewer" | "operator" | "admin";
  login?: string;
  email?: string;
  slackId?: string;
}

export async function listCommands(options: HubOptions): Promise<void> {
  const { Command: commands } = await findHub(options).graph.request(ListCommandsDocument);
  if (options.json) return printJson({ commands });
  const rows = commands.map(({ name, machine, available, role, intents, parameters, description }) => {
    const values = parameterSpec
      .array()
      .parse(parameters)
      .filter((spec) => spec.required && spec.default_value === undefined)
      .map((spec) => `${spec.name}=`);
    const from = machine === null ? "built-in" : available ? machine : `${machine} (away)`;
    return [[name, ...values].join(" "), intents.join(", "), role, from, description ?? ""];
  });
  printTable(["COMMAND", "INTENTS", "ROLE", "MACHINE", "DESCRIPTION"], rows);
}

export async function listChannels(options: HubOptions): Promise<void> {
  const { ChatChannel } = await findHub(options).graph.request(ListChannelsDocument);
  const channels = ChatChannel.map(({ name, repos }) => ({
    name,
    repos: repos.map((repo) => `${repo.owner}/${repo.name}`),
  }));
  if (options.json) return printJson({ channels });
  if (channels.length === 0)
    return print("There are no channels yet. Make one with: sdm chat link OWNER/REPO CHANNEL");
  printTable(
    ["CHANNEL", "REPOSITORIES"],
    channels.map(({ name, repos }) => [`#${name}`, repos.join(", ")]),
  );
}

export async function link(
  way: "link" | "unlink",
  which: { repo: string; channel: string },
  options: HubOptions,
): Promise<void> {
  const document = way === "link" ? LinkChannelDocument : UnlinkChannelDocument;
  const { repo, channel } = (await findHub(options).graph.request(document, which)).link;
  if (options.json)
    return printJson({ repo: `${repo.owner}/${repo.name}`, channel: channel.name, linked: way === "link" });
  print(
    plain(
      `${repo.owner}/${repo.name} is ${way === "link" ? "now" : "no longer"} linked to #${channel.name}.`,
    ),
  );
}

function printUsers(users: User[]): void {
  printTable(
    ["NAME", "ROLE", "LOGIN", "EMAIL", "SLACK ID"],
    users.map(({ screenName, role, login, email, userId }) =>
      [screenName, role === "anyone" ? "none" : role, login, email, userId].map((cell) => cell ?? ""),
    ),
  );
}

export async function setUser(screenName: string, options: UserOptions): Promise<void> {
  const { role, login, email, slackId: userId } = options;
  const change = { screenName, login, email, userId, role: role === "none" ? ("anyone" as const) : role };
  const { setChatUser: user } = await findHub(options).graph.request(SetChatUserDocument, change);
  if (options.json) return printJson({ user });
  printUsers([user]);
  if (user.role !== "anyone" && !user.userId && !user.email)
    remark("A name proves nothing in Slack. For the role to count there, add --slack-id or --email.");
}

export async function listUsers(options: HubOptions): Promise<void> {
  const { graph } = findHub(options);
  const users: User[] = [];
  for (;;) {
    const { ChatId: page } = await graph.request(ListChatUsersDocument, { offset: users.length });
    if (page.length === 0) break;
    users.push(...page);
  }
  if (options.json) return printJson({ users });
  if (users.length === 0) return print("There are no chat users yet. Add one with: sdm chat user set NAME");
  printUsers(users);
}

export async function removeUser(screenName: string, options: HubOptions): Promise<void> {
  const { removeChatUser } = await findHub(options).graph.request(RemoveChatUserDocument, { screenName });
  if (options.json) return printJson({ removed: removeChatUser.screenName });
  print(plain(`Removed ${removeChatUser.screenName}.`));
}
