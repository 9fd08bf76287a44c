import type { Merge, PullRequestDraft, ReleaseDraft } from "../forge-api.js";
import type { RepoName } from "../forge.js";
import type { Rest } from "../rest.js";
import type { RepoJson } from "./repos.js";

/** This folder has the calls of an API that is modelled on GitHub's. A variant is where one differs. */
export interface Variant {
  reposOf(rest: Rest, owner: string): Promise<RepoJson[]>;
  topics: { field: string; maxCount: number; maxLength: number };
  /** The path under which a branch is deleted. */
  branchRefs: string;
  /** Narrows a list of pull requests, as far as the forge can. */
  pullFilter(
    repo: RepoName,
    branches: Partial<Pick<PullRequestDraft, "head" | "base">>,
  ): Record<string, string | undefined>;
  merge(repo: Rest, number: number, merge: Merge): Promise<void>;
  /** What else a new release is given. */
  releaseFields(draft: ReleaseDraft): object;
  tagRefs: string;
  maxStatusLength: number;
}

export const MAX_BODY_LENGTH = 65_000;
