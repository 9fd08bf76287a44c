import { afterAll } from "@jest/globals";
import { openMirrors } from "../../src/git/mirrors.js";
import { configure, goal, type Configurer, type ConfigureOptions } from "../../src/index.js";
import { assembleMachine } from "../../src/machine/assemble.js";
import { planGoals, type Plan, type PlanningDeps, type Trigger } from "../../src/machine/planning/index.js";
import { ruleResults } from "../../src/protocol/goals/plan.js";
import type { gitRepo } from "../helpers/git-repo.js";
import { tempDir } from "../helpers/temp-dir.js";

const mirrors = openMirrors(tempDir());
afterAll(() => mirrors[Symbol.asyncDispose]());

export interface PushOptions {
  /** Without one, any look at the files is an error. */
  repo?: ReturnType<typeof gitRepo>;
  sha?: string;
  before?: string;
  branch?: string;
  defaultBranch?: string | null;
  message?: string;
  tag?: string;
  pullRequest?: { base?: string; baseBranch?: string; fromFork?: boolean };
}

export function triggerOf(options: PushOptions = {}): Trigger {
  const { repo, tag, pullRequest, branch = tag ? "" : "main", defaultBranch = "main" } = options;
  return {
    push: {
      id: "1",
      branch,
      timestamp: new Date().toISOString(),
      before: options.before ? { sha: options.before } : undefined,
      after: { sha: options.sha ?? repo?.head() ?? "a".repeat(40), message: options.message ?? "Change" },
      commits: [],
      repo: {
        id: repo?.dir ?? "none",
        owner: "acme",
        name: "shop",
        defaultBranch: defaultBranch ?? undefined,
        isPrivate: false,
        providerId: "git",
        cloneUrl: repo?.dir,
      },
    },
    tag: tag ? { name: tag } : undefined,
    pullRequest: pullRequest && {
      number: 7,
      title: "A change",
      body: "",
      draft: false,
      fromFork: pullRequest.fromFork ?? false,
      branchName: branch,
      baseBranchName: pullRequest.baseBranch ?? "main",
      base: { sha: pullRequest.base ?? "b".repeat(40) },
    },
  };
}

/** Plans one push, and checks on the way that the result is plain data of the stored shape. */
export async function planOf(
  configurer: Configurer | Awaited<ReturnType<Configurer>>,
  push: PushOptions = {},
  { options, ...deps }: Partial<PlanningDeps> & { options?: ConfigureOptions } = {},
): Promise<Plan> {
  const configuration = configure(typeof configurer === "function" ? configurer : () => configurer, options);
  const plan = await planGoals(await assembleMachine(configuration), triggerOf(push), { mirrors, ...deps });
  ruleResults.parse(JSON.parse(JSON.stringify(plan.rules)));
  return plan;
}

/** The goals of a plan that has no error, each with what it waits for. */
export async function graphOf(...parameters: Parameters<typeof planOf>) {
  const plan = await planOf(...parameters);
  if (plan.error) throw new Error(plan.error);
  return Object.fromEntries(plan.goals.map(({ uniqueName, after }) => [uniqueName, after]));
}

export const namesOf = async (...parameters: Parameters<typeof planOf>) =>
  Object.keys(await graphOf(...parameters));

export const named = (uniqueName: string) => goal({ uniqueName }, () => {});
