import { SdmError } from "../../support/errors.js";
import { FinalFailure, scopeOf } from "../execution/goal-scope.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import { Goal } from "../goals/goal.js";
import type { FileDetails } from "../outputs/file-details.js";
import { checkFilesWereMoved } from "../outputs/goal-files.js";
import { checkRegistration, checkSpec } from "./check-spec.js";
import { chooseScheduler, ownSchedulers } from "./choose-scheduler.js";
import { containerRun, resolveSpec } from "./prepare-run.js";
import type { ContainerRegistration } from "./registration.js";
import type { ContainerScheduler } from "./scheduler.js";

export interface ContainerDetails extends GoalDetails {
  /** Default: `configuration.sdm.containerScheduler`, else Kubernetes inside a cluster, else Docker. */
  scheduler?: ContainerScheduler;
}

/** A goal that runs in containers, with the commit's files at `/atm/home`. */
export class Container extends Goal {
  readonly #registrations: ContainerRegistration[] = [];

  constructor({ scheduler, ...details }: ContainerDetails = {}) {
    super(details, { displayName: "container" });
    if (scheduler !== undefined && typeof scheduler !== "function") {
      throw new SdmError("config", `The scheduler of "${this.uniqueName}" must be a function.`);
    }
    if (scheduler) ownSchedulers.set(this, scheduler);
  }

  /** Of several registrations, the one whose `pushTest` passes is run. */
  with(registration: ContainerRegistration): this {
    checkRegistration(this.uniqueName, registration);
    if (!registration.callback) {
      const spec = { ...registration, containers: registration.containers ?? [] };
      checkSpec(this.uniqueName, spec, this.details.secrets);
    }
    this.#registrations.push(registration);
    return this;
  }

  async execute(invocation: GoalInvocation): Promise<ExecuteGoalResult | void> {
    const scope = scopeOf(invocation);
    const [registration, ...others] = await scope.applicable(this.#registrations);
    if (!registration || others.length > 0) {
      const count = registration ? others.length + 1 : "no";
      throw new FinalFailure(
        `Container goal "${this.uniqueName}" has ${count} registrations for this push, and needs one. ` +
          "Check its .with(...) calls and their pushTest.",
      );
    }
    const { containers, volumes, ...files } = await resolveSpec(this, registration, scope);
    if (invocation.pullRequest?.fromFork && volumes?.some(({ hostPath }) => hostPath)) {
      return { state: "skipped", description: "Skipped for a fork: it mounts a folder of the host" };
    }
    const scheduler = chooseScheduler(this, invocation.configuration);
    const run = containerRun({ containers, volumes }, scope);
    const goal = this.#withFiles(files, run.containers[0].image);
    const result = await scheduler(goal, run)({ ...invocation, goal });
    checkFilesWereMoved(scope, goal, result);
    return result;
  }

  /** Inputs and outputs may differ from run to run, and runs overlap, so each gets a goal of its own. */
  #withFiles(files: FileDetails, image: string): Container {
    const both = [this.details, files];
    const copy = new Container({
      ...this.details,
      displayName: this.name,
      uniqueName: this.uniqueName,
      input: both.flatMap(({ input = [] }) => input),
      output: both.flatMap(({ output = [] }) => output),
      // What was installed in one image may not run in another, nor on the machine.
      cache: both
        .flatMap(({ cache = [] }) => cache)
        .map((cache) => ({ ...cache, key: JSON.stringify([image, cache.key]) })),
    });
    for (const listener of this.projectListeners) copy.withProjectListener(listener);
    return copy;
  }
}

/** The same as `new Container({ ...details, displayName }).with(registration)`. */
export function container(
  displayName: string,
  registration: ContainerRegistration,
  details: Omit<ContainerDetails, "displayName"> = {},
): Container {
  return new Container({ ...details, displayName }).with(registration);
}
