import type { ForgeApi, ForgeRepo } from "../../forge/forge-api.js";
import type { Forge, RepoName } from "../../forge/forge.js";
import {
  isUnfinished,
  type Fleet,
  type PullRequestLink,
  type RepoTarget,
} from "../../machine/fleet/target.js";
import { RateLimitError, SdmError } from "../../support/errors.js";
import { outlastRateLimits, type Patience } from "../../support/waiting.js";

/** A forge that this process calls itself, with no hub. */
export interface ForgeFleet extends Fleet, Pick<Forge, "settingsHint"> {
  /** Undefined unless it is the address of one of this forge's repositories. */
  at(url: string): RepoTarget | undefined;
}

const linkOf = ({ number, url, state }: PullRequestLink): PullRequestLink => ({ number, url, state });

export function forgeFleet(forge: Forge, api: ForgeApi, patience: Patience): ForgeFleet {
  const call = paced(forge, api, patience);

  function targetOf({ owner, name }: RepoName, facts?: ForgeRepo): RepoTarget {
    const repo = { owner, name };
    const url = forge.cloneUrl(repo) ?? "";
    return {
      id: { owner, repo: name, url: forge.webUrl(repo) },
      remote: { id: url, url, credentials: () => api.gitCredentials(repo) },
      isArchived: async () => (facts ?? (await call((it) => it.findRepo(repo))))?.isArchived ?? false,
      pullRequests: {
        async find(branches) {
          const found = await call((it) => it.findPullRequest(repo, branches));
          return found && linkOf(found);
        },
        ensure: async (draft) => linkOf(await call((it) => it.ensurePullRequest(repo, draft))),
      },
    };
  }

  return {
    settingsHint: forge.settingsHint,
    at(url) {
      const [, owner, name] = /([^/]+)\/([^/]+?)(?:\.git)?\/?$/.exec(url) ?? [];
      const target = owner && name ? targetOf({ owner, name }) : undefined;
      return target?.remote.url === url.replace(/(\.git)?\/?$/, ".git") ? target : undefined;
    },
    async find({ owner, name }) {
      if (owner === undefined) throw new SdmError("usage", "Name the owner too, as in acme/shop.");
      const repos = await call(async (it) =>
        name ? [(await it.findRepo({ owner, name })) ?? []].flat() : it.listRepos(owner),
      );
      return repos.map((facts) => targetOf(facts, facts));
    },
    async create(draft) {
      const repo = await call((it) => it.ensureRepo(draft));
      if (!repo.created && !isUnfinished(repo, draft)) return undefined;
      const target = targetOf(repo, repo);
      return {
        ...target,
        id: { ...target.id, branch: repo.defaultBranch },
        // With no signal: it is also called after an abort.
        remove: repo.created ? () => outlastRateLimits(() => api.deleteRepo(repo)) : undefined,
      };
    },
  };
}

/** Keeps to the forge's limits on writes. When the forge still says to wait, every call waits. */
function paced(
  forge: Forge,
  api: ForgeApi,
  patience: Patience,
): <T>(call: (api: ForgeApi) => Promise<T>) => Promise<T> {
  const writes: number[] = [];
  let pausedUntil = 0;
  const holdUntil = (time: number): void => {
    if (time > Date.now())
      throw new RateLimitError(`Keeping to the limits of ${forge.kind}.`, time - Date.now());
  };
  const beforeWrite = async (): Promise<void> => {
    holdUntil(
      Math.max(0, ...forge.writeLimits.map((limit) => (writes.at(-limit.writes) ?? 0) + limit.perMs)),
    );
    writes.push(Date.now());
  };
  const limited = api.with({ signal: patience.signal, beforeWrite });
  const onWait = (limit: RateLimitError): void => {
    if (pausedUntil <= Date.now()) patience.onWait?.(limit);
    pausedUntil = Math.max(pausedUntil, Date.now() + limit.retryAfterMs);
  };
  return (call) =>
    outlastRateLimits(
      async () => {
        holdUntil(pausedUntil);
        return call(limited);
      },
      { ...patience, onWait },
    );
}
