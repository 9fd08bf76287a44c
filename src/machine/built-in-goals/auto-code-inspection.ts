import type { Project, RepoRef } from "../../project/project.js";
import { dataWith, type Annotation } from "../../protocol/goals/annotations.js";
import type { Masker } from "../../support/masking.js";
import { scopeOf } from "../execution/goal-scope.js";
import { doWithProject } from "../goals/do-with-project.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import { Goal, checkedRegistration, type Registration } from "../goals/goal.js";
import {
  impactOf,
  react,
  verdictOf,
  type MaybeResponse,
  type PushImpactListenerInvocation,
} from "./impact-invocation.js";

export interface ReviewComment {
  severity: "error" | "warn" | "info";
  category: string;
  subcategory?: string;
  detail: string;
  sourceLocation?: { path: string; lineFrom1?: number; offset?: number };
}

/** What an inspection returns to have its comments logged and passed to the review listeners. */
export interface ProjectReview {
  repoId?: RepoRef;
  comments: ReviewComment[];
}

export interface AutoInspectRegistration<Result = unknown> extends Registration {
  inspection(project: Project, invocation: PushImpactListenerInvocation): Result | Promise<Result>;
  onInspectionResult?(result: Result, invocation: PushImpactListenerInvocation): MaybeResponse;
}

export interface ReviewListenerInvocation extends PushImpactListenerInvocation {
  /** The comments of all inspections. */
  review: Required<ProjectReview>;
}

export interface ReviewListenerRegistration extends Registration {
  listener(invocation: ReviewListenerInvocation): MaybeResponse;
}

/** Runs inspections side by side. Their comments alone never fail it: a listener or a callback decides. */
export class AutoCodeInspection extends Goal {
  readonly #inspections: AutoInspectRegistration[] = [];
  readonly #listeners: ReviewListenerRegistration[] = [];

  constructor(details: GoalDetails = {}) {
    super(details, { displayName: "code inspection" });
  }

  with<Result>(registration: AutoInspectRegistration<Result>): this {
    this.#inspections.push(checkedRegistration(registration, "inspection"));
    return this;
  }

  withListener(registration: ReviewListenerRegistration): this {
    this.#listeners.push(checkedRegistration(registration, "listener"));
    return this;
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult | void> {
    const scope = scopeOf(invocation);
    const logError = (error: unknown): string => scope.logError(error);
    const inspections = await scope.applicable(this.#inspections);
    if (inspections.length === 0) return { description: "No inspection applies" };

    return doWithProject(async (withProject) => {
      const impact = await impactOf(withProject);
      const found: ReviewComment[][] = [];
      const inspect = async (registration: AutoInspectRegistration, index: number): Promise<unknown> => {
        const result = await registration.inspection(impact.project, impact);
        found[index] = commentsIn(result);
        return registration.onInspectionResult?.(result, impact);
      };
      const inspected = await Promise.all(
        inspections.map((one, index) => react(one.name, () => inspect(one, index), logError)),
      );

      const comments = found.flat();
      for (const comment of comments) scope.writeLine(describeComment(comment));
      const reviewed = { ...impact, review: { repoId: impact.id, comments } };
      const listeners = await scope.applicable(this.#listeners);
      const heard = await Promise.all(
        listeners.map((one) => react(one.name, () => one.listener(reviewed), logError)),
      );

      const verdict = verdictOf([...inspected, ...heard]);
      const data = dataWith(comments.flatMap((comment) => annotationOf(comment, scope.masker)));
      return verdict.code || comments.length === 0
        ? { data, ...verdict }
        : { description: `Comments: ${comments.length}`, data, ...verdict };
    })(invocation);
  }
}

function commentsIn(result: unknown): ReviewComment[] {
  const { comments } = Object(result) as Partial<ProjectReview>;
  return Array.isArray(comments) ? comments : [];
}

/** Masked before it becomes JSON, in which a secret may be spelled otherwise. */
function annotationOf(
  { severity, category, detail, sourceLocation: at }: ReviewComment,
  masker: Masker,
): Annotation[] {
  if (!at) return [];
  const [title, message] = [masker.text(String(category)), masker.text(String(detail))];
  return [{ path: at.path, line: at.lineFrom1 ?? 1, severity, title, message }];
}

function describeComment({ severity, category, detail, sourceLocation: at }: ReviewComment): string {
  const place = at ? `${at.path}${at.lineFrom1 === undefined ? "" : `:${at.lineFrom1}`}: ` : "";
  return `${place}${severity}: ${detail} (${category})`;
}
