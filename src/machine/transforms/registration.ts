import type { Project } from "../../project/project.js";
import type { CommandDetails, CommandListenerInvocation } from "../commands/command.js";
import type { ParameterDefinitions, ParametersOf } from "../commands/parameter-definitions.js";
import type { SdmContext } from "../context/context.js";
import type { ProjectTools } from "../fleet/on-commit.js";
import type { RepoFilters } from "../fleet/selection.js";
import type { OneOrMany } from "../one-or-many.js";
import type { EditMode } from "./edit-modes.js";
import type { TransformOutcome } from "./outcome.js";
import type { TransformResult } from "./run-steps.js";

/** What a transform or an inspection is given. `spawn` and `exec` run a program in a working copy. */
export interface ProjectInvocation<Parameters = unknown> extends SdmContext, ProjectTools {
  parameters: Parameters;
}

/** Changes a project in place. It also serves as an autofix, and in a generator. */
export type CodeTransform<Parameters = unknown> = (
  project: Project,
  invocation: ProjectInvocation<Parameters>,
) => Promise<Project | TransformResult | void> | Project | TransformResult | void;

export interface CodeTransformRegistration<
  Parameters = Record<string, unknown>,
  Definitions = ParameterDefinitions,
>
  extends CommandDetails, RepoFilters {
  parameters?: Definitions;
  /** Several run in order, and make one commit. */
  transform: OneOrMany<CodeTransform<Parameters>>;
  /** Where the change goes. Default: a pull request from a branch named after the transform and its parameters. */
  transformPresentation?(
    this: void,
    invocation: ProjectInvocation<Parameters>,
    project: Project,
  ): EditMode | Promise<EditMode>;
  /** Called once, when every repository is done. A preview does not call it. */
  onTransformResults?(
    this: void,
    results: TransformOutcome[],
    invocation: CommandListenerInvocation<Parameters>,
  ): unknown;
  /** Starts in a working copy. Otherwise a transform that turns out to need one is started again in one. */
  workingCopy?: boolean;
  /**
   * Set by `makeBuildAware`.
   * @internal
   */
  buildAware?: boolean;
}

/** Gives a transform that stands apart from `addCodeTransformCommand` the types of its parameters. */
export const codeTransform = <const Definitions extends ParameterDefinitions = Record<never, never>>(
  registration: CodeTransformRegistration<ParametersOf<Definitions>, Definitions>,
): CodeTransformRegistration<ParametersOf<Definitions>> => registration;
