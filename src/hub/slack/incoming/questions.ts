import type { ModalView } from "@slack/web-api";
import { escapeMarkup } from "../../../protocol/chat/message-text.js";
import { checkParameters } from "../../../protocol/chat/parameters.js";
import { SdmError } from "../../../support/errors.js";
import { allCommands } from "../../commands/built-in.js";
import { answerCommand } from "../../commands/invoke.js";
import type { Requester, RunRow } from "../../commands/tables.js";
import { withTimeLimit } from "../../commands/time-limit.js";
import { fromJson } from "../../store/columns.js";
import { findRow } from "../../store/rows.js";
import type { Db } from "../../store/store.js";
import { Refused } from "../api.js";
import type { Slack } from "../directory.js";
import { digest, mrkdwn, plain } from "../block-kit/elements.js";
import { formErrors, readForm, toModal } from "../block-kit/form.js";
import type { FormState } from "./payloads.js";
import { threadTsOf } from "../outgoing/posts.js";
import { offerFormInSlack } from "../outgoing/queue.js";

/** The block of a button that opens a form. The button's id ends in that of the run. */
export const FORM_BLOCK = "form";

export async function askingRun(db: Db, requester: Requester, id: string): Promise<RunRow> {
  const run = await findRow(db, "commandRun", id);
  if (run?.state !== "asking")
    throw new SdmError("conflict", "That command no longer waits for an answer. Start it again.");
  if (run.requesterId === requester.id) return run;
  throw new SdmError("forbidden", `Only whoever started ${run.command} may answer its questions.`);
}

/** Tells a form from one that the same run showed earlier. */
const formIdOf = ({ id, questions }: RunRow): string => `${id}/${digest(questions)}`;

async function modalOf(db: Db, run: RunRow): Promise<ModalView> {
  const listed = (await allCommands(db)).find(
    ({ machine, command }) => machine === run.machine && command.name === run.command,
  );
  const invalid = fromJson(run.problems).filter(({ kind }) => kind === "invalid");
  const lines = [listed?.command.description ?? "", ...invalid.map(({ message }) => message)];
  return toModal({
    id: formIdOf(run),
    title: run.command,
    question: escapeMarkup(lines.join("\n")),
    specs: fromJson(run.questions),
    values: fromJson(run.input).given,
  });
}

/** Opens the form of a run that is `asking`. Without a trigger, or with one that has run out, offers a button. */
export async function ask({ hub, api }: Slack, run: RunRow, triggerId: string | undefined): Promise<void> {
  try {
    if (triggerId)
      return void (await api.views.open({ trigger_id: triggerId, view: await modalOf(hub.store.db, run) }));
  } catch (error) {
    if (!(error instanceof SdmError)) throw error;
    hub.logger.warn(`The form of ${run.command} did not open. ${error.message}`);
  }
  await hub.store.write((tx) => offerFormInSlack(tx, run));
}

export async function postFormButton({ hub, api, directory }: Slack, runId: string): Promise<void> {
  const run = await findRow(hub.store.db, "commandRun", runId);
  if (run?.state !== "asking") return;
  const text = `<@${fromJson(run.requester).userId}> ${escapeMarkup(run.command)} needs more from you.`;
  const thread = await threadTsOf(hub.store.db, fromJson(run.origin).thread);
  const button = {
    type: "button",
    action_id: `0:${run.id}`,
    text: plain("Open the form", 75),
    style: "primary",
  } as const;
  const blocks = [
    { type: "section", text: mrkdwn(text, 3_000) },
    { type: "actions", block_id: FORM_BLOCK, elements: [button] },
  ];
  try {
    await directory.within(api, run.place, (channel) =>
      api.chat.postMessage({ channel, thread_ts: thread, text, blocks }),
    );
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    hub.logger.warn(`${run.command} cannot ask its questions in ${run.place}. ${error.message}`);
  }
}

/** Gives what to acknowledge the submission with: nothing closes the form. */
export async function submitForm(
  { hub }: Slack,
  requester: Requester,
  { formId, state }: { formId: string; state: FormState },
): Promise<object | undefined> {
  const { db } = hub.store;
  let run = await askingRun(db, requester, formId.split("/")[0]!);
  if (formId === formIdOf(run)) {
    const specs = fromJson(run.questions);
    const values = readForm(specs, state);
    const { problems } = withTimeLimit(() => checkParameters(specs, values));
    if (problems.length > 0) return formErrors(problems);
    run = await answerCommand(hub, requester, run.id, values);
  }
  return run.state === "asking" ? { response_action: "update", view: await modalOf(db, run) } : undefined;
}
