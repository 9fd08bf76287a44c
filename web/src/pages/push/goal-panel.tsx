import type { ReactNode } from "react";
import { pagePaths } from "../../../../src/protocol/pages.js";
import type { GoalFragment } from "../../generated/graphql.js";
import { GoalActions } from "../../goals/goal-actions.js";
import { StateIcon } from "../../goals/state.js";
import { LogExcerpt } from "../../logs/log-excerpt.js";
import { Link } from "../../router.js";
import { Icon } from "../../ui/icon.js";
import { Card, Fact } from "../../ui/page.js";
import { Linked, OutsideLink } from "../../ui/text.js";
import { Ago } from "../../ui/time.js";

const done: Record<string, string> = {
  approve: "Approved",
  "pre-approve": "Approved to start",
  deny: "Denied",
  retry: "Retried",
  rollback: "Rolled back to",
  cancel: "Canceled",
  finish: "Finished",
};

export function GoalPanel({ goal, subject }: { goal: GoalFragment; subject: string }): ReactNode {
  const { id, name, state, description, environment, externalUrls, provenance } = goal;
  const attempt = goal.attempts.at(-1)?.number;
  return (
    <Card
      title={
        <>
          <StateIcon state={state} /> {name}
        </>
      }
      actions={
        <>
          <GoalActions goal={goal} subject={subject} />
          {attempt && (
            <Link className="button" to={pagePaths.log(id)}>
              <Icon name="terminal" /> Full log
            </Link>
          )}
        </>
      }
    >
      <div className="padded stack tight">
        <p className="prose">
          <Linked text={description} />
        </p>
        <div className="facts small">
          {environment && (
            <Fact icon="globe" label="Environment">
              {environment}
            </Fact>
          )}
          {attempt && attempt > 1 && (
            <Fact icon="retry" label="Attempts">
              Attempt {attempt}
            </Fact>
          )}
          {externalUrls.map(({ label, url }, index) => (
            <Fact key={index} icon="external" label="Link">
              <OutsideLink url={url}>{label ?? url}</OutsideLink>
            </Fact>
          ))}
          {provenance.slice(-5).map(({ action, userId, ts }) => (
            <Fact key={ts} icon="person" label="History">
              {done[action] ?? action} by {userId}, <Ago time={ts} />
            </Fact>
          ))}
        </div>
      </div>
      {attempt && <LogExcerpt key={attempt} goalId={id} attempt={attempt} hasFailed={state === "failure"} />}
    </Card>
  );
}
