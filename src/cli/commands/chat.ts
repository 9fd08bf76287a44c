import { Option, type Command } from "commander";
import type { ExecOptions } from "../chat/exec.js";
import type { MessagesOptions } from "../chat/messages.js";
import type { UserOptions } from "../chat/users.js";
import type { HubOptions } from "../remote/find-hub.js";
import { hubCommand, rawHubCommand, wholeNumber, withExamples } from "./options.js";

const exec = () => import("../chat/exec.js");
const messages = () => import("../chat/messages.js");
const channels = () => import("../chat/channels.js");
const users = () => import("../chat/users.js");

export function chatCommands(program: Command): void {
  hubCommand(
    program,
    "exec <name> [key=value...]",
    "run a command, by its name or its intent, and print its messages",
    "sdm exec help",
    "sdm exec Deploy env=staging",
    "sdm exec deploy shop env=staging --channel dev --json",
  )
    .option("--channel <name>", "run it as if typed there, with the channel's repository")
    .action(async (name: string, rest: string[], options: ExecOptions) =>
      (await exec()).exec([name, ...rest], options),
    );

  hubCommand(
    program,
    "commands",
    "list the commands that sdm exec and chat can run",
    "sdm commands --json",
  ).action(async (options: HubOptions) => (await import("../chat/list-commands.js")).listCommands(options));

  hubCommand(
    program,
    "messages",
    "show chat messages",
    "sdm messages --user ana",
    "sdm messages --channel dev --follow",
  )
    .addOption(new Option("--channel <name>", "only this channel's").conflicts("user"))
    .option("--user <name>", "only direct messages to this chat user or login")
    .option("--thread <message>", "only the replies to this message")
    .option("--limit <n>", "how many of the latest to show", wholeNumber(1, 1000), 50)
    .addOption(new Option("-f, --follow", "go on to show new and rewritten ones").conflicts("json"))
    .action(async (options: MessagesOptions) => (await messages()).showMessages(options));

  const chat = withExamples(
    program.command("chat"),
    "sdm chat link acme/shop dev",
    "sdm chat user set ana --email ana@example.com --login ana-dev --role operator",
  ).description("link channels, give chat users roles, and use a message's buttons and files");

  hubCommand(chat, "channels", "list the channels and their repositories", "sdm chat channels").action(
    async (options: HubOptions) => (await channels()).listChannels(options),
  );

  hubCommand(
    chat,
    "link <owner/repo> <channel>",
    "send a repository's messages to a channel",
    "sdm chat link acme/shop dev",
  ).action(async (repo: string, channel: string, options: HubOptions) =>
    (await channels()).link("link", { repo, channel }, options),
  );

  hubCommand(chat, "unlink <owner/repo> <channel>", "end that link", "sdm chat unlink acme/shop dev").action(
    async (repo: string, channel: string, options: HubOptions) =>
      (await channels()).link("unlink", { repo, channel }, options),
  );

  hubCommand(
    chat,
    "press <message> <action> [value]",
    "press a message's button, or pick from its menu",
    "sdm chat press 0198c3de-7b52-7c11-9a0e-5d1f6f3a2b10 deploy-0",
  ).action(async (messageId: string, actionId: string, value: string | undefined, options: HubOptions) =>
    (await exec()).press({ messageId, actionId, value }, options),
  );

  rawHubCommand(
    chat,
    "file <message>",
    "print the file that a message carries",
    "sdm chat file 0198c3de-7b52-7c11-9a0e-5d1f6f3a2b10 > report.txt",
  ).action(async (id: string, options: HubOptions) => (await messages()).showFile(id, options));

  userCommands(chat);
}

function userCommands(chat: Command): void {
  const user = withExamples(chat.command("user"), "sdm chat user list").description(
    "say who chat users are, and what they may do",
  );

  hubCommand(
    user,
    "set <name>",
    "add or change a chat user; an empty value clears a field",
    "sdm chat user set ana --slack-id U024BE7LH --login ana-dev --role operator",
    "sdm chat user set ana --role none",
  )
    .addOption(
      new Option("--role <role>", "what they may do").choices(["none", "viewer", "operator", "admin"]),
    )
    .option("--login <login>", "their login on the forge")
    .option("--email <address>", "the address on their commits and their Slack account")
    .option("--slack-id <id>", "their member id in Slack")
    .action(async (name: string, options: UserOptions) => (await users()).setUser(name, options));

  hubCommand(user, "list", "list the chat users that the hub knows", "sdm chat user list --json").action(
    async (options: HubOptions) => (await users()).listUsers(options),
  );

  hubCommand(
    user,
    "remove <name>",
    "forget a chat user, who is then a stranger",
    "sdm chat user remove ana",
  ).action(async (name: string, options: HubOptions) => (await users()).removeUser(name, options));
}
