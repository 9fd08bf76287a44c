import type { GraphClient } from "../../client/graph-client.js";
import {
  CreateRepoDocument,
  DeleteCreatedRepoDocument,
  FindPullRequestDocument,
  GitCredentialsDocument,
  ImportReposDocument,
  KnownReposDocument,
  RaisePullRequestDocument,
  type ForgeRepoFieldsFragment,
  type ImportReposMutationVariables,
} from "../../protocol/generated/machine.js";
import { codeOf } from "../../support/errors.js";
import { outlastRateLimits, type Patience } from "../../support/waiting.js";
import { isUnfinished, type Fleet, type PullRequestLink, type RepoTarget } from "./target.js";

export interface HubRepo {
  id: string;
  owner: string;
  name: string;
  providerId: string;
  url?: string | null;
  cloneUrl?: string | null;
}

const PAGE = 1000;
const PLAIN_GIT = "git";

const linkOf = ({ number, url, state }: PullRequestLink): PullRequestLink => ({ number, url, state });

/** Undefined if the hub has no forge to ask, or the forge has no such owner. */
async function askForge(
  hub: GraphClient,
  scope: ImportReposMutationVariables,
  patience: Patience,
): Promise<ForgeRepoFieldsFragment[] | undefined> {
  try {
    return (await outlastRateLimits(() => hub.request(ImportReposDocument, scope), patience)).importRepos;
  } catch (error) {
    if (codeOf(error) === "invalid" || codeOf(error) === "not-found") return undefined;
    throw error;
  }
}

/** A repository that the hub knows. The hub gives the credentials, and calls the forge. */
export function hubTarget(hub: GraphClient, repo: HubRepo, patience: Patience): RepoTarget {
  const { id: repoId, owner, name, providerId } = repo;
  const url = repo.cloneUrl ?? "";
  const id = { owner, repo: name, url: repo.url ?? undefined };
  if (providerId === PLAIN_GIT) return { id, remote: { id: repoId, url } };

  const patiently = <T>(call: () => Promise<T>): Promise<T> => outlastRateLimits(call, patience);
  const credentials = async () =>
    (await hub.request(GitCredentialsDocument, { repoId })).gitCredentials ?? undefined;
  return {
    id,
    remote: { id: repoId, url, credentials },
    isArchived: async () =>
      (await askForge(hub, { owner, name, providerId }, patience))?.[0]?.isArchived ?? false,
    pullRequests: {
      async find(branches) {
        const found = await patiently(() => hub.request(FindPullRequestDocument, { repoId, ...branches }));
        return found.forgePullRequest ? linkOf(found.forgePullRequest) : undefined;
      },
      async ensure(draft) {
        const raised = await patiently(() => hub.request(RaisePullRequestDocument, { repoId, ...draft }));
        return linkOf(raised.raisePullRequest);
      },
    },
  };
}

export function hubFleet(hub: GraphClient, patience: Patience): Fleet {
  const patiently = <T>(call: () => Promise<T>): Promise<T> => outlastRateLimits(call, patience);

  async function known(scope: { owner?: string; name?: string }, offset = 0): Promise<HubRepo[]> {
    const { Repo: page } = await hub.request(KnownReposDocument, { ...scope, first: PAGE, offset });
    return page.length < PAGE ? page : [...page, ...(await known(scope, offset + PAGE))];
  }

  return {
    async find({ owner, name }) {
      const repos = await known({ owner, name });
      const targetsOf = (some: HubRepo[]): RepoTarget[] => some.map((repo) => hubTarget(hub, repo, patience));
      if (owner === undefined || (name !== undefined && repos.length > 0)) return targetsOf(repos);
      const onForge = (await askForge(hub, { owner, name }, patience))?.map(({ repo, isArchived }) => ({
        ...hubTarget(hub, repo, patience),
        isArchived: () => Promise.resolve(isArchived),
      }));
      return onForge
        ? [...targetsOf(repos.filter(({ providerId }) => providerId === PLAIN_GIT)), ...onForge]
        : targetsOf(repos);
    },
    async create(draft) {
      const { repo, created, ...facts } = (
        await patiently(() => hub.request(CreateRepoDocument, { ...draft }))
      ).createRepo;
      if (!created && !isUnfinished({ ...repo, ...facts }, draft)) return undefined;
      const target = hubTarget(hub, repo, patience);
      return {
        ...target,
        id: { ...target.id, branch: repo.defaultBranch ?? undefined },
        // With no signal: it is also called after an abort.
        remove: created
          ? () => outlastRateLimits(() => hub.request(DeleteCreatedRepoDocument, { repoId: repo.id }))
          : undefined,
      };
    },
  };
}
