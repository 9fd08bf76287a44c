import {
  ListChatUsersDocument,
  RemoveChatUserDocument,
  SetChatUserDocument,
  type ShownChatUserFragment as User,
} from "../../protocol/generated/cli.js";
import { printJson } from "../print/json.js";
import { plain, print, printTable, remark } from "../print/output.js";
import { findHub, type HubOptions } from "../remote/find-hub.js";

export interface UserOptions extends HubOptions {
  role?: "none" | "viewer" | "operator" | "admin";
  login?: string;
  email?: string;
  slackId?: string;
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
