import type { GitProject } from "../../project/git-project.js";
import type { Project } from "../../project/project.js";
import { SdmError, codeOf, messageOf } from "../../support/errors.js";
import { scopeOf } from "../execution/goal-scope.js";
import { doWithProject, type ProjectAwareGoalInvocation } from "../goals/do-with-project.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import { Goal, checkedRegistration, type Registration } from "../goals/goal.js";
import type { OneOrMany } from "../one-or-many.js";
import type { EditMode } from "../transforms/edit-modes.js";
import { runSteps, type TransformResult } from "../transforms/run-steps.js";
import { MAX_REPEATS, commitMessageOf, markerOf, readAutofixHistory } from "./autofix-history.js";

export interface AutofixInvocation<Parameters = undefined> extends ProjectAwareGoalInvocation {
  parameters: Parameters;
}

export type AutofixTransform<Parameters = undefined> = (
  project: GitProject,
  invocation: AutofixInvocation<Parameters>,
) => Promise<Project | TransformResult | void> | Project | TransformResult | void;

export interface AutofixRegistration<Parameters = undefined> extends Registration {
  /** Several run in order, and make one commit. */
  transform: OneOrMany<AutofixTransform<Parameters>>;
  parametersInstance?: Parameters;
  /** With `ignoreFailure`, a fix that fails is undone, and the others go on. */
  options?: { ignoreFailure?: boolean };
}

/** Each fix has a commit message of its own. */
type Presentation = Partial<Pick<EditMode, "branch" | "title" | "body" | "targetBranch">>;

export interface AutofixDetails extends GoalDetails {
  /** Where the fixes go, in place of the pushed branch. The goal then succeeds, and its set goes on. */
  transformPresentation?(
    this: void,
    invocation: GoalInvocation,
    project: GitProject,
  ): Presentation | undefined | Promise<Presentation | undefined>;
}

type Fix = AutofixRegistration<unknown>;

/**
 * Runs its fixes in order, commits each one's edits and pushes them. It then stops its goal set, since the
 * new commit gets goals of its own.
 */
export class Autofix extends Goal {
  readonly #fixes: Fix[] = [];
  readonly #presentation: AutofixDetails["transformPresentation"];

  constructor({ transformPresentation, ...details }: AutofixDetails = {}) {
    super(details, { displayName: "autofix", safeToRepeat: true });
    this.#presentation = transformPresentation;
  }

  with<Parameters = undefined>(registration: AutofixRegistration<Parameters>): this {
    const { name } = checkedRegistration(registration, "transform");
    if (this.#fixes.some((fix) => markerOf(fix.name) === markerOf(name))) {
      throw new SdmError(
        "config",
        `Two autofixes are named "${name}". Their commits could not be told apart.`,
      );
    }
    this.#fixes.push(registration as Fix);
    return this;
  }

  withTransform(transform: AutofixTransform): this {
    return this.with({ name: transform?.name || `fix ${this.#fixes.length + 1}`, transform });
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult | void> {
    const scope = scopeOf(invocation);
    const fixes = await scope.applicable(this.#fixes);
    if (fixes.length === 0) return { description: "No fix applies" };
    const history = await readAutofixHistory(scope.commit);

    return doWithProject(async (withProject) => {
      const applied: string[] = [];
      for (const fix of fixes) {
        if (history.justRan(fix.name)) scope.writeLine(`${fix.name}: skipped, as this push is its own`);
        else if (await commitFix(fix, withProject)) applied.push(fix.name);
      }
      for (const { path, reason } of withProject.project.skippedFiles)
        scope.writeLine(`Left ${path}: ${reason}`);
      if (applied.length === 0) return { description: "Nothing to fix" };

      const looping = applied.filter((name) => history.repeats(name) >= MAX_REPEATS);
      if (looping.length === 0) {
        const presentation = await this.#presentation?.(withProject, withProject.project);
        return publish(applied.join(", "), withProject, presentation);
      }
      return {
        code: 1,
        message: `Autofixes keep undoing each other, so nothing was pushed: ${looping.join(", ")}`,
      };
    })(invocation);
  }
}

/** Says whether the fix changed anything. */
async function commitFix(fix: Fix, invocation: ProjectAwareGoalInvocation): Promise<boolean> {
  const { project, progressLog } = invocation;
  try {
    const withParameters = { ...invocation, parameters: fix.parametersInstance };
    if (!(await runSteps(fix.transform, project, withParameters))) await project.revert();
  } catch (error) {
    invocation.signal.throwIfAborted();
    scopeOf(invocation).logError(error);
    if (!fix.options?.ignoreFailure) throw new SdmError("failed", `${fix.name} failed: ${messageOf(error)}`);
    progressLog.write(`${fix.name}: failed, and was undone`);
    await project.revert();
    return false;
  }
  const edited = !(await project.isClean());
  if (edited) await project.commit(commitMessageOf(fix.name));
  progressLog.write(`${fix.name}: ${edited ? "made changes" : "changed nothing"}`);
  return edited;
}

async function publish(
  names: string,
  invocation: ProjectAwareGoalInvocation,
  presentation: Presentation | undefined,
): Promise<ExecuteGoalResult> {
  const { project, spawn, push, tag } = invocation;
  const { canPush } = scopeOf(invocation);
  const willPush = canPush && !tag;
  await spawn("git", [
    "--no-pager",
    "diff",
    "--no-ext-diff",
    willPush ? "--stat" : "--patch",
    push.after.sha,
    "HEAD",
  ]);

  if (tag) return { code: 1, message: `A tag cannot be fixed, but needs: ${names}` };
  const { branch = push.branch } = presentation ?? {};
  const goesElsewhere = branch !== push.branch;
  if (!canPush) {
    const description = `Found fixes, which this run may not push: ${names}`;
    return { state: goesElsewhere ? "success" : "stopped", description };
  }
  if (goesElsewhere) return propose(names, invocation, { ...presentation, branch });
  try {
    await project.push();
  } catch (error) {
    if (codeOf(error) !== "conflict") throw error;
    return { state: "stopped", description: "Overtaken by a newer push, which gets goals of its own" };
  }
  const { sha } = await project.gitStatus();
  return {
    state: "stopped",
    description: `Pushed ${sha.slice(0, 7)}, which gets goals of its own: ${names}`,
  };
}

async function propose(
  names: string,
  { project, push }: ProjectAwareGoalInvocation,
  { branch, title, body, targetBranch = push.branch }: Presentation & { branch: string },
): Promise<ExecuteGoalResult> {
  await project.createBranch(branch);
  let description = `Pushed to ${branch}: ${names}`;
  try {
    await project.push();
  } catch (error) {
    if (codeOf(error) !== "conflict") throw error;
    description = `Left ${branch} alone, as it has other commits. Still to fix: ${names}`;
  }
  if (title) await project.raisePullRequest(title, body, targetBranch);
  return { description };
}
