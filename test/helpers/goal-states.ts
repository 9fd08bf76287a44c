import { expect } from "@jest/globals";
import { eventually } from "./eventually.js";

/** The goals of one commit, by unique name. */
export async function goalsOf(hub, sha: string) {
  const query =
    'query ($sha: String) { SdmGoal(sha: [$sha], _orderBy: "id", _ordering: asc) { id uniqueName state description externalUrls { url } } }';
  const { SdmGoal } = await hub.graphql(query, { sha });
  return Object.fromEntries(SdmGoal.map((goal) => [goal.uniqueName, goal]));
}

/** Waits until these goals of a commit are in these states, and returns all its goals. */
export function reaches(hub, sha: string, states: Record<string, string>, timeoutMs?: number) {
  return eventually(async () => {
    const goals = await goalsOf(hub, sha);
    expect(goals).toMatchObject(
      Object.fromEntries(Object.entries(states).map(([name, state]) => [name, { state }])),
    );
    return goals;
  }, timeoutMs);
}
