import type { GitProject } from "../../project/git-project.js";
import { InMemoryProject } from "../../project/in-memory-project.js";
import type { Project } from "../../project/project.js";
import type { ProjectAwareGoalInvocation } from "../goals/do-with-project.js";
import type { ExecuteGoalResult } from "../goals/goal-invocation.js";
import type { Commit } from "../triggers/trigger.js";

export interface PushImpactListenerInvocation extends ProjectAwareGoalInvocation {
  commit: Commit;
  /** Undefined if unknown. */
  filesChanged: string[] | undefined;
  /** A copy of just the changed files, or the whole project if they are unknown. */
  readonly impactedSubProject: Project;
}

export const PushImpactResponse = {
  proceed: "proceed",
  failGoals: "fail",
  requireApprovalToProceed: "requireApproval",
} as const;

export type PushImpactResponse = (typeof PushImpactResponse)[keyof typeof PushImpactResponse];

export type MaybeResponse = PushImpactResponse | void | Promise<PushImpactResponse | void>;

export async function impactOf(
  invocation: ProjectAwareGoalInvocation,
): Promise<PushImpactListenerInvocation> {
  const filesChanged = await invocation.changedFiles();
  return {
    ...invocation,
    commit: invocation.push.after,
    filesChanged,
    impactedSubProject: filesChanged ? await copyOf(invocation.project, filesChanged) : invocation.project,
  };
}

async function copyOf(project: GitProject, paths: readonly string[]): Promise<Project> {
  const copy = InMemoryProject.from(project.id);
  for (const path of paths) {
    const file = await project.getFile(path);
    if (file) copy.addFileSync(path, await file.getContentBuffer());
  }
  return copy;
}

export type Reaction = { name: string } & ({ response: unknown } | { problem: string });

/** Runs a user's action. Its throw fails the goal, but only once the others have had their say. */
export async function react(
  name: string,
  action: () => unknown,
  logError: (error: unknown) => string,
): Promise<Reaction> {
  try {
    return { name, response: await action() };
  } catch (error) {
    return { name, problem: logError(error) };
  }
}

/** A failure outweighs a request for approval. */
export function verdictOf(reactions: readonly Reaction[]): ExecuteGoalResult {
  const problems = reactions.flatMap((reaction) => {
    if ("problem" in reaction) return `${reaction.name} failed: ${reaction.problem}`;
    return reaction.response === PushImpactResponse.failGoals ? `${reaction.name} failed this push` : [];
  });
  if (problems.length > 0) return { code: 1, message: problems.join("; ") };

  const asking = reactions.filter(
    (reaction) => "response" in reaction && reaction.response === PushImpactResponse.requireApprovalToProceed,
  );
  if (asking.length === 0) return {};
  const names = asking.map(({ name }) => name).join(", ");
  return { state: "waiting_for_approval", description: `Approval was asked for by ${names}` };
}
