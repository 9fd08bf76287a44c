import type { GraphClient } from "../../client/graph-client.js";
import type { Mirror, Mirrors } from "../../git/types.js";
import type { Trigger } from "../../machine/planning/index.js";
import { NextPushDocument } from "../../protocol/generated/cli.js";
import { codeOf } from "../../support/errors.js";

/**
 * The mirrors as a past push saw them. A new branch is compared with the default branch, which may have
 * merged it since. Where that branch stood then is where its next push started from.
 */
export function mirrorsAsOf(mirrors: Mirrors, graph: GraphClient, { push }: Trigger): Mirrors {
  const trunkThen = async (branch: string): Promise<string | undefined> => {
    const { Push } = await graph.request(NextPushDocument, {
      repoId: push.repo.id,
      branch,
      afterId: push.id,
    });
    return Push[0]?.before?.sha;
  };
  return {
    ...mirrors,
    of(remote) {
      // By address, since the cache serves every hub, and two hubs can give two repositories one id.
      const mirror = mirrors.of({ ...remote, id: remote.url });
      const changedToday = mirror.changedFiles.bind(mirror);
      const changedFiles: Mirror["changedFiles"] = async (range) => {
        const { before, after, defaultBranch } = range;
        const trunk = !before && defaultBranch && (await trunkThen(defaultBranch));
        if (!trunk) return changedToday(range);
        try {
          return (await mirror.isAncestor(after, trunk))
            ? undefined
            : await mirror.changedSinceMergeBase(trunk, after);
        } catch (error) {
          if (codeOf(error) !== "not-found") throw error;
          return changedToday(range);
        }
      };
      return Object.assign(mirror, { changedFiles });
    },
  };
}
