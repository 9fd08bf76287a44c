import type { ReactNode } from "react";
import { countOf, type Checks } from "../../../../src/protocol/campaigns.js";
import { request } from "../../data/graphql.js";
import { useRole } from "../../data/session.js";
import {
  CloseCampaignDocument,
  MergeCampaignDocument,
  ResumeCampaignDocument,
} from "../../generated/graphql.js";
import { DialogButton } from "../../ui/dialog.js";
import { counted } from "../../ui/text.js";
import type { Campaign } from "./board.js";

const Choice = ({ name, children }: { name: string; children: ReactNode }): ReactNode => (
  <label className="row">
    <input type="checkbox" name={name} /> <span className="grow">{children}</span>
  </label>
);

/** What this person may do to the campaign as it stands. */
export function Controls({ campaign: { id, state, counts, rules } }: { campaign: Campaign }): ReactNode {
  if (!useRole("operator") || state === "closing" || state === "closed") return null;
  const pulls = (checks?: Checks): number =>
    countOf(counts, (one) => one.state === "pull_request" && one.checks === (checks ?? one.checks));
  const failed = countOf(counts, (one) => one.state === "failed");
  return (
    <>
      {(state === "halted" || failed > 0) && (
        <DialogButton
          kind="primary"
          icon="retry"
          label="Resume"
          title="Resume the campaign?"
          submit={() => request(ResumeCampaignDocument, { id })}
        >
          <p>
            It goes on in spite of what is red now.
            {failed > 0 &&
              ` The transform is tried again in ${counted(failed, "repository", "repositories")}.`}
          </p>
        </DialogButton>
      )}
      {pulls() > 0 && (
        <DialogButton
          kind={state === "halted" ? undefined : "primary"}
          icon="pull-request"
          label="Merge"
          title="Merge what is green?"
          confirm="Merge them"
          submit={({ unchecked, onGreen }) =>
            request(MergeCampaignDocument, { id, unchecked: !!unchecked, onGreen: !!onGreen })
          }
        >
          <p>
            {counted(pulls("passed"), "pull request has", "pull requests have")} passed. One that gets another
            commit in the meantime stays open.
          </p>
          {pulls("none") > 0 && (
            <Choice name="unchecked">Also merge {pulls("none")} that nothing builds</Choice>
          )}
          {rules.merge === "manual" && <Choice name="onGreen">Merge the others as they turn green</Choice>}
        </DialogButton>
      )}
      <DialogButton
        kind="danger"
        icon="canceled"
        label="Close"
        title="Close the campaign?"
        confirm="Close the campaign"
        submit={({ deleteBranches }) =>
          request(CloseCampaignDocument, { id, deleteBranches: !!deleteBranches })
        }
      >
        <p>
          This closes {counted(pulls(), "open pull request")}, and starts no more repositories. What is merged
          stays.
        </p>
        <Choice name="deleteBranches">Delete the branches, but for those with a person’s commit</Choice>
      </DialogButton>
    </>
  );
}
