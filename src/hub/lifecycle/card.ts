import type { MessageAction, SlackAttachment } from "../../protocol/chat/messages.js";
import { words } from "../chat/markup.js";
import type { AccountRow } from "../repos/tables.js";
import type { Db } from "../store/store.js";

/** A lifecycle message, or a part of one. */
export interface Card {
  text?: string;
  attachments: SlackAttachment[];
  actions: MessageAction[];
}

/** Gives each account's name as markup. */
export async function namesOf(
  db: Db,
  ids: (string | null)[],
): Promise<(id: string | null) => string | undefined> {
  const wanted = ids.filter((id) => id !== null);
  const accounts: AccountRow[] =
    wanted.length > 0 ? await db.selectFrom("account").selectAll().where("id", "in", wanted).execute() : [];
  return (id) => {
    const account = accounts.find((one) => one.id === id);
    const name = account?.login ?? account?.name;
    return name ? words(name, 40) : undefined;
  };
}
