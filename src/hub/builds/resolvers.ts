import { goalStatusesOf } from "../goals/commit-statuses.js";
import type { Context } from "../graphql/context.js";
import { Entity } from "../graphql/entity.js";
import { filterOf, passes } from "../graphql/filters.js";
import type { DockerImage, Resolvers } from "../graphql/generated/resolvers.js";
import { commitAt, pushes } from "../pushes/entities.js";
import type { CommitRow } from "../pushes/tables.js";
import { repoOf } from "../repos/entities.js";
import { statusId } from "./record.js";

const builds = new Entity("build", { order: ["timestamp", "desc"] });
const artifacts = new Entity("artifact", { order: ["timestamp", "desc"] });
const statuses = new Entity("commitStatus", { order: ["context", "asc"] });

type Place = Pick<CommitRow, "repoId" | "sha">;

const at = ({ sha, repoId }: Place): Place => ({ sha, repoId });

const commitOf = ({ repoId, sha }: Place, _args: unknown, context: Context): Promise<CommitRow> =>
  commitAt(context, repoId, sha);

async function imagesOf(commit: CommitRow, _args: unknown, context: Context): Promise<DockerImage[]> {
  const images = await artifacts.having(context, at(commit), { kind: "image" });
  return images.map(({ name }) => ({ image: name, imageName: name }));
}

export const buildResolvers: Resolvers = {
  Query: { Build: builds.list, Artifact: artifacts.list },
  Build: {
    repo: repoOf,
    commit: commitOf,
    push: async (build, _args, context) =>
      (await pushes.having(context, at(build))).find(({ name }) => name === (build.branch ?? name)) ?? null,
  },
  Artifact: { repo: repoOf, commit: commitOf },
  Status: { commit: commitOf },
  Push: {
    async builds({ repoId, sha, name }, _args, context) {
      const all = await builds.having(context, { sha: sha ?? "", repoId });
      return all.filter(({ branch }) => (branch ?? name) === name);
    },
  },
  Commit: {
    builds: (commit, args, context) => builds.having(context, at(commit), args),
    artifacts: (commit, args, context) => artifacts.having(context, at(commit), args),
    images: imagesOf,
    image: async (commit, args, context) => (await imagesOf(commit, args, context))[0] ?? null,
    async statuses(commit, args, context) {
      const [reported, own] = await Promise.all([
        statuses.having(context, at(commit)),
        goalStatusesOf(context, commit),
      ]);
      // A forge echoes the statuses of goals, later than we know them.
      const byId = new Map(reported.map((status) => [status.id, status]));
      for (const status of own) {
        const id = statusId(commit.repoId, commit.sha, status.context);
        byId.set(id, { ...status, id, repoId: commit.repoId });
      }
      const filter = filterOf(args);
      return [...byId.values()].filter((status) => passes(status, filter));
    },
  },
};
