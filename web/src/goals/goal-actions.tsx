import type { ReactNode } from "react";
import { hasEnded } from "../../../src/protocol/goals/goal-states.js";
import { request } from "../data/graphql.js";
import { useRole } from "../data/session.js";
import {
  ApproveGoalDocument,
  CancelGoalDocument,
  RetryGoalDocument,
  type GoalFragment,
} from "../generated/graphql.js";
import { ActionButton } from "../ui/button.js";
import { DialogButton } from "../ui/dialog.js";
import { Field } from "../ui/form.js";

/** What this person may do to the goal as it stands. `subject` names its commit. */
export function GoalActions({ goal, subject }: { goal: GoalFragment; subject: string }): ReactNode {
  const { id, name, state, environment } = goal;
  if (!useRole("operator")) return null;
  return (
    <>
      {state.startsWith("waiting") && (
        <DialogButton
          kind="primary"
          icon="check"
          label="Approve"
          title={`Approve ${name}?`}
          submit={() => request(ApproveGoalDocument, { id })}
        >
          <p>
            {state === "waiting_for_pre_approval"
              ? `It will start for ${subject}${environment ? `, in ${environment}` : ""}.`
              : `It has run for ${subject}. The goals that wait for it will start.`}
          </p>
        </DialogButton>
      )}
      {goal.canRetry && (
        <ActionButton icon="retry" action={() => request(RetryGoalDocument, { id })}>
          Retry
        </ActionButton>
      )}
      {!hasEnded(state) && (
        <DialogButton
          kind="danger"
          icon="canceled"
          label="Cancel"
          title={`Cancel ${name}?`}
          confirm="Cancel the goal"
          submit={({ reason }) => request(CancelGoalDocument, { id, reason })}
        >
          <p>The goals that wait for it are canceled too.</p>
          <Field label="Reason" hint="Optional. It shows on the goal.">
            <input name="reason" maxLength={200} autoComplete="off" />
          </Field>
        </DialogButton>
      )}
    </>
  );
}
