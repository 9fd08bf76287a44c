import { escapeMarkup } from "../../protocol/chat/message-text.js";
import type { MessageAction, SlackAttachment } from "../../protocol/chat/messages.js";
import type { AccountRow } from "../repos/tables.js";
import { cut } from "../slack/block-kit/markup.js";
import type { Db } from "../store/store.js";

/** A lifecycle message, or a part of one. */
export interface Card {
  text?: string;
  attachments: SlackAttachment[];
  actions: MessageAction[];
}

/** The first line of what someone wrote, as markup that shows it and does nothing else. */
export const words = (text: string, max = 100): string =>
  escapeMarkup(cut(text.trim().split(/[\r\n]/, 1)[0]!, max));

/** `label` is markup. It stands alone if there is no address, or one that would break out of the link. */
export const link = (url: string | undefined, label: string): string =>
  url && url.length <= 500 && /^https?:\/\/[^\s<>|]+$/.test(url) ? `<${escapeMarkup(url)}|${label}>` : label;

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
