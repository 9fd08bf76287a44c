import { use, type ReactNode } from "react";
import type { ParameterSpec } from "../../../../src/protocol/chat/parameters.js";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { request } from "../../data/graphql.js";
import { useQuery } from "../../data/use-query.js";
import { AnswerCommandDocument, CancelCommandDocument, QuestionsDocument } from "../../generated/graphql.js";
import { ActionButton, Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { ParameterForm } from "../../ui/parameter-form.js";
import { Notice } from "../../ui/placeholders.js";
import { CommandList, runIn, specsOf, watchRun } from "./commands.js";

const close = (): void => watchRun(undefined);

/** The form of a command that was picked, before it runs. */
export function CommandDialog({ place, name }: { place: string; name: string }): ReactNode {
  const command = use(CommandList).find(({ fullName, allowed }) => allowed && fullName === name);
  if (!command) return null;
  return (
    <Dialog title={command.name} onClose={close}>
      <p className="muted prose">{command.description ?? `A command of ${command.machine}`}</p>
      {!command.available && (
        <Notice tone="warning">Its machine, {command.machine}, is not connected.</Notice>
      )}
      <ParameterForm specs={specsOf(command)} submit={(parameters) => runIn(place, { name, parameters })}>
        <div className="row buttons">
          <Button onClick={close}>Not now</Button>
          <Button type="submit" kind="primary">
            Run in {place}
          </Button>
        </div>
      </ParameterForm>
    </Dialog>
  );
}

/** Opens whenever this run asks its caller for values. */
export function QuestionsDialog({ id }: { id: string }): ReactNode {
  const run = useQuery(QuestionsDocument, { id }, [LiveTopic.run(id)]).data?.CommandRun[0];
  if (run?.state !== "asking" || !run.isOwn) return null;
  return (
    <Dialog key={run.version} title={`${run.command} needs an answer`} onClose={close}>
      <ParameterForm
        specs={run.questions as ParameterSpec[]}
        problems={run.problems.filter(({ kind }) => kind === "invalid")}
        submit={(parameters) => request(AnswerCommandDocument, { id, parameters })}
      >
        <div className="row buttons">
          <ActionButton action={() => request(CancelCommandDocument, { id })}>
            Cancel the command
          </ActionButton>
          <Button type="submit" kind="primary">
            Continue
          </Button>
        </div>
      </ParameterForm>
    </Dialog>
  );
}
