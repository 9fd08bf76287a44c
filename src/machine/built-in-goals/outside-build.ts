import { onEvent, type EventHandler } from "../../client/event-handler.js";
import { hasFinished } from "../../protocol/builds.js";
import {
  BuildsOfCommitDocument,
  FinishGoalDocument,
  GoalsAwaitingBuildDocument,
  OnBuildEndedDocument,
  type BuildFieldsFragment,
} from "../../protocol/generated/machine.js";
import { SdmError } from "../../support/errors.js";
import { FinalFailure, scopeOf } from "../execution/goal-scope.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { ExecuteGoalResult, ExternalUrl, GoalInvocation } from "../goals/goal-invocation.js";
import { Goal } from "../goals/goal.js";
import { unlessOutdated, type Runtime } from "../runtime.js";

export interface OutsideBuildOptions extends GoalDetails {
  /** The name of the job or workflow, as its CI tool reports it. */
  build: string;
  /** Tells apart tools that use the same name, such as `github-actions`. */
  provider?: string;
}

interface Standing {
  state: "in_process" | "success" | "failure" | "stopped";
  description: string;
  externalUrls: ExternalUrl[];
}

/** Waits, without holding a slot, for an outside CI tool's build of its commit, and takes the result. */
export class OutsideBuild extends Goal {
  /** @internal */
  readonly build: string;
  /** @internal */
  readonly provider: string | undefined;

  constructor(options: OutsideBuildOptions) {
    if (typeof options?.build !== "string" || options.build.trim() === "") {
      throw new SdmError(
        "config",
        'OutsideBuild needs the name of a job or workflow, as in { build: "CI" }.',
      );
    }
    const { build, provider, ...details } = options;
    super(details, { displayName: build.trim(), safeToRepeat: true });
    this.build = build.trim();
    this.provider = provider;
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult> {
    const { runtime } = scopeOf(invocation);
    if (!runtime.machine.goals.includes(this)) {
      throw new FinalFailure(
        "An OutsideBuild cannot be computed for each push. Name it in setGoals, or in a goal set.",
      );
    }
    const { push, tag, progressLog } = invocation;
    const commit = { repoId: push.repo.id, sha: push.after.sha };
    const standing = await standingOf(this, runtime, commit, tag?.name ?? push.branch);
    progressLog.write([standing.description, ...standing.externalUrls.map(({ url }) => url)].join("\n"));
    return standing;
  }
}

/** Ends the goals that wait for a build. One that has not started yet looks for itself when it does. */
export function outsideBuildHandlers(runtime: Runtime): EventHandler[] {
  const { machine, graphClient } = runtime;
  const goals = machine.goals.filter((goal) => goal instanceof OutsideBuild);
  if (goals.length === 0) return [];
  const filters = { names: goals.map(({ build }) => build) };
  return [
    onEvent(OnBuildEndedDocument, { filters }, async ({ data }) => {
      for (const { name, repo, commit } of data.Build) {
        const at = { repoId: repo?.id ?? "", sha: commit.sha };
        const running = await graphClient.request(GoalsAwaitingBuildDocument, {
          ...at,
          registration: machine.name,
        });
        for (const { id, uniqueName, branch, set } of running.SdmGoal) {
          const goal = goals.find((known) => known.uniqueName === uniqueName && known.build === name);
          const standing = goal && (await standingOf(goal, runtime, at, set.tag?.name ?? branch));
          if (!standing || standing.state === "in_process") continue;
          await unlessOutdated(graphClient.request(FinishGoalDocument, { id, ...standing }));
        }
      }
    }),
  ];
}

const latestFirst = (a: BuildFieldsFragment, b: BuildFieldsFragment): number =>
  (b.number ?? 0) - (a.number ?? 0) || (a.buildId === b.buildId ? b.attempt - a.attempt : 0);

async function standingOf(
  { build: name, provider }: OutsideBuild,
  { graphClient }: Runtime,
  commit: { repoId: string; sha: string },
  ref: string | null,
): Promise<Standing> {
  const { Build } = await graphClient.request(BuildsOfCommitDocument, { ...commit, name, provider });
  const [build] = Build.filter(({ branch }) => (branch ?? ref) === ref).sort(latestFirst);
  if (!build) return { state: "in_process", description: `Waiting for the build ${name}`, externalUrls: [] };

  const { status, number, buildUrl } = build;
  const label = number === null ? name : `${name} #${number}`;
  const externalUrls = buildUrl ? [{ label, url: buildUrl }] : [];
  if (!hasFinished(status)) return { state: "in_process", description: `Waiting for ${label}`, externalUrls };
  const state =
    status === "passed" ? "success" : status === "canceled" || status === "skipped" ? "stopped" : "failure";
  return { state, description: `${label}: ${status}`, externalUrls };
}
