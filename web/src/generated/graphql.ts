/** Internal type. DO NOT USE DIRECTLY. */
type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
/** Internal type. DO NOT USE DIRECTLY. */
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
/** Where several apply, the first. */
export type ActivityState =
  | 'canceled'
  | 'failure'
  | 'no_goals'
  | 'running'
  | 'stopped'
  | 'success'
  | 'unplanned'
  /** For approval. */
  | 'waiting';

export type IntegrationInput = {
  name: string;
  /** Values by name. */
  parameters?: unknown;
  /** Values by name. One that is left out keeps its value, and null removes it. */
  secrets?: unknown;
  type: string;
};

export type SdmGoalState =
  | 'approved'
  | 'canceled'
  | 'failure'
  | 'in_process'
  | 'planned'
  | 'pre_approved'
  | 'requested'
  | 'skipped'
  | 'stopped'
  | 'success'
  | 'waiting_for_approval'
  | 'waiting_for_pre_approval';

/** See `SkillConfiguration`. */
export type SkillConfigurationInput = {
  enabled?: boolean;
  events?: Array<SkillEvent> | null | undefined;
  excludeRepos?: Array<string> | null | undefined;
  integrations?: unknown;
  machine?: string | null | undefined;
  name?: string;
  parameters?: unknown;
  refs?: Array<string> | null | undefined;
  repos?: Array<string> | null | undefined;
  schedule?: string | null | undefined;
  /** Values by name. One that is left out keeps its value, and null removes it. */
  secrets?: unknown;
  skill: string;
  /** By default UTC. */
  timeZone?: string | null | undefined;
};

export type SkillEvent =
  | 'issue'
  | 'pull_request'
  | 'push'
  | 'release'
  | 'schedule'
  | 'tag';

export type TriggerType =
  | 'pull_request'
  | 'push'
  | 'tag'
  | 'task';

export type ActivityQueryVariables = Exact<{
  repo?: string | null | undefined;
  branch?: string | null | undefined;
  author?: string | null | undefined;
  states?: Array<ActivityState> | ActivityState | null | undefined;
  before?: string | number | null | undefined;
  first: number;
}>;


export type ActivityQuery = { Activity: Array<{ id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, latestGoalSets: Array<{ goals: Array<{ id: string, name: string, state: SdmGoalState, attempts: Array<{ startedAt: number, endedAt: number | null }> }>, task: { kind: string, name: string } | null }>, repo: { id: string, owner: string, name: string }, commit: { sha: string, message: string | null }, author: { login: string | null, name: string | null } | null, pullRequest: { number: number, title: string } | null }> };

export type AttentionQueryVariables = Exact<{
  waiting: number;
  broken: number;
}>;


export type AttentionQuery = { waiting: Array<{ id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, latestGoalSets: Array<{ goals: Array<{ id: string, name: string, state: SdmGoalState, attempts: Array<{ startedAt: number, endedAt: number | null }> }>, task: { kind: string, name: string } | null }>, repo: { id: string, owner: string, name: string }, commit: { sha: string, message: string | null }, author: { login: string | null, name: string | null } | null, pullRequest: { number: number, title: string } | null }>, brokenDefaultBranches: Array<{ id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, latestGoalSets: Array<{ goals: Array<{ id: string, name: string, state: SdmGoalState, attempts: Array<{ startedAt: number, endedAt: number | null }> }>, task: { kind: string, name: string } | null }>, repo: { id: string, owner: string, name: string }, commit: { sha: string, message: string | null }, author: { login: string | null, name: string | null } | null, pullRequest: { number: number, title: string } | null }>, Registration: Array<{ replicas: number }> };

export type FirstStepsQueryVariables = Exact<{ [key: string]: never; }>;


export type FirstStepsQuery = { Registration: Array<{ name: string, version: string, replicas: number }>, Repo: Array<{ owner: string, name: string }> };

export type LogGoalQueryVariables = Exact<{
  id: string | number;
}>;


export type LogGoalQuery = { SdmGoal: Array<{ id: string, uniqueName: string, name: string, environment: string | null, state: SdmGoalState, description: string, phase: string | null, canRetry: boolean, repo: { id: string, owner: string, name: string } | null, set: { triggerId: string, commit: { sha: string, message: string | null } }, externalUrls: Array<{ label: string | null, url: string }>, preConditions: Array<{ uniqueName: string }>, provenance: Array<{ action: string, userId: string, ts: number }>, attempts: Array<{ number: number, startedAt: number, endedAt: number | null }> }> };

export type PlanFragment = { id: string, registration: string, version: string, replan: number, replannedBy: string | null, goals: Array<{ id: string, uniqueName: string, name: string, environment: string | null, state: SdmGoalState, description: string, phase: string | null, canRetry: boolean, externalUrls: Array<{ label: string | null, url: string }>, preConditions: Array<{ uniqueName: string }>, provenance: Array<{ action: string, userId: string, ts: number }>, attempts: Array<{ number: number, startedAt: number, endedAt: number | null }> }>, outputs: Array<{ id: string, classifier: string, goalName: string, size: number, path: string }> };

export type PushQueryVariables = Exact<{
  id: string | number;
  sha?: string | null | undefined;
  goalId?: string | number | null | undefined;
}>;


export type PushQuery = { Activity: Array<{ id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, commit: { url: string | null, sha: string, message: string | null }, pullRequest: { url: string | null, number: number, title: string } | null, goalSets: Array<{ id: string, registration: string, version: string, replan: number, replannedBy: string | null, goals: Array<{ id: string, uniqueName: string, name: string, environment: string | null, state: SdmGoalState, description: string, phase: string | null, canRetry: boolean, externalUrls: Array<{ label: string | null, url: string }>, preConditions: Array<{ uniqueName: string }>, provenance: Array<{ action: string, userId: string, ts: number }>, attempts: Array<{ number: number, startedAt: number, endedAt: number | null }> }>, outputs: Array<{ id: string, classifier: string, goalName: string, size: number, path: string }> }>, repo: { id: string, owner: string, name: string }, author: { login: string | null, name: string | null } | null, latestGoalSets: Array<{ task: { kind: string, name: string } | null }> }>, commits: Array<{ sha: string, state: ActivityState, commit: { sha: string, message: string | null } }> };

export type PushCommitsQueryVariables = Exact<{
  id: string | number;
}>;


export type PushCommitsQuery = { Push: Array<{ commits: Array<{ sha: string, message: string | null, url: string | null }> }> };

export type RulesQueryVariables = Exact<{
  id: string | number;
}>;


export type RulesQuery = { SdmGoalSet: Array<{ rules: unknown }> };

export type ReplanMutationVariables = Exact<{
  id: string | number;
}>;


export type ReplanMutation = { replan: { id: string } };

export type PlanTriggerMutationVariables = Exact<{
  id: string | number;
}>;


export type PlanTriggerMutation = { planTrigger: boolean };

export type ReposQueryVariables = Exact<{
  text?: string | null | undefined;
  first: number;
  offset: number;
}>;


export type ReposQuery = { findRepos: Array<{ id: string, owner: string, name: string, problem: string | null, defaultHead: { commit: { sha: string, message: string | null }, activity: { triggerId: string, state: ActivityState, ts: number } | null } | null, deployments: Array<{ environment: string }> }> };

export type RepoQueryVariables = Exact<{
  id: string | number;
  branch?: string | null | undefined;
  before?: string | number | null | undefined;
  first: number;
  branches: number;
}>;


export type RepoQuery = { Repo: Array<{ owner: string, name: string, url: string | null, defaultBranch: string | null, problem: string | null, recentBranches: Array<{ name: string, activity: { state: ActivityState, ts: number } | null }>, deployments: Array<{ environment: string, ts: number, commit: { sha: string, message: string | null } | null, goal: { id: string, set: { triggerId: string } } | null }> }>, Activity: Array<{ id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, latestGoalSets: Array<{ goals: Array<{ id: string, name: string, state: SdmGoalState, attempts: Array<{ startedAt: number, endedAt: number | null }> }>, task: { kind: string, name: string } | null }>, repo: { id: string, owner: string, name: string }, commit: { sha: string, message: string | null }, author: { login: string | null, name: string | null } | null, pullRequest: { number: number, title: string } | null }> };

export type TrendQueryVariables = Exact<{
  id: string | number;
  branch?: string | null | undefined;
}>;


export type TrendQuery = { Activity: Array<{ triggerId: string, state: ActivityState, commit: { sha: string, message: string | null }, latestGoalSets: Array<{ goals: Array<{ attempts: Array<{ startedAt: number, endedAt: number | null }> }> }> }> };

export type TriggerFragment = { id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, repo: { id: string, owner: string, name: string }, commit: { sha: string, message: string | null }, author: { login: string | null, name: string | null } | null, pullRequest: { number: number, title: string } | null, latestGoalSets: Array<{ task: { kind: string, name: string } | null }> };

export type ActivityRowFragment = { id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, latestGoalSets: Array<{ goals: Array<{ id: string, name: string, state: SdmGoalState, attempts: Array<{ startedAt: number, endedAt: number | null }> }>, task: { kind: string, name: string } | null }>, repo: { id: string, owner: string, name: string }, commit: { sha: string, message: string | null }, author: { login: string | null, name: string | null } | null, pullRequest: { number: number, title: string } | null };

export type GoalFragment = { id: string, uniqueName: string, name: string, environment: string | null, state: SdmGoalState, description: string, phase: string | null, canRetry: boolean, externalUrls: Array<{ label: string | null, url: string }>, preConditions: Array<{ uniqueName: string }>, provenance: Array<{ action: string, userId: string, ts: number }>, attempts: Array<{ number: number, startedAt: number, endedAt: number | null }> };

export type ApproveGoalMutationVariables = Exact<{
  id: string | number;
}>;


export type ApproveGoalMutation = { approveGoal: { id: string } };

export type RetryGoalMutationVariables = Exact<{
  id: string | number;
}>;


export type RetryGoalMutation = { retryGoal: { id: string } };

export type CancelGoalMutationVariables = Exact<{
  id: string | number;
  reason?: string | null | undefined;
}>;


export type CancelGoalMutation = { cancelGoal: { id: string } };

export type ConfigurationFragment = { skill: string, name: string, enabled: boolean, parameters: unknown, secrets: Array<string>, integrations: unknown, events: Array<SkillEvent>, repos: Array<string>, excludeRepos: Array<string>, refs: Array<string>, schedule: string | null, timeZone: string | null, machine: string | null, problem: string | null, updatedAt: number, updatedBy: string };

export type IntegrationKindFragment = { name: string, displayName: string, description: string, parameters: unknown, secretParameters: unknown };

export type SkillDetailsFragment = { name: string, displayName: string, description: string, version: string | null, machines: Array<string>, events: Array<SkillEvent>, defaultEvents: Array<SkillEvent>, parameters: unknown, secretParameters: unknown, commands: Array<string>, integrations: Array<{ name: string, description: string | null, required: boolean, type: { name: string, displayName: string, description: string, parameters: unknown, secretParameters: unknown } }> };

export type SkillCatalogQueryVariables = Exact<{ [key: string]: never; }>;


export type SkillCatalogQuery = { Skill: Array<{ name: string, displayName: string, description: string, defaultEvents: Array<SkillEvent> }>, SkillConfiguration: Array<{ skill: string, enabled: boolean, problem: string | null }> };

export type SkillQueryVariables = Exact<{
  name: string;
}>;


export type SkillQuery = { Skill: Array<{ name: string, displayName: string, description: string, version: string | null, machines: Array<string>, events: Array<SkillEvent>, defaultEvents: Array<SkillEvent>, parameters: unknown, secretParameters: unknown, commands: Array<string>, integrations: Array<{ name: string, description: string | null, required: boolean, type: { name: string, displayName: string, description: string, parameters: unknown, secretParameters: unknown } }> }>, SkillConfiguration: Array<{ skill: string, name: string, enabled: boolean, parameters: unknown, secrets: Array<string>, integrations: unknown, events: Array<SkillEvent>, repos: Array<string>, excludeRepos: Array<string>, refs: Array<string>, schedule: string | null, timeZone: string | null, machine: string | null, problem: string | null, updatedAt: number, updatedBy: string }>, Integration: Array<{ name: string, type: string }> };

export type SkillRunsQueryVariables = Exact<{
  name: string;
  configuration?: string | null | undefined;
  first: number;
  before?: number | null | undefined;
}>;


export type SkillRunsQuery = { Skill: Array<{ runs: Array<{ id: string, configuration: string, event: SkillEvent, sha: string, branch: string | null, tag: string | null, ts: number, repo: { owner: string, name: string }, goal: { id: string, state: SdmGoalState, description: string, attempts: Array<{ startedAt: number, endedAt: number | null }> } | null }> }> };

export type IntegrationsQueryVariables = Exact<{ [key: string]: never; }>;


export type IntegrationsQuery = { IntegrationType: Array<{ name: string, displayName: string, description: string, parameters: unknown, secretParameters: unknown }>, Integration: Array<{ name: string, type: string, parameters: unknown, secrets: Array<string>, updatedAt: number, updatedBy: string, usedBy: Array<{ skill: string, name: string }> }> };

export type RepoNamesQueryVariables = Exact<{
  first: number;
  offset: number;
}>;


export type RepoNamesQuery = { Repo: Array<{ owner: string, name: string }> };

export type SaveSkillConfigurationMutationVariables = Exact<{
  input: SkillConfigurationInput;
}>;


export type SaveSkillConfigurationMutation = { saveSkillConfiguration: { name: string } };

export type SetSkillEnabledMutationVariables = Exact<{
  skill: string;
  name: string;
  enabled: boolean;
}>;


export type SetSkillEnabledMutation = { setSkillEnabled: { name: string } };

export type RemoveSkillConfigurationMutationVariables = Exact<{
  skill: string;
  name: string;
}>;


export type RemoveSkillConfigurationMutation = { removeSkillConfiguration: boolean };

export type SaveIntegrationMutationVariables = Exact<{
  input: IntegrationInput;
}>;


export type SaveIntegrationMutation = { saveIntegration: { name: string } };

export type RemoveIntegrationMutationVariables = Exact<{
  name: string;
}>;


export type RemoveIntegrationMutation = { removeIntegration: boolean };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const GoalFragmentDoc = new TypedDocumentString(`
    fragment Goal on SdmGoal {
  id
  uniqueName
  name
  environment
  state
  description
  phase
  canRetry
  externalUrls {
    label
    url
  }
  preConditions {
    uniqueName
  }
  provenance {
    action
    userId
    ts
  }
  attempts {
    number
    startedAt
    endedAt
  }
}
    `, {"fragmentName":"Goal"}) as unknown as TypedDocumentString<GoalFragment, unknown>;
export const PlanFragmentDoc = new TypedDocumentString(`
    fragment Plan on SdmGoalSet {
  id
  registration
  version
  replan
  replannedBy
  goals {
    ...Goal
  }
  outputs {
    id
    classifier
    goalName
    size
    path
  }
}
    fragment Goal on SdmGoal {
  id
  uniqueName
  name
  environment
  state
  description
  phase
  canRetry
  externalUrls {
    label
    url
  }
  preConditions {
    uniqueName
  }
  provenance {
    action
    userId
    ts
  }
  attempts {
    number
    startedAt
    endedAt
  }
}`, {"fragmentName":"Plan"}) as unknown as TypedDocumentString<PlanFragment, unknown>;
export const TriggerFragmentDoc = new TypedDocumentString(`
    fragment Trigger on Activity {
  id
  triggerType
  triggerId
  sha
  refName
  state
  ts
  repo {
    id
    owner
    name
  }
  commit {
    sha
    message
  }
  author {
    login
    name
  }
  pullRequest {
    number
    title
  }
  latestGoalSets {
    task {
      kind
      name
    }
  }
}
    `, {"fragmentName":"Trigger"}) as unknown as TypedDocumentString<TriggerFragment, unknown>;
export const ActivityRowFragmentDoc = new TypedDocumentString(`
    fragment ActivityRow on Activity {
  ...Trigger
  latestGoalSets {
    goals {
      id
      name
      state
      attempts {
        startedAt
        endedAt
      }
    }
  }
}
    fragment Trigger on Activity {
  id
  triggerType
  triggerId
  sha
  refName
  state
  ts
  repo {
    id
    owner
    name
  }
  commit {
    sha
    message
  }
  author {
    login
    name
  }
  pullRequest {
    number
    title
  }
  latestGoalSets {
    task {
      kind
      name
    }
  }
}`, {"fragmentName":"ActivityRow"}) as unknown as TypedDocumentString<ActivityRowFragment, unknown>;
export const ConfigurationFragmentDoc = new TypedDocumentString(`
    fragment Configuration on SkillConfiguration {
  skill
  name
  enabled
  parameters
  secrets
  integrations
  events
  repos
  excludeRepos
  refs
  schedule
  timeZone
  machine
  problem
  updatedAt
  updatedBy
}
    `, {"fragmentName":"Configuration"}) as unknown as TypedDocumentString<ConfigurationFragment, unknown>;
export const IntegrationKindFragmentDoc = new TypedDocumentString(`
    fragment IntegrationKind on IntegrationType {
  name
  displayName
  description
  parameters
  secretParameters
}
    `, {"fragmentName":"IntegrationKind"}) as unknown as TypedDocumentString<IntegrationKindFragment, unknown>;
export const SkillDetailsFragmentDoc = new TypedDocumentString(`
    fragment SkillDetails on Skill {
  name
  displayName
  description
  version
  machines
  events
  defaultEvents
  parameters
  secretParameters
  commands
  integrations {
    name
    description
    required
    type {
      ...IntegrationKind
    }
  }
}
    fragment IntegrationKind on IntegrationType {
  name
  displayName
  description
  parameters
  secretParameters
}`, {"fragmentName":"SkillDetails"}) as unknown as TypedDocumentString<SkillDetailsFragment, unknown>;
export const ActivityDocument = new TypedDocumentString(`
    query Activity($repo: String, $branch: String, $author: String, $states: [ActivityState!], $before: ID, $first: Int!) {
  Activity(
    repo: $repo
    branch: $branch
    author: $author
    states: $states
    before: $before
    first: $first
  ) {
    ...ActivityRow
  }
}
    fragment Trigger on Activity {
  id
  triggerType
  triggerId
  sha
  refName
  state
  ts
  repo {
    id
    owner
    name
  }
  commit {
    sha
    message
  }
  author {
    login
    name
  }
  pullRequest {
    number
    title
  }
  latestGoalSets {
    task {
      kind
      name
    }
  }
}
fragment ActivityRow on Activity {
  ...Trigger
  latestGoalSets {
    goals {
      id
      name
      state
      attempts {
        startedAt
        endedAt
      }
    }
  }
}`) as unknown as TypedDocumentString<ActivityQuery, ActivityQueryVariables>;
export const AttentionDocument = new TypedDocumentString(`
    query Attention($waiting: Int!, $broken: Int!) {
  waiting: Activity(states: [waiting], first: $waiting) {
    ...ActivityRow
  }
  brokenDefaultBranches(first: $broken) {
    ...ActivityRow
  }
  Registration(active: true) {
    replicas
  }
}
    fragment Trigger on Activity {
  id
  triggerType
  triggerId
  sha
  refName
  state
  ts
  repo {
    id
    owner
    name
  }
  commit {
    sha
    message
  }
  author {
    login
    name
  }
  pullRequest {
    number
    title
  }
  latestGoalSets {
    task {
      kind
      name
    }
  }
}
fragment ActivityRow on Activity {
  ...Trigger
  latestGoalSets {
    goals {
      id
      name
      state
      attempts {
        startedAt
        endedAt
      }
    }
  }
}`) as unknown as TypedDocumentString<AttentionQuery, AttentionQueryVariables>;
export const FirstStepsDocument = new TypedDocumentString(`
    query FirstSteps {
  Registration(active: true) {
    name
    version
    replicas
  }
  Repo(first: 1) {
    owner
    name
  }
}
    `) as unknown as TypedDocumentString<FirstStepsQuery, FirstStepsQueryVariables>;
export const LogGoalDocument = new TypedDocumentString(`
    query LogGoal($id: ID!) {
  SdmGoal(id: [$id]) {
    ...Goal
    repo {
      id
      owner
      name
    }
    set {
      triggerId
      commit {
        sha
        message
      }
    }
  }
}
    fragment Goal on SdmGoal {
  id
  uniqueName
  name
  environment
  state
  description
  phase
  canRetry
  externalUrls {
    label
    url
  }
  preConditions {
    uniqueName
  }
  provenance {
    action
    userId
    ts
  }
  attempts {
    number
    startedAt
    endedAt
  }
}`) as unknown as TypedDocumentString<LogGoalQuery, LogGoalQueryVariables>;
export const PushDocument = new TypedDocumentString(`
    query Push($id: ID!, $sha: String, $goalId: ID) {
  Activity(triggerId: $id, sha: $sha, goalId: $goalId, first: 1) {
    ...Trigger
    commit {
      url
    }
    pullRequest {
      url
    }
    goalSets {
      ...Plan
    }
  }
  commits: Activity(triggerId: $id, first: 20) {
    sha
    state
    commit {
      sha
      message
    }
  }
}
    fragment Plan on SdmGoalSet {
  id
  registration
  version
  replan
  replannedBy
  goals {
    ...Goal
  }
  outputs {
    id
    classifier
    goalName
    size
    path
  }
}
fragment Trigger on Activity {
  id
  triggerType
  triggerId
  sha
  refName
  state
  ts
  repo {
    id
    owner
    name
  }
  commit {
    sha
    message
  }
  author {
    login
    name
  }
  pullRequest {
    number
    title
  }
  latestGoalSets {
    task {
      kind
      name
    }
  }
}
fragment Goal on SdmGoal {
  id
  uniqueName
  name
  environment
  state
  description
  phase
  canRetry
  externalUrls {
    label
    url
  }
  preConditions {
    uniqueName
  }
  provenance {
    action
    userId
    ts
  }
  attempts {
    number
    startedAt
    endedAt
  }
}`) as unknown as TypedDocumentString<PushQuery, PushQueryVariables>;
export const PushCommitsDocument = new TypedDocumentString(`
    query PushCommits($id: ID!) {
  Push(id: $id) {
    commits {
      sha
      message
      url
    }
  }
}
    `) as unknown as TypedDocumentString<PushCommitsQuery, PushCommitsQueryVariables>;
export const RulesDocument = new TypedDocumentString(`
    query Rules($id: ID!) {
  SdmGoalSet(id: [$id]) {
    rules
  }
}
    `) as unknown as TypedDocumentString<RulesQuery, RulesQueryVariables>;
export const ReplanDocument = new TypedDocumentString(`
    mutation Replan($id: ID!) {
  replan(goalSetId: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<ReplanMutation, ReplanMutationVariables>;
export const PlanTriggerDocument = new TypedDocumentString(`
    mutation PlanTrigger($id: ID!) {
  planTrigger(id: $id)
}
    `) as unknown as TypedDocumentString<PlanTriggerMutation, PlanTriggerMutationVariables>;
export const ReposDocument = new TypedDocumentString(`
    query Repos($text: String, $first: Int!, $offset: Int!) {
  findRepos(text: $text, first: $first, offset: $offset) {
    id
    owner
    name
    problem
    defaultHead {
      commit {
        sha
        message
      }
      activity {
        triggerId
        state
        ts
      }
    }
    deployments(live: true, first: 4) {
      environment
    }
  }
}
    `) as unknown as TypedDocumentString<ReposQuery, ReposQueryVariables>;
export const RepoDocument = new TypedDocumentString(`
    query Repo($id: ID!, $branch: String, $before: ID, $first: Int!, $branches: Int!) {
  Repo(id: $id) {
    owner
    name
    url
    defaultBranch
    problem
    recentBranches(first: $branches) {
      name
      activity {
        state
        ts
      }
    }
    deployments(live: true, first: 100) {
      environment
      ts
      commit {
        sha
        message
      }
      goal {
        id
        set {
          triggerId
        }
      }
    }
  }
  Activity(repoId: $id, branch: $branch, before: $before, first: $first) {
    ...ActivityRow
  }
}
    fragment Trigger on Activity {
  id
  triggerType
  triggerId
  sha
  refName
  state
  ts
  repo {
    id
    owner
    name
  }
  commit {
    sha
    message
  }
  author {
    login
    name
  }
  pullRequest {
    number
    title
  }
  latestGoalSets {
    task {
      kind
      name
    }
  }
}
fragment ActivityRow on Activity {
  ...Trigger
  latestGoalSets {
    goals {
      id
      name
      state
      attempts {
        startedAt
        endedAt
      }
    }
  }
}`) as unknown as TypedDocumentString<RepoQuery, RepoQueryVariables>;
export const TrendDocument = new TypedDocumentString(`
    query Trend($id: ID!, $branch: String) {
  Activity(repoId: $id, branch: $branch, triggerType: push, first: 50) {
    triggerId
    state
    commit {
      sha
      message
    }
    latestGoalSets {
      goals {
        attempts {
          startedAt
          endedAt
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<TrendQuery, TrendQueryVariables>;
export const ApproveGoalDocument = new TypedDocumentString(`
    mutation ApproveGoal($id: ID!) {
  approveGoal(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<ApproveGoalMutation, ApproveGoalMutationVariables>;
export const RetryGoalDocument = new TypedDocumentString(`
    mutation RetryGoal($id: ID!) {
  retryGoal(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<RetryGoalMutation, RetryGoalMutationVariables>;
export const CancelGoalDocument = new TypedDocumentString(`
    mutation CancelGoal($id: ID!, $reason: String) {
  cancelGoal(id: $id, reason: $reason) {
    id
  }
}
    `) as unknown as TypedDocumentString<CancelGoalMutation, CancelGoalMutationVariables>;
export const SkillCatalogDocument = new TypedDocumentString(`
    query SkillCatalog {
  Skill {
    name
    displayName
    description
    defaultEvents
  }
  SkillConfiguration {
    skill
    enabled
    problem
  }
}
    `) as unknown as TypedDocumentString<SkillCatalogQuery, SkillCatalogQueryVariables>;
export const SkillDocument = new TypedDocumentString(`
    query Skill($name: String!) {
  Skill(name: $name) {
    ...SkillDetails
  }
  SkillConfiguration(skill: $name) {
    ...Configuration
  }
  Integration {
    name
    type
  }
}
    fragment Configuration on SkillConfiguration {
  skill
  name
  enabled
  parameters
  secrets
  integrations
  events
  repos
  excludeRepos
  refs
  schedule
  timeZone
  machine
  problem
  updatedAt
  updatedBy
}
fragment IntegrationKind on IntegrationType {
  name
  displayName
  description
  parameters
  secretParameters
}
fragment SkillDetails on Skill {
  name
  displayName
  description
  version
  machines
  events
  defaultEvents
  parameters
  secretParameters
  commands
  integrations {
    name
    description
    required
    type {
      ...IntegrationKind
    }
  }
}`) as unknown as TypedDocumentString<SkillQuery, SkillQueryVariables>;
export const SkillRunsDocument = new TypedDocumentString(`
    query SkillRuns($name: String!, $configuration: String, $first: Int!, $before: Millis) {
  Skill(name: $name) {
    runs(configuration: $configuration, first: $first, before: $before) {
      id
      configuration
      event
      sha
      branch
      tag
      ts
      repo {
        owner
        name
      }
      goal {
        id
        state
        description
        attempts {
          startedAt
          endedAt
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SkillRunsQuery, SkillRunsQueryVariables>;
export const IntegrationsDocument = new TypedDocumentString(`
    query Integrations {
  IntegrationType {
    ...IntegrationKind
  }
  Integration {
    name
    type
    parameters
    secrets
    updatedAt
    updatedBy
    usedBy {
      skill
      name
    }
  }
}
    fragment IntegrationKind on IntegrationType {
  name
  displayName
  description
  parameters
  secretParameters
}`) as unknown as TypedDocumentString<IntegrationsQuery, IntegrationsQueryVariables>;
export const RepoNamesDocument = new TypedDocumentString(`
    query RepoNames($first: Int!, $offset: Int!) {
  Repo(first: $first, offset: $offset, orderBy: [owner_asc, name_asc]) {
    owner
    name
  }
}
    `) as unknown as TypedDocumentString<RepoNamesQuery, RepoNamesQueryVariables>;
export const SaveSkillConfigurationDocument = new TypedDocumentString(`
    mutation SaveSkillConfiguration($input: SkillConfigurationInput!) {
  saveSkillConfiguration(input: $input) {
    name
  }
}
    `) as unknown as TypedDocumentString<SaveSkillConfigurationMutation, SaveSkillConfigurationMutationVariables>;
export const SetSkillEnabledDocument = new TypedDocumentString(`
    mutation SetSkillEnabled($skill: String!, $name: String!, $enabled: Boolean!) {
  setSkillEnabled(skill: $skill, name: $name, enabled: $enabled) {
    name
  }
}
    `) as unknown as TypedDocumentString<SetSkillEnabledMutation, SetSkillEnabledMutationVariables>;
export const RemoveSkillConfigurationDocument = new TypedDocumentString(`
    mutation RemoveSkillConfiguration($skill: String!, $name: String!) {
  removeSkillConfiguration(skill: $skill, name: $name)
}
    `) as unknown as TypedDocumentString<RemoveSkillConfigurationMutation, RemoveSkillConfigurationMutationVariables>;
export const SaveIntegrationDocument = new TypedDocumentString(`
    mutation SaveIntegration($input: IntegrationInput!) {
  saveIntegration(input: $input) {
    name
  }
}
    `) as unknown as TypedDocumentString<SaveIntegrationMutation, SaveIntegrationMutationVariables>;
export const RemoveIntegrationDocument = new TypedDocumentString(`
    mutation RemoveIntegration($name: String!) {
  removeIntegration(name: $name)
}
    `) as unknown as TypedDocumentString<RemoveIntegrationMutation, RemoveIntegrationMutationVariables>;