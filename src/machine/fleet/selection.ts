import { projectUtils } from "../../project/project-utils.js";
import type { Project, RepoRef } from "../../project/project.js";
import { MappedParameters } from "../../protocol/chat/commands.js";
import { messageOf, SdmError } from "../../support/errors.js";
import type { ParametersOf } from "../commands/parameter-definitions.js";
import { slugOf, type Fleet, type RepoTarget } from "./target.js";

/** What every transform and inspection takes, to choose its repositories. */
export const TARGET_PARAMETERS = {
  "targets.owner": { required: false, description: "The owner. Default: that of the channel's repository" },
  "targets.repo": {
    required: false,
    type: "freeChoices",
    description: "Repositories, as name or owner/name. Default: the channel's",
  },
  "targets.repos": { required: false, description: "A regular expression for names. Use .* for all" },
  "targets.branch": { required: false, description: "The branch to start from. Default: the default branch" },
  "targets.sha": {
    required: false,
    displayable: false,
    pattern: /^[\da-f]{40}$/i,
    validInput: "a commit id of 40 digits",
  },
  "targets.ifFile": { required: false, description: "Only repositories with a file that matches this glob" },
  "targets.ifText": {
    required: false,
    description: "Only those in which such a file has this regular expression",
  },
  "channel.owner": { declarationType: "mapped", uri: MappedParameters.GitHubOwner, required: false },
  "channel.repo": { declarationType: "mapped", uri: MappedParameters.GitHubRepository, required: false },
} as const;

export type TargetParameters = Partial<ParametersOf<typeof TARGET_PARAMETERS>>;

/** How a registration narrows the repositories that it was asked to work on. */
export interface RepoFilters {
  /** By name, before anything is fetched. */
  repoFilter?(this: void, id: RepoRef): boolean | Promise<boolean>;
  /** By content. */
  projectTest?(this: void, project: Project): boolean | Promise<boolean>;
}

/** Each gives the reason to skip a repository, if there is one. */
export interface Gate {
  rejectRepo(this: void, target: RepoTarget): Promise<string | undefined>;
  rejectProject(this: void, project: Project): Promise<string | undefined>;
}

function patternOf(source: string | undefined, flags?: string): RegExp | undefined {
  try {
    return source ? new RegExp(source, flags) : undefined;
  } catch (cause) {
    throw new SdmError("usage", `${messageOf(cause)}. For any text, write .* and not *.`, { cause });
  }
}

export function gateOf({ repoFilter, projectTest }: RepoFilters, parameters: TargetParameters): Gate {
  const files = parameters["targets.ifFile"];
  const text = patternOf(parameters["targets.ifText"], "m");
  return {
    async rejectRepo(target) {
      if (repoFilter && !(await repoFilter(target.id))) return "the repoFilter leaves it out";
      return (await target.isArchived?.()) ? "it is archived" : undefined;
    },
    async rejectProject(project) {
      if (files || text) {
        const test =
          text && (async (file: { getContent(): Promise<string> }) => text.test(await file.getContent()));
        const isFound = await projectUtils.fileExists(project, files || "**", test);
        if (!isFound)
          return `it has no file ${[files, text && `with ${String(text)}`].filter(Boolean).join(" ")}`;
      }
      return projectTest && !(await projectTest(project)) ? "it does not pass the projectTest" : undefined;
    },
  };
}

/** The repositories that a command's parameters name. */
export async function selectTargets(fleet: Fleet, parameters: TargetParameters): Promise<RepoTarget[]> {
  const owner = parameters["targets.owner"] || parameters["channel.owner"];
  if (parameters["targets.repos"] && !parameters["targets.repo"]) {
    return narrowed(await fleet.find({ owner }), parameters);
  }
  const channelRepo = owner === parameters["channel.owner"] ? parameters["channel.repo"] : undefined;
  const names = parameters["targets.repo"] ?? (channelRepo ? [channelRepo] : []);
  if (names.length === 0) {
    const ways =
      "targets.repo=OWNER/NAME, or targets.repos=PATTERN for many (.* is all), with targets.owner=OWNER";
    throw new SdmError("usage", `Say which repositories: ${ways}.`);
  }
  const found: RepoTarget[] = [];
  for (const name of names)
    found.push(await findNamed(fleet, name.includes("/") || !owner ? name : `${owner}/${name}`));
  return narrowed(found, parameters);
}

export async function findNamed(fleet: Fleet, slug: string): Promise<RepoTarget> {
  const at = slug.lastIndexOf("/");
  const [target, other] = await fleet.find({
    owner: at === -1 ? undefined : slug.slice(0, at),
    name: slug.slice(at + 1),
  });
  if (!target)
    throw new SdmError("not-found", `There is no repository ${slug}, or the credentials cannot see it.`);
  if (other)
    throw new SdmError(
      "usage",
      `${slug} could be ${slugOf(target.id)} or ${slugOf(other.id)}. Name its owner.`,
    );
  return target;
}

/** Each repository once, if its name matches, with the branch and commit to start from. */
export function narrowed(targets: readonly RepoTarget[], parameters: TargetParameters): RepoTarget[] {
  const pattern = patternOf(parameters["targets.repos"]);
  const start = {
    branch: parameters["targets.branch"] || undefined,
    sha: parameters["targets.sha"] || undefined,
  };
  const chosen = [...new Map(targets.map((target) => [target.remote.id, target])).values()]
    .filter(({ id }) => pattern?.test(id.repo) ?? true)
    .map((target) => ({ ...target, id: { ...target.id, ...start } }));
  if (chosen.length > 0) return chosen;
  throw new SdmError(
    "not-found",
    targets.length > 0
      ? `None of ${targets.length} repositories has a name that matches ${String(pattern)}.`
      : "No repository was found.",
  );
}
