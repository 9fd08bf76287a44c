// All that a config file needs. What is listed here keeps working in every later release, so list a type only
// where a user must name it: to write a function or a registration apart, or because a function returns it.

// The configuration and the machine
export { configure } from "./machine/config/configure.js";
export type {
  Configuration,
  ConfigureOptions,
  MachineConfiguration,
  SdmSettings,
} from "./machine/config/configuration.js";
export type { ConfigurationValue } from "./machine/config/configuration-value.js";
export { createSoftwareDeliveryMachine, type SoftwareDeliveryMachine } from "./machine/machine.js";
export type { ExtensionPack } from "./machine/extension-packs.js";
export { SdmError, type ErrorCode } from "./support/errors.js";

// What a config's functions are given
export type { GraphClient } from "./client/graph-client.js";
export type { HandlerContext, RepoContext, SdmContext } from "./machine/context/context.js";
export type { Credentials } from "./machine/context/credentials.js";
export { PreferenceScope, type PreferenceStore } from "./machine/context/preferences.js";
export type { PushListenerInvocation, TriggerContext } from "./machine/triggers/invocation.js";
export type { Account, Commit, PullRequest, Push, Repo, Tag } from "./machine/triggers/trigger.js";

// Rules
export { given, type DecisionTree } from "./machine/rules/given.js";
export type { GoalData, GoalStructure } from "./machine/rules/goal-data.js";
export { DoNotSetAnyGoals } from "./machine/rules/push-mapping.js";
export type {
  AnyPushMapping,
  GoalSetter,
  NeverMatch,
  PushMapping,
  PushTest,
} from "./machine/rules/push-mapping.js";
export { onAnyPush, whenPushSatisfies } from "./machine/rules/push-rule.js";
export type { PushRule, PushRuleBuilder } from "./machine/rules/push-rule.js";
export { PushRules, goalContributors } from "./machine/rules/rule-lists.js";

// Push tests
export { allSatisfied, anySatisfied, memoize, not } from "./machine/push-tests/combinators.js";
export {
  NonEmpty,
  hasFile,
  hasFileContaining,
  hasFileWithExtension,
} from "./machine/push-tests/file-tests.js";
export { isMaterialChange } from "./machine/push-tests/material-change.js";
export { predicatePushTest, pushTest } from "./machine/push-tests/push-test.js";
export type { PredicatePushTest, PushTerm } from "./machine/push-tests/push-test.js";
export {
  AnyPush,
  FromAtomist,
  ToDefaultBranch,
  ToPublicRepo,
  hasCommit,
  isBranch,
  isPullRequest,
  isRepo,
  isTag,
} from "./machine/push-tests/ref-tests.js";

// Goals
export { doWithProject } from "./machine/goals/do-with-project.js";
export type { ProjectAction, ProjectAwareGoalInvocation } from "./machine/goals/do-with-project.js";
export { GoalWithFulfillment, goal } from "./machine/goals/fulfilled-goal.js";
export { Goal, GoalProjectListenerEvent } from "./machine/goals/goal.js";
export type { GoalProjectListenerRegistration } from "./machine/goals/goal.js";
export type { GoalDetails } from "./machine/goals/goal-details.js";
export { SdmGoalState } from "./machine/goals/goal-invocation.js";
export type {
  ExecuteGoal,
  ExecuteGoalResult,
  GoalInvocation,
  ProgressLog,
  SdmGoalEvent,
} from "./machine/goals/goal-invocation.js";
export {
  DoNotSetAnyGoalsAndLock,
  Goals,
  ImmaterialGoals,
  Locking,
  NoGoals,
  goals,
} from "./machine/goals/goals.js";
export { script } from "./machine/goals/script.js";
export { spawnLog, type ExecResult, type SpawnOptions, type SpawnResult } from "./machine/goals/spawn.js";

// Built-in goals
export { AutoCodeInspection } from "./machine/built-in-goals/auto-code-inspection.js";
export type {
  AutoInspectRegistration,
  ProjectReview,
  ReviewComment,
  ReviewListenerInvocation,
  ReviewListenerRegistration,
} from "./machine/built-in-goals/auto-code-inspection.js";
export { Autofix } from "./machine/built-in-goals/autofix.js";
export type { AutofixInvocation, AutofixRegistration } from "./machine/built-in-goals/autofix.js";
export { Cancel } from "./machine/built-in-goals/cancel.js";
export { PushImpactResponse } from "./machine/built-in-goals/impact-invocation.js";
export type { PushImpactListenerInvocation } from "./machine/built-in-goals/impact-invocation.js";
export { PushImpact } from "./machine/built-in-goals/push-impact.js";
export type { PushImpactListener } from "./machine/built-in-goals/push-impact.js";
export { OutsideBuild } from "./machine/built-in-goals/outside-build.js";
export { Queue } from "./machine/built-in-goals/queue.js";

// Containers, outputs and caches
export { Container, container } from "./machine/containers/container.js";
export { dockerScheduler } from "./machine/containers/docker/docker-scheduler.js";
export { kubernetesScheduler } from "./machine/containers/kubernetes/kubernetes-scheduler.js";
export type {
  ContainerRegistration,
  ContainerSpecCallback,
  GoalContainer,
  GoalContainerSpec,
} from "./machine/containers/registration.js";
export type { ContainerRun, ContainerScheduler } from "./machine/containers/scheduler.js";
export {
  cachePut,
  cacheRemove,
  cacheRestore,
  type GoalCacheOptions,
} from "./machine/outputs/cache-listeners.js";
export type { GoalCache } from "./machine/outputs/cache-settings.js";
export { CompressingGoalCache } from "./machine/outputs/compressing-goal-cache.js";
export type { DependencyCache, GoalOutput } from "./machine/outputs/file-details.js";

// Deploys
export type {
  BranchDeletedListener,
  BranchDeletedListenerInvocation,
  Deployment,
  DeploymentListener,
  DeploymentListenerInvocation,
} from "./machine/deploys/invocations.js";
export { verifyEndpoint } from "./machine/deploys/verify-endpoint.js";

// Listeners and voters
export type {
  AdminListenerInvocation,
  Build,
  BuildListener,
  BuildListenerInvocation,
  ChannelLinkListener,
  ChannelLinkListenerInvocation,
  Issue,
  IssueListener,
  IssueListenerInvocation,
  ProjectListener,
  ProjectListenerInvocation,
  PullRequestListener,
  PullRequestListenerInvocation,
  PushListener,
  Release,
  ReleaseListener,
  ReleaseListenerInvocation,
  RepoCreationListener,
  RepoCreationListenerInvocation,
  RepoOnboardingListener,
  RepoOnboardingListenerInvocation,
  StartupListener,
  TagListener,
  TagListenerInvocation,
  TriggeredListener,
  TriggeredListenerRegistration,
  UserJoiningChannelListener,
  UserJoiningChannelListenerInvocation,
} from "./machine/listeners/event-listeners.js";
export { tagRepo, type Tagger, type Tags } from "./machine/listeners/tag-repo.js";
export { GoalApprovalRequestVote } from "./machine/listeners/goal-listeners.js";
export type {
  GoalApprovalRequestVoteResult,
  GoalApprovalRequestVoter,
  GoalApprovalRequestVoterInvocation,
  GoalCompletionListener,
  GoalCompletionListenerInvocation,
  GoalExecutionListener,
  GoalExecutionListenerInvocation,
  GoalsSetListener,
  GoalsSetListenerInvocation,
  SdmListener,
} from "./machine/listeners/goal-listeners.js";

// Commands
export { command } from "./machine/commands/command.js";
export type {
  CommandDetails,
  CommandHandlerRegistration,
  CommandListener,
  CommandListenerInvocation,
} from "./machine/commands/command.js";
export { DeclarationType, Secrets } from "./machine/commands/parameter-definitions.js";
export type {
  DeclaredParameter,
  ParameterDefinition,
  ParameterDefinitions,
  ParametersOf,
} from "./machine/commands/parameter-definitions.js";
export { parameterValues } from "./machine/commands/parameters.js";
export { invokeCommand } from "./machine/commands/run-command.js";
export { MappedParameters } from "./protocol/chat/commands.js";

// Messages
export { addressEvent } from "./client/messages/message.js";
export type {
  Action,
  Attachment,
  ChatMessage,
  Destination,
  EventDestination,
  MessageClient,
  MessageOptions,
  SlackFileMessage,
  SlackMessage,
} from "./client/messages/message.js";
export {
  actionableButton,
  actionableMenu,
  slackErrorMessage,
  slackInfoMessage,
  slackQuestionMessage,
  slackSuccessMessage,
  slackWarningMessage,
} from "./machine/chat/builders.js";
export { chatLink, escapeChat } from "./machine/chat/markup.js";

// Low-level handlers
export {
  CommandHandler,
  EventHandler,
  MappedParameter,
  Parameter,
  Secret,
  Value,
} from "./machine/handlers/decorators.js";
export type { FieldDecorator, HandlerDecorator } from "./machine/handlers/decorators.js";
export type { EventHandlerRegistration, OnEvent } from "./machine/handlers/event-registration.js";
export { Failure, Success } from "./machine/handlers/handler.js";
export type {
  EventFired,
  FullHandlerContext,
  HandleCommand,
  HandleEvent,
  HandlerResult,
} from "./machine/handlers/handler.js";
export type { AssembledHandler } from "./machine/handlers/makers.js";

// Transforms, inspections and generators
export type { ProjectTools } from "./machine/fleet/on-commit.js";
export { generator } from "./machine/generators/generator-command.js";
export type {
  AfterAction,
  GeneratorParameters,
  GeneratorRegistration,
} from "./machine/generators/generator-command.js";
export { GitHubRepoRef, type Seed } from "./machine/generators/seed.js";
export { codeInspection } from "./machine/inspections/inspection-command.js";
export type {
  CodeInspection,
  CodeInspectionRegistration,
  CodeInspectionResult,
} from "./machine/inspections/inspection-command.js";
export { makeBuildAware } from "./machine/transforms/build-aware.js";
export { editModes, type EditMode } from "./machine/transforms/edit-modes.js";
export type { TransformOutcome } from "./machine/transforms/outcome.js";
export { codeTransform } from "./machine/transforms/registration.js";
export type {
  CodeTransform,
  CodeTransformRegistration,
  ProjectInvocation,
} from "./machine/transforms/registration.js";
export type { TransformResult } from "./machine/transforms/run-steps.js";
export { scriptTransform } from "./machine/transforms/script-transform.js";

// Skills
export { integrationType } from "./machine/skills/definition.js";
export type { IntegrationOf, SkillForm, SkillInvocation } from "./machine/skills/definition.js";
export { skill, type Skill } from "./machine/skills/skill.js";
export type { SkillEvent } from "./protocol/skills.js";

// Projects
export { editJson, editYaml } from "./project/edits/data-files.js";
export { findSyntax, rewriteSyntax } from "./project/edits/syntax.js";
export type { SyntaxMatch } from "./project/edits/syntax.js";
export { addSyntaxLanguage } from "./project/edits/syntax-languages.js";
export type { GitProject, GitStatus } from "./project/git-project.js";
export { folderProject } from "./project/folder-project.js";
export { InMemoryProject } from "./project/in-memory-project.js";
export { findMatches, updateMatches, type FileMatch } from "./project/matches.js";
export { projectUtils } from "./project/project-utils.js";
export type { File, Globs, Project, RepoRef } from "./project/project.js";

// Older spellings
export {
  PushFromAtomist,
  PushToDefaultBranch,
  PushToPublicRepo,
  addressSlackChannels,
  addressSlackUsers,
  and,
  buttonForCommand,
  dryRunEditor,
  menuForCommand,
  or,
  type ClosedIssueListener,
  type ListenerInvocation,
  type NewIssueInvocation,
  type NewIssueListener,
  type UpdatedIssueListener,
} from "./machine/aliases.js";
