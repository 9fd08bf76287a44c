import type { ForgeApi } from "../../forge/forge-api.js";
import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { Context } from "../graphql/context.js";
import type { Resolvers } from "../graphql/generated/resolvers.js";
import { requireRole } from "../keys/access.js";
import { repos } from "../repos/entities.js";
import { slugOf } from "../repos/names.js";
import { recordRepoEvent } from "../repos/record-repo.js";
import type { RepoRow } from "../repos/tables.js";
import { skillsOnRelease } from "../skills/on-events.js";
import { flag } from "../store/columns.js";
import { readTimer, setTimer } from "../timers/timers.js";
import { callForge } from "./call-forge.js";
import { connectionFor, recordRepos } from "./import-repos.js";

const UNDO_MS = 60 * 60_000;
const undoTimer = (repoId: string): string => `repo-created:${repoId}`;

/** Calls the repository's forge for a machine. `audited` is the action, and what follows the repository's name. */
async function onRepo<T>(
  context: Context,
  repoId: string,
  call: (api: ForgeApi, repo: RepoRow) => Promise<T>,
  audited?: [action: string, subject: string],
): Promise<T> {
  const { hub, caller } = context;
  requireRole(caller, "machine");
  const repo = await repos.get(context, repoId);
  const result = await callForge(hub, repo, (api) => call(api, repo));
  if (audited) await hub.store.write((tx) => audit(tx, caller, audited[0], `${slugOf(repo)}${audited[1]}`));
  return result;
}

const found = <T>(thing: T): T & { created: boolean } => ({ ...thing, created: false });

export const forgeCallResolvers: Resolvers = {
  Query: {
    forgePullRequest: (_root, { repoId, number, head, base }, context) =>
      onRepo(context, repoId, async (api, repo) => {
        const which = number ? { number } : head && { head, base: base ?? undefined };
        if (!which) throw new SdmError("invalid", "Give the pull request's number, or its branch as head.");
        const pull = await api.findPullRequest(repo, which);
        return pull ? found(pull) : null;
      }),
  },
  Mutation: {
    async importRepos(_root, { owner, name, providerId }, { hub, caller }) {
      requireRole(caller, "machine");
      const connection = await connectionFor(hub, owner, providerId);
      const listed = await callForge(hub, connection, async (api) =>
        name ? [(await api.findRepo({ owner, name })) ?? []].flat() : api.listRepos(owner),
      );
      return recordRepos(hub, connection.connectionId, listed.map(found));
    },

    async createRepo(_root, { providerId, description, ...draft }, { hub, caller }) {
      requireRole(caller, "machine");
      const connection = await connectionFor(hub, draft.owner, providerId);
      const facts = await callForge(hub, connection, (api) =>
        api.ensureRepo({ ...draft, description: description ?? "" }),
      );
      const [recorded] = await recordRepos(hub, connection.connectionId, [facts]);
      if (!recorded) throw new Error("A repository was not recorded.");
      if (!facts.created) return recorded;
      await hub.store.write(async (tx) => {
        const { id, owner, name } = recorded.repo;
        // It has no refs, so the first that git shows is a push, even if no webhook tells of it.
        await tx.db.updateTable("repo").set({ refsKnown: 1 }).where("id", "=", id).execute();
        await tx.db
          .deleteFrom("timer")
          .where("name", "like", undoTimer("%"))
          .where("at", "<", Date.now())
          .execute();
        await setTimer(tx, undoTimer(id), Date.now() + UNDO_MS);
        await audit(tx, caller, "repo.create", `${owner}/${name}`);
      });
      return recorded;
    },

    deleteCreatedRepo: (_root, { repoId }, context) =>
      onRepo(
        context,
        repoId,
        async (api, repo) => {
          const { store } = context.hub;
          if ((await readTimer(store.db, undoTimer(repoId))) < Date.now()) {
            throw new SdmError(
              "conflict",
              `The hub did not create ${slugOf(repo)} in the last hour. Delete it on its forge.`,
            );
          }
          if ((await api.findRepo(repo))?.forgeId === repo.forgeId) await api.deleteRepo(repo);
          const facts = {
            ...repo,
            defaultBranch: undefined,
            updatedAt: undefined,
            isPrivate: repo.isPrivate === 1,
          };
          await store.write((tx) =>
            recordRepoEvent(tx, repo, { kind: "repo", action: "deleted", repo: facts }),
          );
          return true;
        },
        ["repo.delete", ""],
      ),

    addTopics: (_root, { repoId, topics }, context) =>
      onRepo(context, repoId, (api, repo) => api.addTopics(repo, topics)),

    raisePullRequest: (_root, { repoId, base, ...draft }, context) =>
      onRepo(context, repoId, (api, repo) =>
        api.ensurePullRequest(repo, { ...draft, base: base ?? repo.defaultBranch ?? "main" }),
      ),

    raiseIssue: (_root, { repoId, title, body, key }, context) =>
      onRepo(context, repoId, (api, repo) => api.ensureIssue(repo, { key: key ?? title, title, body })),

    postComment: (_root, { repoId, number, body, key }, context) =>
      onRepo(context, repoId, (api, repo) => api.ensureComment(repo, number, { key: key ?? body, body })),

    createRelease: (_root, { repoId, name, makeLatest, ...draft }, context) =>
      onRepo(
        context,
        repoId,
        async (api, repo) => {
          const named = { ...draft, name: name ?? draft.tag };
          const release = await api.ensureRelease(repo, { ...named, makeLatest: makeLatest ?? undefined });
          // Not every forge has a webhook that would tell of it.
          const made = {
            ...release,
            name: named.name,
            tagName: release.tag,
            prerelease: flag(release.prerelease),
          };
          if (!release.draft) await context.hub.store.write((tx) => skillsOnRelease(tx, repo, made));
          return release;
        },
        ["release.create", ` ${draft.tag}`],
      ),
  },
};
