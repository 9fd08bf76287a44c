import { useEffect, useRef, useState, type ReactNode } from "react";
import type { GoalFragment } from "../../generated/graphql.js";
import { Elapsed } from "../../goals/elapsed.js";
import { looks, StateIcon } from "../../goals/state.js";
import { Link, withParams } from "../../router.js";
import { layOut, NODE } from "./layout.js";

export default function Graph({
  goals,
  selected,
}: {
  goals: GoalFragment[];
  selected: string | undefined;
}): ReactNode {
  // A plan's shape never changes.
  const [{ width, height, corners, edges }] = useState(() => layOut(goals));
  const byName = new Map(goals.map((goal) => [goal.uniqueName, goal]));
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const corner = corners.get(goals.find(({ id }) => id === selected)?.uniqueName ?? "");
    const { clientWidth = 0, clientHeight = 0 } = frame.current ?? {};
    if (corner)
      frame.current?.scrollTo(
        corner.x + 1.5 * NODE.width - clientWidth,
        corner.y + 2 * NODE.height - clientHeight,
      );
  }, []);

  return (
    <div className="graph" ref={frame}>
      <div style={{ width, height }}>
        <svg width={width} height={height} aria-hidden>
          {edges.map(({ from, to, path }, index) => (
            <path
              key={index}
              d={path}
              data-open={byName.get(from)?.state === "success"}
              data-near={[from, to].some((name) => byName.get(name)?.id === selected)}
            />
          ))}
        </svg>
        {goals.map(({ id, uniqueName, name, state, phase, environment, attempts }) => (
          <Link
            key={id}
            className="node"
            to={withParams({ goal: id, plan: undefined })}
            replace
            title={name}
            data-tone={looks[state].tone}
            aria-current={id === selected || undefined}
            style={{ ...NODE, left: corners.get(uniqueName)?.x, top: corners.get(uniqueName)?.y }}
          >
            <StateIcon state={state} />
            <strong className="truncate">{name}</strong>
            <span className="muted small truncate">
              {(state === "in_process" && phase) ||
                (state === "success" && environment) ||
                looks[state].label}
            </span>
            <span className="muted small">
              <Elapsed spans={attempts.slice(-1)} />
            </span>
          </Link>
        ))}
      </div>
    </div>
  );
}
