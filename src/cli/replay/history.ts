import type { GraphClient } from "../../client/graph-client.js";
import {
  triggerOfPullRequest,
  triggerOfPush,
  triggerOfTag,
  type Trigger,
} from "../../machine/planning/index.js";
import {
  ReplayPullRequestsDocument,
  ReplayPushesDocument,
  ReplayTagsDocument,
  type ComparedSetFragment,
} from "../../protocol/generated/machine.js";
import { codeOf } from "../../support/errors.js";

export interface PastTrigger {
  trigger: Trigger;
  /** The machine's latest plan for it. */
  stored: ComparedSetFragment | undefined;
}

const PAGE_LENGTH = 100;

/** The stored pushes, tags and planned pull requests, a page at a time. */
export async function* history(
  graph: GraphClient,
  machine: string,
  from: Date,
): AsyncGenerator<PastTrigger[]> {
  const since = from.toISOString();
  const pushes = pages(
    async (page) => (await graph.request(ReplayPushesDocument, { machine, since, ...page })).Push,
  );
  for await (const page of pushes) {
    yield page.map((push) => ({ trigger: triggerOfPush(push), stored: latest(push.goalSets) }));
  }
  const tags = pages(
    async (page) => (await graph.request(ReplayTagsDocument, { machine, since, ...page })).Tag,
  );
  for await (const page of tags) {
    yield page.map((tag) => ({ trigger: triggerOfTag(tag), stored: latest(tag.goalSets) }));
  }

  // A pull request is one row, so only its plans tell which heads it has had.
  const requests = pages(
    async (page) => (await graph.request(ReplayPullRequestsDocument, { machine, ...page })).PullRequest,
  );
  for await (const page of requests) {
    yield page.flatMap(({ goalSets, ...request }) =>
      goalSets
        .filter((set) => set.ts >= from.getTime())
        .filter((set) => set === latest(goalSets.filter(({ commit }) => commit.sha === set.commit.sha)))
        .map((stored) => {
          const updatedAt = new Date(stored.ts).toISOString();
          return { trigger: triggerOfPullRequest({ ...request, head: stored.commit, updatedAt }), stored };
        }),
    );
  }
}

const latest = <Set extends ComparedSetFragment>(sets: Set[]): Set | undefined =>
  sets.toSorted((one, other) => one.replan - other.replan).at(-1);

async function* pages<Row extends { id: string }>(
  read: (page: { first: number; offset: number; afterId?: string }) => Promise<Row[]>,
): AsyncGenerator<Row[]> {
  let [first, offset] = [PAGE_LENGTH, 0];
  let afterId: string | undefined;
  for (;;) {
    let rows: Row[];
    try {
      rows = await read({ first, offset, afterId });
    } catch (error) {
      // Pushes of many commits, or plans of many goals, can put a page over the hub's limit.
      if (codeOf(error) !== "too-large" || first === 1) throw error;
      first = Math.ceil(first / 4);
      continue;
    }
    yield rows;
    if (rows.length < first) return;
    offset += rows.length;
    afterId = rows.at(-1)?.id;
  }
}
