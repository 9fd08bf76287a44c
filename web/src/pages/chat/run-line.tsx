import type { ReactNode } from "react";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import { CancelCommandDocument, type CommandRunState, type RunFragment } from "../../generated/graphql.js";
import { Badge, type Look } from "../../ui/badge.js";
import { ActionButton, Button } from "../../ui/button.js";
import { Icon } from "../../ui/icon.js";
import { Ago } from "../../ui/time.js";
import { watchRun } from "./commands.js";

const looks: Record<CommandRunState, Look & { isOpen?: boolean }> = {
  asking: { label: "Needs an answer", icon: "waiting", tone: "warning", isOpen: true },
  queued: { label: "Queued", icon: "queued", tone: "info", isOpen: true },
  running: { label: "Running", icon: "running", tone: "info", isOpen: true },
  succeeded: { label: "Done", icon: "success", tone: "success" },
  failed: { label: "Failed", icon: "failure", tone: "danger" },
  canceled: { label: "Canceled", icon: "canceled", tone: "neutral" },
};

/** Who ran which command, among the messages. The hub keeps no values of a run. */
export function RunLine({ run }: { run: RunFragment }): ReactNode {
  const { id, state, isOwn } = run;
  const look = looks[state];
  const mayCancel = useRole("admin") || isOwn;
  return (
    <li className="message run-line">
      <span className="avatar">
        <Icon name="person" />
      </span>
      <div className="row">
        <span className="markup">
          <strong>{run.caller}</strong> ran <code>{run.command}</code>
        </span>
        <Badge look={look} />
        <span className="muted small">
          <Ago time={run.createdAt} />
        </span>
        {isOwn && state === "asking" && <Button onClick={() => watchRun(id)}>Answer</Button>}
        {look.isOpen && mayCancel && (
          <ActionButton kind="quiet" action={() => request(CancelCommandDocument, { id })}>
            Cancel
          </ActionButton>
        )}
      </div>
    </li>
  );
}
