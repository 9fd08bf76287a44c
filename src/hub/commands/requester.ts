import {
  commandRoles,
  mayRun,
  roleNeededBy,
  type CommandRole,
  type RegisteredCommand,
} from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import type { ChatUserRow } from "../chat/tables.js";
import { userKnownAs } from "../chat/users.js";
import type { Caller } from "../keys/access.js";
import type { Db } from "../store/store.js";
import type { Requester } from "./tables.js";

export const keyRequesterId = (caller: Caller): string => `key:${caller.keyId}`;

export const roleOfKey = ({ role }: Caller): CommandRole =>
  commandRoles.find((known) => known === role) ?? "viewer";

/** A key has its own role, and the chat identity of the user whom it is named after. */
export async function keyRequester(db: Db, caller: Caller, via: "api" | "web" = "api"): Promise<Requester> {
  const user = await userKnownAs(db, caller.name);
  return {
    id: keyRequesterId(caller),
    name: caller.name,
    role: roleOfKey(caller),
    via,
    screenName: user?.screenName ?? caller.name.toLowerCase(),
    userId: user?.userId ?? undefined,
    login: user?.login ?? caller.name,
    email: user?.email ?? undefined,
  };
}

export function slackRequester({ id, screenName, userId, login, email, role }: ChatUserRow): Requester {
  return {
    id: `chat:${id}`,
    // The mark keeps a name that the user chose from passing for a login or a key's name.
    name: login ?? `@${screenName}`,
    role,
    via: "slack",
    screenName,
    userId: userId ?? undefined,
    login: login ?? undefined,
    email: email ?? undefined,
  };
}

/** For the parts of the hub that know callers by their keys. */
export const asCaller = ({ id, name, role, login, email }: Requester): Caller => ({
  keyId: id,
  name,
  role: role === "anyone" ? "viewer" : role,
  machines: [],
  aliases: [login, email].flatMap((alias) => alias ?? []),
});

/** The start of the command line with which an admin describes this person. */
export const userSetLine = ({ screenName, userId, via }: Requester): string =>
  `sdm chat user set ${screenName}${via === "slack" ? ` --slack-id ${userId}` : ""}`;

export function requireRoleFor(requester: Requester, command: RegisteredCommand): void {
  const { role, via, name } = requester;
  if (mayRun(role, command)) return;
  const needed = roleNeededBy(command);
  const fix =
    via === "slack"
      ? `An admin can give it with: ${userSetLine(requester)} --role ${needed} --login LOGIN`
      : `Make such a key with: sdm key create NAME --role ${needed}`;
  const has = role === "anyone" ? "none" : `the ${role} role`;
  throw new SdmError("forbidden", `${command.name} needs the ${needed} role, and ${name} has ${has}. ${fix}`);
}
