import type { StatusFacts } from "../../protocol/forge-events.js";
import type { Context } from "../graphql/context.js";
import type { CommitRow } from "../pushes/tables.js";
import { pushUrl } from "../web/links.js";
import { goals, goalSets } from "./entities.js";
import { standingAmong } from "./standing-sets.js";
import { contextOf, statusOf, weightOf } from "./statuses.js";

/** The statuses that a commit's goals give it, worked out as those for its forge are. */
export async function goalStatusesOf(context: Context, { repoId, sha }: CommitRow): Promise<StatusFacts[]> {
  const sets = standingAmong((await goalSets.having(context, { sha, repoId })).toReversed());
  const all = await Promise.all(
    sets.map(async (set) =>
      (await goals.having(context, { goalSetId: set.id })).map((goal) => ({ set, goal })),
    ),
  );
  const worstLast = all.flat().sort((a, b) => weightOf(a.goal) - weightOf(b.goal));
  const worst = new Map(worstLast.map((found) => [contextOf(found.set, found.goal), found]));
  return [...worst].map(([name, { set, goal }]) => ({
    sha,
    context: name,
    state: statusOf(goal.state),
    description: goal.description,
    targetUrl: pushUrl(context.hub, set.triggerId, goal.id),
    timestamp: new Date(goal.ts).toISOString(),
  }));
}
