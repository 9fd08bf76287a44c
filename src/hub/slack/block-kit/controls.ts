import { actionsIn, optionsOf } from "../../../protocol/chat/message-text.js";
import type { Button, ConfirmationDialog, StaticSelect } from "@slack/web-api";
import {
  ACTION_PREFIX,
  type MessageAction,
  type SlackAction,
  type SlackMessage,
} from "../../../protocol/chat/messages.js";
import { isWebAddress } from "../../chat/markup.js";
import { digest, MAX_OPTIONS, toOptions, plain } from "./elements.js";

export type Control = Button | StaticSelect;

/** Leaves room for the rest of the message. */
const MAX_MENU_LENGTH = 8_000;

/**
 * A button or a menu, or nothing for one that would do nothing. Its id holds a digest of what it does, so
 * that a click on an outdated copy of the message cannot run something else.
 */
export function controlOf(look: SlackAction, index: number, actions: readonly MessageAction[]): Control[] {
  const action = actions.find(({ id }) => ACTION_PREFIX + id === look.name);
  const shared = { action_id: `${index}:${action ? digest(action) : ""}`, ...confirmationOf(look) };
  if (action && (look.options ?? look.option_groups)) {
    const choices = choicesOf(look);
    const placeholder = plain(look.text ?? "Choose", 150);
    return choices ? [{ ...shared, type: "static_select", placeholder, ...choices }] : [];
  }
  const url = isWebAddress(look.url) ? look.url : undefined;
  const style = look.style === "primary" || look.style === "danger" ? look.style : undefined;
  const text = plain(look.text ?? action?.command ?? "Open", 75);
  return (action ?? url) ? [{ ...shared, type: "button", text, style, url }] : [];
}

function confirmationOf({ confirm }: SlackAction): { confirm?: ConfirmationDialog } {
  if (!confirm) return {};
  const { title = "Are you sure?", text, ok_text: yes = "Yes", dismiss_text: no = "No" } = confirm;
  return {
    confirm: {
      title: plain(title, 100),
      text: plain(text, 300),
      confirm: plain(yes, 30),
      deny: plain(no, 30),
    },
  };
}

function choicesOf(look: SlackAction): Pick<StaticSelect, "options" | "option_groups"> | undefined {
  let room = MAX_MENU_LENGTH;
  const fits = (part: object): boolean => (room -= JSON.stringify(part).length + 1) >= 0;
  if (!look.option_groups) {
    const options = toOptions(look.options ?? []).filter(fits);
    return options.length > 0 ? { options } : undefined;
  }
  const groups = look.option_groups
    .slice(0, MAX_OPTIONS)
    .map(({ text, options }) => ({ label: plain(text, 75), options: toOptions(options) }))
    .map(({ label, options }) => ({
      label,
      options: fits({ label, options: [] }) ? options.filter(fits) : [],
    }))
    .filter(({ options }) => options.length > 0);
  return groups.length > 0 ? { option_groups: groups } : undefined;
}

/** What a click on a control of this message means. Undefined if the message no longer offers it. */
export function readClick(
  { message, actions }: { message: SlackMessage; actions: readonly MessageAction[] },
  { controlId, chosen }: { controlId: string; chosen: string | undefined },
): { actionId: string; value?: string } | undefined {
  const action = actions.find((one) => controlId.endsWith(`:${digest(one)}`));
  if (!action || chosen === undefined) return action && { actionId: action.id };
  const option = actionsIn(message)
    .filter(({ name }) => name === ACTION_PREFIX + action.id)
    .flatMap((look) => optionsOf(look) ?? [])
    .find(({ value }) => digest(value) === chosen);
  return option && { actionId: action.id, value: option.value };
}
