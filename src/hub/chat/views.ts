import { actionsIn, messageAsText, optionsOf } from "../../protocol/chat/message-text.js";
import { ACTION_PREFIX, type MessageAction } from "../../protocol/chat/messages.js";
import { fromJson } from "../store/columns.js";
import type { MessageRow } from "./tables.js";

export interface OfferedAction extends MessageAction {
  name: string;
  text: string;
  /** Undefined for a button. */
  options: { text: string; value: string }[] | undefined;
}

/** The buttons and menus that a message shows and that run a command. */
export function actionsOf(message: MessageRow): OfferedAction[] {
  const shown = actionsIn(fromJson(message.body));
  return fromJson(message.actions).flatMap((action) => {
    const name = ACTION_PREFIX + action.id;
    const look = shown.find((one) => one.name === name);
    return look ? [{ ...action, name, text: look.text ?? action.command, options: optionsOf(look) }] : [];
  });
}

export const textOf = (message: MessageRow): string => messageAsText(fromJson(message.body));
