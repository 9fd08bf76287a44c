import type { SlackMessage } from "../client/messages/message.js";
import {
  AnswerCommandDocument,
  FollowCommandRunDocument,
  MessagesInFullDocument,
  PressActionDocument,
  RunCommandByNameDocument,
  RunCommandDocument,
  type FollowedRunFragment,
  type MessagesInFullQuery,
} from "../protocol/generated/cli.js";
import type { ParameterSpec, ParameterValue } from "../protocol/chat/parameters.js";
import { SdmError } from "../support/errors.js";
import type { Throwaway } from "./throwaway.js";

export type TestParameters = Readonly<Record<string, ParameterValue>>;

export interface TestMessage {
  /** `#channel` or `@user`. */
  to: string;
  /** All of it as plain text, without a file's content. */
  text: string;
  /** In Slack's format and markup. */
  body: SlackMessage;
  /** The `id` that it was sent with. */
  id: string | undefined;
  isReply: boolean;
  file: { name: string; content: string } | undefined;
  /** The text of each button and menu that runs a command. */
  actions: string[];
  /** Presses a button, or picks `value` from a menu. */
  press(action: string, value?: string): Promise<TestCommand>;
}

/** A command that has ended, or waits for an answer. */
export interface TestCommand {
  state: "succeeded" | "failed" | "canceled" | "asking";
  /** Undefined while it is asking. */
  code: number | undefined;
  /** Why it failed, or what it returned as its `message`. */
  message: string | undefined;
  data: unknown;
  messages: TestMessage[];
  /** While it is asking: the names of the parameters in its form, and what is missing or wrong. */
  questions: string[];
  problems: string[];
  answer(parameters: TestParameters): Promise<TestCommand>;
}

export interface TestCommandOptions {
  /** Where it is said. Without one, it is a direct message. */
  channel?: string;
}

export interface TestChat {
  /** Runs a command by its name, as an admin, until it ends or asks. */
  command(name: string, parameters?: TestParameters, options?: TestCommandOptions): Promise<TestCommand>;
  /** The same by what someone would type, such as `deploy env=staging`. */
  say(text: string, options?: TestCommandOptions): Promise<TestCommand>;
  /** What commands, goals and listeners have sent, oldest first, and each as it now reads. */
  messages(): Promise<TestMessage[]>;
}

type StoredMessage = MessagesInFullQuery["ChatMessage"][number];

/** @internal */
export function testChat({ graph }: Throwaway): TestChat {
  async function stored(): Promise<StoredMessage[]> {
    const all: StoredMessage[] = [];
    for (;;) {
      const page = (await graph.request(MessagesInFullDocument, { offset: all.length })).ChatMessage;
      if (page.length === 0) return all.reverse();
      all.push(...page);
    }
  }

  const testMessage = (message: StoredMessage): TestMessage => ({
    to: message.place,
    text: message.text,
    body: message.body as SlackMessage,
    id: message.key ?? undefined,
    isReply: message.threadId !== null,
    file: message.file ? { name: message.file.name, content: message.file.content } : undefined,
    actions: message.actions.map(({ text }) => text),
    async press(label, value) {
      const action = message.actions.find(({ text }) => text === label);
      if (!action) throw new SdmError("not-found", `The message has no button or menu "${label}".`);
      const pressed = { messageId: message.id, actionId: action.id, value };
      return follow((await graph.request(PressActionDocument, pressed)).pressAction);
    },
  });

  async function follow(run: FollowedRunFragment): Promise<TestCommand> {
    const { id, state, version } = run;
    if (state === "queued" || state === "running") {
      return follow((await graph.request(FollowCommandRunDocument, { id, after: version })).followCommandRun);
    }
    const own = (await stored()).filter((message) => run.messages.some((it) => it.id === message.id));
    return {
      state,
      code: run.code ?? undefined,
      message: run.message ?? undefined,
      data: run.data ?? undefined,
      messages: own.map(testMessage),
      questions: (run.questions as ParameterSpec[]).map(({ name }) => name),
      problems: run.problems.map(({ message }) => message),
      answer: async (parameters) =>
        follow((await graph.request(AnswerCommandDocument, { id, parameters })).answerCommand),
    };
  }

  return {
    command: async (name, parameters, { channel } = {}) =>
      follow((await graph.request(RunCommandByNameDocument, { name, parameters, channel })).runCommand),
    say: async (text, { channel } = {}) =>
      follow((await graph.request(RunCommandDocument, { text, channel })).runCommand),
    messages: async () => (await stored()).map(testMessage),
  };
}
