import type { Action, Attachment, MenuOption, SlackMessage } from "../../client/messages/message.js";
import type { ParameterValue } from "../../protocol/chat/parameters.js";
import { SdmError } from "../../support/errors.js";
import type { HandlerContext } from "../context/context.js";
import { describeValue } from "../describe-value.js";

const titled =
  (color: string) =>
  (title: string, text: string, more?: Attachment): SlackMessage => ({
    attachments: [{ color, title, text, fallback: title, mrkdwn_in: ["text"], ...more }],
  });

/** The footer names the run, which the machine's log names too. */
const traced =
  (color: string) =>
  (title: string, text: string, context?: HandlerContext, more?: Attachment): SlackMessage =>
    titled(color)(title, text, { footer: context?.correlationId, ...more });

export const slackSuccessMessage = titled("#2e9e5b");
export const slackInfoMessage = titled("#6b7785");
export const slackQuestionMessage = titled("#3578c4");
export const slackWarningMessage = traced("#d99a1c");
export const slackErrorMessage = traced("#cf3b3b");

/** A command's name, its registration, or its class. */
export type CommandReference = string | { readonly name: string };

export type ActionParameters = Record<string, ParameterValue | undefined>;

export type ButtonSpecification = Pick<Action, "text" | "style" | "confirm">;

export interface MenuSpecification {
  text: string;
  options: MenuOption[] | { text: string; options: MenuOption[] }[];
}

function nameOfCommand(command: CommandReference): string {
  const name = typeof command === "string" ? command : command?.name;
  if (typeof name === "string" && name !== "") return name;
  throw new SdmError("usage", `Expected a command or its name, but got ${describeValue(command)}.`);
}

/** A button that runs a command as whoever presses it. */
export function actionableButton(
  button: ButtonSpecification,
  command: CommandReference,
  parameters: ActionParameters = {},
): Action {
  return { ...button, type: "button", command: { name: nameOfCommand(command), parameters } };
}

/** A menu that runs a command, with the choice as the value of `parameterName`. */
export function actionableMenu(
  { text, options }: MenuSpecification,
  command: CommandReference,
  parameterName: string,
  parameters: ActionParameters = {},
): Action {
  const choices = options.every((option) => "value" in option)
    ? { options }
    : { option_groups: options as Action["option_groups"] };
  return {
    text,
    type: "select",
    ...choices,
    command: { name: nameOfCommand(command), parameters, parameterName },
  };
}
