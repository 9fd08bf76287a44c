import type { ReactNode } from "react";
import { LiveTopic } from "../../../../src/protocol/web.js";
import { useQuery } from "../../data/use-query.js";
import { AttentionDocument } from "../../generated/graphql.js";
import { ActivityList } from "../../goals/activity-list.js";
import { WaitingForks } from "../../goals/forks.js";
import { Link, useParams, withParams } from "../../router.js";
import { Card } from "../../ui/page.js";
import { Notice } from "../../ui/placeholders.js";

const SHOWN = 4;
const MAX_BROKEN = 200;

/** What needs a person, if anything does. */
export function Attention(): ReactNode {
  const broken = useParams().broken === "all" ? MAX_BROKEN : SHOWN;
  const { data } = useQuery(AttentionDocument, { waiting: SHOWN + 1, broken: broken + 1 }, [
    LiveTopic.activity,
  ]);
  if (!data) return null;
  const { waiting, brokenDefaultBranches, Registration: machines } = data;
  return (
    <>
      {!machines.some(({ replicas }) => replicas > 0) && (
        <Notice tone="warning">
          No machine is connected, so nothing is planned or run. Start one with{" "}
          <code>sdm start --hub {location.origin}</code>
        </Notice>
      )}
      {waiting.length > 0 && (
        <Card
          title="Waiting for approval"
          tone="warning"
          actions={waiting.length > SHOWN && <Link to="/?state=waiting">See all</Link>}
        >
          <ActivityList rows={waiting.slice(0, SHOWN)} />
        </Card>
      )}
      <WaitingForks />
      {brokenDefaultBranches.length > 0 && (
        <Card
          title="Broken default branches"
          tone="danger"
          actions={
            broken === SHOWN &&
            brokenDefaultBranches.length > SHOWN && <Link to={withParams({ broken: "all" })}>See more</Link>
          }
        >
          <ActivityList rows={brokenDefaultBranches.slice(0, broken)} />
        </Card>
      )}
    </>
  );
}
