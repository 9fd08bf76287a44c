import type { Project } from "../../project/project.js";
import type { SkillEvent, SkillEventType } from "../../protocol/skills.js";
import type { CommandHandlerRegistration } from "../commands/command.js";
import type { ParameterDefinition, ParametersOf } from "../commands/parameter-definitions.js";
import type { GoalContainerSpec } from "../containers/registration.js";
import type { SdmContext } from "../context/context.js";
import type { ProjectAction } from "../goals/do-with-project.js";
import type { GoalDetails } from "../goals/goal-details.js";
import type { ExecuteGoalResult, GoalInvocation } from "../goals/goal-invocation.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";

export type SkillParameters = Readonly<Record<string, ParameterDefinition>>;

/** What a form asks for. */
export interface SkillForm<Parameters = SkillParameters, Secrets = SkillParameters> {
  /** Lower-case letters, digits, `.`, `_` and `-`. Configurations know it by this name. */
  name: string;
  displayName?: string;
  description: string;
  parameters?: Parameters;
  /** Parameters that are stored encrypted, shown to nobody, and masked in logs. */
  secrets?: Secrets;
}

/** A kind of outside service, such as an npm registry. Each one of that kind is set up once, on the hub. */
export const integrationType = <
  const Parameters extends SkillParameters = Record<never, never>,
  const Secrets extends SkillParameters = Record<never, never>,
>(
  type: SkillForm<Parameters, Secrets>,
): SkillForm<Parameters, Secrets> => type;

export interface IntegrationNeed {
  type: SkillForm;
  description?: string;
  /** Default true. */
  required?: boolean;
  /** With `required: false`, the values of parameters that need it after all, as in `{ publish: ["all"] }`. */
  requiredWhen?: Readonly<Record<string, readonly string[]>>;
}

/** The parameters and secrets of one integration. */
export type IntegrationOf<Type> =
  Type extends SkillForm<infer Parameters, infer Secrets> ? ParametersOf<Parameters & Secrets> : never;

export type IntegrationsOf<Needs> = {
  [Name in keyof Needs]: Needs[Name] extends { type: infer Type }
    ? IntegrationOf<Type> | (Needs[Name] extends { required: false } ? undefined : never)
    : never;
};

/** What a skill knows when it decides whether an event is its business. */
export interface SkillOccasion<Parameters, Event = SkillEvent> {
  event: Event;
  configurationName: string;
  parameters: Parameters;
}

export interface SkillRelease {
  url: string;
  draft: boolean;
  prerelease: boolean;
  /** False if the tag had a release already. */
  created: boolean;
}

/** What a run can do beside what every goal can. Each is safe to repeat. */
export interface SkillTools {
  /** Runs `action` in a working copy of the commit, as `doWithProject` does. */
  withProject(this: void, action: ProjectAction): Promise<ExecuteGoalResult | void>;
  /** Runs containers as a container goal does. `secrets` become variables of the first one. */
  runContainers(
    this: void,
    spec: GoalContainerSpec,
    secrets?: Readonly<Record<string, string>>,
  ): Promise<ExecuteGoalResult | void>;
  /**
   * Commits an edit of the default branch's newest commit, and gives the commit, or undefined if nothing
   * changed. If another push comes between, `edit` runs again on that.
   */
  commitToDefaultBranch(
    this: void,
    message: string,
    edit: (project: Project) => Promise<unknown>,
  ): Promise<string | undefined>;
  /** The names of the repository's tags, as its remote has them now. */
  listTags(this: void): Promise<string[]>;
  /** Releases a tag on the repository's forge, unless it has a release. */
  createRelease(
    this: void,
    release: { tag: string; name?: string; body?: string; prerelease?: boolean; makeLatest?: boolean },
  ): Promise<SkillRelease>;
}

export interface SkillInvocation<Parameters, Secrets, Integrations, Event = SkillEvent>
  extends Omit<GoalInvocation, "secrets">, SkillOccasion<Parameters, Event>, SkillTools {
  /** No process gets these, nor those of an integration, unless you pass them on. */
  secrets: Secrets;
  integrations: Integrations;
}

/** A configuration that is turned on, as a skill's command sees it. */
export interface EnabledConfiguration<Parameters> {
  name: string;
  parameters: Parameters;
  repos: string[];
  excludeRepos: string[];
}

export interface SkillDefinition<
  Parameters = SkillParameters,
  Secrets = SkillParameters,
  Needs = Readonly<Record<string, IntegrationNeed>>,
> extends SkillForm<Parameters, Secrets> {
  version?: string;
  integrations?: Needs;
  /** A handler is a goal's code: returning nothing is a success, and throwing is a failure. */
  on?: {
    [Type in SkillEventType]?: (
      invocation: SkillInvocation<
        ParametersOf<Parameters>,
        ParametersOf<Secrets>,
        IntegrationsOf<Needs>,
        Extract<SkillEvent, { type: Type }>
      >,
    ) => Promise<ExecuteGoalResult | void> | ExecuteGoalResult | void;
  };
  /** What it runs on unless a configuration chooses. By default, all of `on`. */
  defaultEvents?: readonly SkillEventType[];
  /** False passes over an event, which then gets no goal and no check. It is asked like a push test. */
  when?(
    this: void,
    occasion: PushListenerInvocation & SkillOccasion<ParametersOf<Parameters>>,
  ): boolean | Promise<boolean>;
  /** Details of its runs' goals. */
  goal?: Pick<
    GoalDetails,
    "timeoutSeconds" | "safeToRepeat" | "retryCondition" | "sandbox" | "labels" | "preApproval" | "env"
  >;
  /** They answer only while the skill has a configuration that is turned on. */
  commands?(
    this: void,
    configurations: (invocation: SdmContext) => Promise<EnabledConfiguration<ParametersOf<Parameters>>[]>,
  ): CommandHandlerRegistration<never>[];
}
