import { lazy, Suspense, type ReactNode } from "react";
import type { PlanFragment } from "../../generated/graphql.js";
import { useParams, withParams } from "../../router.js";
import { Card, Tabs } from "../../ui/page.js";
import { Empty, Loading } from "../../ui/placeholders.js";
import { counted } from "../../ui/text.js";
import { Timeline } from "./timeline.js";

const Graph = lazy(() => import("./graph.js"));

/** Past this a graph is too slow to lay out, and too large to read. */
const MAX_GRAPH_GOALS = 80;

export function GoalsCard({
  plan,
  selected,
}: {
  plan: PlanFragment;
  selected: string | undefined;
}): ReactNode {
  const { goals } = plan;
  const { view = matchMedia("(width < 44rem)").matches ? "timeline" : "graph" } = useParams();
  const hasGraph = goals.length > 0 && goals.length <= MAX_GRAPH_GOALS;
  const isGraph = hasGraph && view === "graph";
  const tabs = [
    { label: "Graph", to: withParams({ view: "graph" }), isOn: isGraph },
    { label: "Timeline", to: withParams({ view: "timeline" }), isOn: !isGraph },
  ];
  return (
    <Card
      title={
        <>
          {counted(goals.length, "goal")}{" "}
          <span className="aside wide-only">
            planned by {plan.registration} {plan.version}
          </span>
        </>
      }
      actions={hasGraph && <Tabs label="View" tabs={tabs} />}
    >
      {goals.length === 0 ? (
        <Empty icon="skipped" title="No rule set a goal">
          <p>The rules below say why.</p>
        </Empty>
      ) : isGraph ? (
        <Suspense fallback={<Loading />}>
          <Graph key={plan.id} goals={goals} selected={selected} />
        </Suspense>
      ) : (
        <Timeline goals={goals} selected={selected} />
      )}
    </Card>
  );
}
