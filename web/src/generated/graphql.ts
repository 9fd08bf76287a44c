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