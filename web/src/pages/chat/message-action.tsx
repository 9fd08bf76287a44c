import { use, type ReactNode } from "react";
import { optionsOf } from "../../../../src/protocol/chat/message-text.js";
import type { SlackAction } from "../../../../src/protocol/chat/messages.js";
import { request } from "../../data/graphql.js";
import { PressActionDocument, type MessageFragment } from "../../generated/graphql.js";
import { ActionButton } from "../../ui/button.js";
import { DialogButton } from "../../ui/dialog.js";
import { Field } from "../../ui/form.js";
import { Icon } from "../../ui/icon.js";
import { CommandList, watchRun } from "./commands.js";
import { MessageLink } from "./markup.js";

const optionElements = (options: SlackAction["options"]): ReactNode =>
  options?.map(({ text, value }) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));

/** A button or a menu, unless its command needs a role that this person lacks. */
export function MessageAction({ look, message }: { look: SlackAction; message: MessageFragment }): ReactNode {
  const commands = use(CommandList);
  const action = message.actions.find(({ name }) => name === look.name);
  const label = look.text ?? action?.command ?? "Open";
  if (!action)
    return (
      look.url && (
        <MessageLink className="button" url={look.url}>
          {label} <Icon name="external" />
        </MessageLink>
      )
    );

  const named = commands.filter(({ name, fullName }) => [name, fullName].includes(action.command));
  const command = named.find(({ machine }) => machine === message.machine) ?? named[0];
  if (!command?.allowed) return null;

  const press = async (value?: string): Promise<void> => {
    const { pressAction } = await request(PressActionDocument, {
      messageId: message.id,
      actionId: action.id,
      value,
    });
    watchRun(pressAction.id);
  };
  const kind = look.style === "primary" || look.style === "danger" ? look.style : undefined;
  const { confirm } = look;
  const isMenu = optionsOf(look) !== undefined;
  if (!isMenu && !confirm)
    return (
      <ActionButton kind={kind} action={press}>
        {label}
      </ActionButton>
    );
  // A bare `select` would run a command at each press of an arrow key.
  return (
    <DialogButton
      kind={kind}
      icon={isMenu ? "down" : undefined}
      label={label}
      title={confirm?.title ?? label}
      confirm={confirm?.ok_text ?? `Run ${command.name}`}
      submit={({ value }) => press(value)}
    >
      {confirm && <p className="prose">{confirm.text}</p>}
      {isMenu && (
        <Field label="Choice">
          <select name="value">
            {optionElements(look.options) ??
              look.option_groups?.map(({ text, options }) => (
                <optgroup key={text} label={text}>
                  {optionElements(options)}
                </optgroup>
              ))}
          </select>
        </Field>
      )}
    </DialogButton>
  );
}
