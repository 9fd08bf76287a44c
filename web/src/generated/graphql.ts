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
  /** A goal stopped its set, or every goal was skipped. */
  | 'stopped'
  | 'success'
  | 'unplanned'
  /** For approval. */
  | 'waiting';

export type BuildStatus =
  | 'broken'
  | 'canceled'
  | 'error'
  | 'failed'
  | 'passed'
  | 'pending'
  | 'queued'
  | 'skipped'
  | 'started';

export type CampaignChecks =
  | 'failed'
  /** Nothing builds the commit. */
  | 'none'
  | 'passed'
  | 'pending'
  | 'timeout';

export type CampaignPartState =
  | 'branch'
  | 'closed'
  | 'failed'
  | 'issue'
  | 'live'
  | 'merged'
  | 'pull_request'
  | 'running'
  | 'skipped'
  | 'unchanged'
  | 'waiting';

export type CampaignState =
  | 'closed'
  | 'closing'
  | 'done'
  | 'halted'
  | 'running';

/** Each may do what those before it may. A machine key counts as a viewer. */
export type CommandRole =
  | 'admin'
  | 'anyone'
  | 'operator'
  | 'viewer';

export type CommandRunState =
  | 'asking'
  | 'canceled'
  | 'failed'
  | 'queued'
  | 'running'
  | 'succeeded';

export type ForgeConnectionInput = {
  appId?: string | null | undefined;
  /** By default, that of the connection to this address, or else a new one. */
  id?: string | number | null | undefined;
  /** `github` or `gitea`. */
  kind: string;
  /** Each as `OWNER` or `OWNER/REPO`. By default, an app's installations, or those that were connected before. */
  owners?: Array<string> | null | undefined;
  privateKey?: string | null | undefined;
  /** Without a token or a private key, the stored one is kept. */
  token?: string | null | undefined;
  /** Gitea's address, or the base of GitHub's API. */
  url?: string | null | undefined;
};

export type ForgeConnectionState =
  | 'disconnected'
  /** The hub's environment has its token. */
  | 'environment'
  | 'stored'
  /** It has no credentials, but may take webhooks. */
  | 'unset';

export type IntegrationInput = {
  name: string;
  /** Values by name. */
  parameters?: unknown;
  /** Values by name. One that is left out keeps its value, and null removes it. */
  secrets?: unknown;
  type: string;
};

export type MergeRule =
  | 'green'
  /** Only when a person says so. */
  | 'manual'
  /** When green, or when nothing builds it. */
  | 'unchecked';

export type Policy =
  | 'durable'
  | 'ephemeral';

export type Role =
  | 'admin'
  /** Reads, and reports builds, artifacts and custom events. */
  | 'ci'
  /** Reads, registers under its names, and gets repository credentials. */
  | 'machine'
  /** Also approves, retries, cancels and replans. */
  | 'operator'
  /** Reads. */
  | 'viewer';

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

/** Which goals may have a secret. What is left out sets no limit. */
export type SecretScope = {
  /** A glob. Never matches a tag or a pull request. */
  branch?: string | null | undefined;
  environment?: string | null | undefined;
  /** A glob for `owner/name`. */
  repo?: string | null | undefined;
  /** A glob. With `branch`, either will do. */
  tag?: string | null | undefined;
};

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

export type CampaignHeadFragment = { id: string, transform: string, title: string, parameters: unknown, state: CampaignState, startedBy: string, createdAt: number, counts: Array<{ state: CampaignPartState, checks: CampaignChecks | null, count: number }> };

export type CampaignCardFragment = { id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } };

export type CampaignsQueryVariables = Exact<{
  first: number;
  offset: number;
}>;


export type CampaignsQuery = { Campaign: Array<{ id: string, transform: string, title: string, parameters: unknown, state: CampaignState, startedBy: string, createdAt: number, counts: Array<{ state: CampaignPartState, checks: CampaignChecks | null, count: number }> }> };

export type CampaignBoardQueryVariables = Exact<{
  id: string | number;
  text?: string | null | undefined;
  first: number;
}>;


export type CampaignBoardQuery = { Campaign: Array<{ id: string, transform: string, title: string, parameters: unknown, state: CampaignState, startedBy: string, createdAt: number, rules: { buildAware: boolean, waveSize: number, merge: MergeRule, haltOnRed: boolean }, waiting: Array<{ id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } }>, branch: Array<{ id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } }>, review: Array<{ id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } }>, merged: Array<{ id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } }>, live: Array<{ id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } }>, failed: Array<{ id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } }>, aside: Array<{ id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, repo: { id: string, owner: string, name: string } }>, counts: Array<{ state: CampaignPartState, checks: CampaignChecks | null, count: number }> }> };

export type CampaignPartQueryVariables = Exact<{
  id: string | number;
}>;


export type CampaignPartQuery = { CampaignPart: Array<{ taskId: string | null, branch: string | null, sha: string | null, mergeSha: string | null, checksUrl: string | null, id: string, state: CampaignPartState, checks: CampaignChecks | null, pullNumber: number | null, pullUrl: string | null, issueUrl: string | null, environments: Array<string>, detail: string | null, problem: string | null, change: { diff: string, isCut: boolean, skippedFiles: Array<{ path: string, reason: string }> } | null, repo: { id: string, owner: string, name: string } }> };

export type MergeCampaignMutationVariables = Exact<{
  id: string | number;
  unchecked: boolean;
  onGreen: boolean;
}>;


export type MergeCampaignMutation = { mergeCampaign: { count: number } };

export type ResumeCampaignMutationVariables = Exact<{
  id: string | number;
}>;


export type ResumeCampaignMutation = { resumeCampaign: { id: string } };

export type CloseCampaignMutationVariables = Exact<{
  id: string | number;
  deleteBranches: boolean;
}>;


export type CloseCampaignMutation = { closeCampaign: { id: string } };

export type MessageFragment = { id: string, machine: string | null, body: unknown, replyCount: number, version: number, createdAt: number, updatedAt: number, actions: Array<{ id: string, name: string, command: string }>, file: { name: string, title: string | null, bytes: number } | null };

export type RunFragment = { id: string, command: string, caller: string, isOwn: boolean, state: CommandRunState, createdAt: number };

export type PlacesQueryVariables = Exact<{ [key: string]: never; }>;


export type PlacesQuery = { ChatPlace: Array<{ place: string, isOwn: boolean }> };

export type CommandsQueryVariables = Exact<{ [key: string]: never; }>;


export type CommandsQuery = { Command: Array<{ name: string, machine: string | null, fullName: string, description: string | null, intents: Array<string>, role: CommandRole, allowed: boolean, available: boolean, parameters: unknown }> };

export type ConversationQueryVariables = Exact<{
  place: string;
  before?: string | number | null | undefined;
  first: number;
}>;


export type ConversationQuery = { ChatMessage: Array<{ id: string, machine: string | null, body: unknown, replyCount: number, version: number, createdAt: number, updatedAt: number, actions: Array<{ id: string, name: string, command: string }>, file: { name: string, title: string | null, bytes: number } | null }>, CommandRun: Array<{ id: string, command: string, caller: string, isOwn: boolean, state: CommandRunState, createdAt: number }> };

export type ThreadQueryVariables = Exact<{
  id: string | number;
  before?: string | number | null | undefined;
  first: number;
}>;


export type ThreadQuery = { start: Array<{ id: string, machine: string | null, body: unknown, replyCount: number, version: number, createdAt: number, updatedAt: number, actions: Array<{ id: string, name: string, command: string }>, file: { name: string, title: string | null, bytes: number } | null }>, replies: Array<{ id: string, machine: string | null, body: unknown, replyCount: number, version: number, createdAt: number, updatedAt: number, actions: Array<{ id: string, name: string, command: string }>, file: { name: string, title: string | null, bytes: number } | null }> };

export type FileContentQueryVariables = Exact<{
  id: string | number;
}>;


export type FileContentQuery = { ChatMessage: Array<{ file: { content: string } | null }> };

export type QuestionsQueryVariables = Exact<{
  id: string | number;
}>;


export type QuestionsQuery = { CommandRun: Array<{ version: number, questions: unknown, id: string, command: string, caller: string, isOwn: boolean, state: CommandRunState, createdAt: number, problems: Array<{ name: string, kind: string, message: string }> }> };

export type LinkedReposQueryVariables = Exact<{
  channel: string;
}>;


export type LinkedReposQuery = { ChatChannel: Array<{ repos: Array<{ id: string, owner: string, name: string }> }> };

export type ReposToLinkQueryVariables = Exact<{
  text?: string | null | undefined;
}>;


export type ReposToLinkQuery = { findRepos: Array<{ id: string, owner: string, name: string }> };

export type RunCommandMutationVariables = Exact<{
  name?: string | null | undefined;
  text?: string | null | undefined;
  parameters?: unknown;
  channel?: string | null | undefined;
}>;


export type RunCommandMutation = { runCommand: { id: string } };

export type AnswerCommandMutationVariables = Exact<{
  id: string | number;
  parameters: unknown;
}>;


export type AnswerCommandMutation = { answerCommand: { id: string } };

export type PressActionMutationVariables = Exact<{
  messageId: string | number;
  actionId: string | number;
  value?: string | null | undefined;
}>;


export type PressActionMutation = { pressAction: { id: string } };

export type CancelCommandMutationVariables = Exact<{
  id: string | number;
}>;


export type CancelCommandMutation = { cancelCommand: { id: string } };

export type CreateChannelMutationVariables = Exact<{
  name: string;
}>;


export type CreateChannelMutation = { createChannel: { name: string } };

export type LinkChannelMutationVariables = Exact<{
  channel: string;
  repo: string;
}>;


export type LinkChannelMutation = { linkChannel: { id: string } };

export type UnlinkChannelMutationVariables = Exact<{
  channel: string;
  repo: string;
}>;


export type UnlinkChannelMutation = { unlinkChannel: { id: string } };

export type LogGoalQueryVariables = Exact<{
  id: string | number;
}>;


export type LogGoalQuery = { SdmGoal: Array<{ id: string, uniqueName: string, name: string, environment: string | null, state: SdmGoalState, description: string, phase: string | null, canRetry: boolean, repo: { id: string, owner: string, name: string } | null, set: { triggerId: string, commit: { sha: string, message: string | null } }, externalUrls: Array<{ label: string | null, url: string }>, preConditions: Array<{ uniqueName: string }>, provenance: Array<{ action: string, userId: string, ts: number }>, attempts: Array<{ number: number, startedAt: number, endedAt: number | null }> }> };

export type MachinesQueryVariables = Exact<{
  first: number;
}>;


export type MachinesQuery = { uncorrelatedWebhooks: Array<string>, Registration: Array<{ id: string, name: string, version: string, policy: Policy, active: boolean, registeredAt: number, replicas: number, labels: Array<string>, slots: number, queued: number }> };

export type FailingDeliveriesQueryVariables = Exact<{
  setAside: boolean;
  first: number;
  offset: number;
}>;


export type FailingDeliveriesQuery = { Delivery: Array<{ id: string, operation: string, createdAt: number, failures: number, reason: string | null, registration: { name: string, version: string } }> };

export type ListenerFailuresQueryVariables = Exact<{
  first: number;
  offset: number;
}>;


export type ListenerFailuresQuery = { ListenerFailure: Array<{ id: string, registration: string, kind: string, listener: string, subject: string | null, message: string, ts: number }> };

export type RedeliverMutationVariables = Exact<{
  ids?: Array<string | number> | string | number | null | undefined;
}>;


export type RedeliverMutation = { redeliver: number };

export type ForgetMachineMutationVariables = Exact<{
  name: string;
}>;


export type ForgetMachineMutation = { forgetMachine: boolean };

export type BuildsQueryVariables = Exact<{
  repoId: string | number;
  sha: string;
}>;


export type BuildsQuery = { Build: Array<{ id: string, name: string, number: number | null, attempt: number, provider: string, status: BuildStatus, buildUrl: string | null }> };

export type ForkFragment = { id: string, number: number, title: string, url: string | null, awaitsApproval: boolean, author: { login: string | null, name: string | null } | null, head: { sha: string, url: string | null }, repo: { owner: string, name: string } | null };

export type WaitingForksQueryVariables = Exact<{ [key: string]: never; }>;


export type WaitingForksQuery = { forksAwaitingApproval: Array<{ id: string, number: number, title: string, url: string | null, awaitsApproval: boolean, author: { login: string | null, name: string | null } | null, head: { sha: string, url: string | null }, repo: { owner: string, name: string } | null }> };

export type ApproveForkMutationVariables = Exact<{
  id: string | number;
  sha: string;
}>;


export type ApproveForkMutation = { approveFork: { id: string } };

export type PlanFragment = { id: string, registration: string, version: string, replan: number, replannedBy: string | null, goals: Array<{ id: string, uniqueName: string, name: string, environment: string | null, state: SdmGoalState, description: string, phase: string | null, canRetry: boolean, externalUrls: Array<{ label: string | null, url: string }>, preConditions: Array<{ uniqueName: string }>, provenance: Array<{ action: string, userId: string, ts: number }>, attempts: Array<{ number: number, startedAt: number, endedAt: number | null }> }>, outputs: Array<{ id: string, classifier: string, goalName: string, size: number, path: string }> };

export type PushQueryVariables = Exact<{
  id: string | number;
  sha?: string | null | undefined;
  goalId?: string | number | null | undefined;
}>;


export type PushQuery = { Activity: Array<{ id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, commit: { url: string | null, sha: string, message: string | null }, pullRequest: { url: string | null, number: number, title: string } | null, goalSets: Array<{ id: string, registration: string, version: string, replan: number, replannedBy: string | null, goals: Array<{ id: string, uniqueName: string, name: string, environment: string | null, state: SdmGoalState, description: string, phase: string | null, canRetry: boolean, externalUrls: Array<{ label: string | null, url: string }>, preConditions: Array<{ uniqueName: string }>, provenance: Array<{ action: string, userId: string, ts: number }>, attempts: Array<{ number: number, startedAt: number, endedAt: number | null }> }>, outputs: Array<{ id: string, classifier: string, goalName: string, size: number, path: string }> }>, repo: { id: string, owner: string, name: string }, author: { login: string | null, name: string | null } | null, latestGoalSets: Array<{ task: { kind: string, name: string } | null }> }>, PullRequest: Array<{ id: string, number: number, title: string, url: string | null, awaitsApproval: boolean, author: { login: string | null, name: string | null } | null, head: { sha: string, url: string | null }, repo: { owner: string, name: string } | null }>, commits: Array<{ sha: string, state: ActivityState, commit: { sha: string, message: string | null } }> };

export type BranchActivityQueryVariables = Exact<{
  repoId: string | number;
  branch: string;
}>;


export type BranchActivityQuery = { Activity: Array<{ id: string, triggerType: TriggerType, triggerId: string, sha: string, refName: string | null, state: ActivityState, ts: number, repo: { id: string, owner: string, name: string }, commit: { sha: string, message: string | null }, author: { login: string | null, name: string | null } | null, pullRequest: { number: number, title: string } | null, latestGoalSets: Array<{ task: { kind: string, name: string } | null }> }> };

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

export type ForgesQueryVariables = Exact<{ [key: string]: never; }>;


export type ForgesQuery = { ForgeConnection: Array<{ id: string, kind: string, url: string | null, apiUrl: string | null, state: ForgeConnectionState, settings: string, appId: string | null, owners: Array<string>, repoCount: number, webhookUrl: string, changedAt: number | null, changedBy: string | null }> };

export type ForgeChecksQueryVariables = Exact<{ [key: string]: never; }>;


export type ForgeChecksQuery = { ForgeConnection: Array<{ id: string, check: { problem: string | null, lacks: Array<string> } | null }> };

export type ConnectForgeMutationVariables = Exact<{
  input: ForgeConnectionInput;
}>;


export type ConnectForgeMutation = { connectForge: { webhookSecret: string | null, connection: { url: string | null, webhookUrl: string, check: { lacks: Array<string> } | null }, owners: Array<{ name: string, repos: number, webhookProblem: string | null }> } };

export type DisconnectForgeMutationVariables = Exact<{
  id: string | number;
}>;


export type DisconnectForgeMutation = { disconnectForge: Array<string> };

export type KeysQueryVariables = Exact<{ [key: string]: never; }>;


export type KeysQuery = { ApiKey: Array<{ id: string, name: string, role: Role, machines: Array<string>, createdAt: number, createdBy: string, revokedAt: number | null }> };

export type CreateKeyMutationVariables = Exact<{
  name: string;
  role: Role;
  machines?: Array<string> | string | null | undefined;
}>;


export type CreateKeyMutation = { createApiKey: { secret: string, key: { name: string } } };

export type RevokeKeyMutationVariables = Exact<{
  name: string;
}>;


export type RevokeKeyMutation = { revokeApiKey: { id: string } };

export type SecretsQueryVariables = Exact<{ [key: string]: never; }>;


export type SecretsQuery = { unconfinedMachines: Array<string>, Secret: Array<{ name: string, repo: string | null, branch: string | null, tag: string | null, environment: string | null, scope: string, decryptable: boolean, setAt: number, setBy: string }> };

export type SetSecretMutationVariables = Exact<{
  name: string;
  value: string;
  scope?: SecretScope | null | undefined;
}>;


export type SetSecretMutation = { setSecret: { name: string } };

export type RemoveSecretMutationVariables = Exact<{
  name: string;
  scope?: SecretScope | null | undefined;
}>;


export type RemoveSecretMutation = { removeSecret: Array<{ name: string }> };

export type ChatUsersQueryVariables = Exact<{
  first: number;
  offset: number;
}>;


export type ChatUsersQuery = { ChatId: Array<{ id: string, screenName: string, userId: string | null, login: string | null, email: string | null, role: CommandRole }> };

export type SetChatUserMutationVariables = Exact<{
  screenName: string;
  userId?: string | null | undefined;
  login?: string | null | undefined;
  email?: string | null | undefined;
  role?: CommandRole | null | undefined;
}>;


export type SetChatUserMutation = { setChatUser: { id: string } };

export type RemoveChatUserMutationVariables = Exact<{
  screenName: string;
}>;


export type RemoveChatUserMutation = { removeChatUser: { id: string } };

export type AuditQueryVariables = Exact<{
  actor?: string | null | undefined;
  action?: string | null | undefined;
  first: number;
  offset: number;
}>;


export type AuditQuery = { AuditEntry: Array<{ id: string, ts: number, actor: string, action: string, subject: string }> };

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
  before?: string | number | null | undefined;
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
export const CampaignHeadFragmentDoc = new TypedDocumentString(`
    fragment CampaignHead on Campaign {
  id
  transform
  title
  parameters
  state
  startedBy
  createdAt
  counts {
    state
    checks
    count
  }
}
    `, {"fragmentName":"CampaignHead"}) as unknown as TypedDocumentString<CampaignHeadFragment, unknown>;
export const CampaignCardFragmentDoc = new TypedDocumentString(`
    fragment CampaignCard on CampaignPart {
  id
  repo {
    id
    owner
    name
  }
  state
  checks
  pullNumber
  pullUrl
  issueUrl
  environments
  detail
  problem
}
    `, {"fragmentName":"CampaignCard"}) as unknown as TypedDocumentString<CampaignCardFragment, unknown>;
export const MessageFragmentDoc = new TypedDocumentString(`
    fragment Message on ChatMessage {
  id
  machine
  body
  actions {
    id
    name
    command
  }
  file {
    name
    title
    bytes
  }
  replyCount
  version
  createdAt
  updatedAt
}
    `, {"fragmentName":"Message"}) as unknown as TypedDocumentString<MessageFragment, unknown>;
export const RunFragmentDoc = new TypedDocumentString(`
    fragment Run on CommandRun {
  id
  command
  caller
  isOwn
  state
  createdAt
}
    `, {"fragmentName":"Run"}) as unknown as TypedDocumentString<RunFragment, unknown>;
export const ForkFragmentDoc = new TypedDocumentString(`
    fragment Fork on PullRequest {
  id
  number
  title
  url
  awaitsApproval
  author {
    login
    name
  }
  head {
    sha
    url
  }
  repo {
    owner
    name
  }
}
    `, {"fragmentName":"Fork"}) as unknown as TypedDocumentString<ForkFragment, unknown>;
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
export const CampaignsDocument = new TypedDocumentString(`
    query Campaigns($first: Int!, $offset: Int!) {
  Campaign(first: $first, offset: $offset) {
    ...CampaignHead
  }
}
    fragment CampaignHead on Campaign {
  id
  transform
  title
  parameters
  state
  startedBy
  createdAt
  counts {
    state
    checks
    count
  }
}`) as unknown as TypedDocumentString<CampaignsQuery, CampaignsQueryVariables>;
export const CampaignBoardDocument = new TypedDocumentString(`
    query CampaignBoard($id: ID!, $text: String, $first: Int!) {
  Campaign(id: $id) {
    ...CampaignHead
    rules {
      buildAware
      waveSize
      merge
      haltOnRed
    }
    waiting: parts(states: [waiting, running], text: $text, first: $first) {
      ...CampaignCard
    }
    branch: parts(states: [branch], text: $text, first: $first) {
      ...CampaignCard
    }
    review: parts(states: [pull_request, issue], text: $text, first: $first) {
      ...CampaignCard
    }
    merged: parts(states: [merged], text: $text, first: $first) {
      ...CampaignCard
    }
    live: parts(states: [live], text: $text, first: $first) {
      ...CampaignCard
    }
    failed: parts(states: [failed], text: $text, first: $first) {
      ...CampaignCard
    }
    aside: parts(states: [closed, skipped, unchanged], text: $text, first: $first) {
      ...CampaignCard
    }
  }
}
    fragment CampaignHead on Campaign {
  id
  transform
  title
  parameters
  state
  startedBy
  createdAt
  counts {
    state
    checks
    count
  }
}
fragment CampaignCard on CampaignPart {
  id
  repo {
    id
    owner
    name
  }
  state
  checks
  pullNumber
  pullUrl
  issueUrl
  environments
  detail
  problem
}`) as unknown as TypedDocumentString<CampaignBoardQuery, CampaignBoardQueryVariables>;
export const CampaignPartDocument = new TypedDocumentString(`
    query CampaignPart($id: ID!) {
  CampaignPart(id: $id) {
    ...CampaignCard
    taskId
    branch
    sha
    mergeSha
    checksUrl
    change {
      diff
      isCut
      skippedFiles {
        path
        reason
      }
    }
  }
}
    fragment CampaignCard on CampaignPart {
  id
  repo {
    id
    owner
    name
  }
  state
  checks
  pullNumber
  pullUrl
  issueUrl
  environments
  detail
  problem
}`) as unknown as TypedDocumentString<CampaignPartQuery, CampaignPartQueryVariables>;
export const MergeCampaignDocument = new TypedDocumentString(`
    mutation MergeCampaign($id: ID!, $unchecked: Boolean!, $onGreen: Boolean!) {
  mergeCampaign(id: $id, unchecked: $unchecked, onGreen: $onGreen) {
    count
  }
}
    `) as unknown as TypedDocumentString<MergeCampaignMutation, MergeCampaignMutationVariables>;
export const ResumeCampaignDocument = new TypedDocumentString(`
    mutation ResumeCampaign($id: ID!) {
  resumeCampaign(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<ResumeCampaignMutation, ResumeCampaignMutationVariables>;
export const CloseCampaignDocument = new TypedDocumentString(`
    mutation CloseCampaign($id: ID!, $deleteBranches: Boolean!) {
  closeCampaign(id: $id, deleteBranches: $deleteBranches) {
    id
  }
}
    `) as unknown as TypedDocumentString<CloseCampaignMutation, CloseCampaignMutationVariables>;
export const PlacesDocument = new TypedDocumentString(`
    query Places {
  ChatPlace {
    place
    isOwn
  }
}
    `) as unknown as TypedDocumentString<PlacesQuery, PlacesQueryVariables>;
export const CommandsDocument = new TypedDocumentString(`
    query Commands {
  Command {
    name
    machine
    fullName
    description
    intents
    role
    allowed
    available
    parameters
  }
}
    `) as unknown as TypedDocumentString<CommandsQuery, CommandsQueryVariables>;
export const ConversationDocument = new TypedDocumentString(`
    query Conversation($place: String!, $before: ID, $first: Int!) {
  ChatMessage(place: $place, topLevel: true, before: $before, first: $first) {
    ...Message
  }
  CommandRun(place: $place, before: $before, first: $first) {
    ...Run
  }
}
    fragment Message on ChatMessage {
  id
  machine
  body
  actions {
    id
    name
    command
  }
  file {
    name
    title
    bytes
  }
  replyCount
  version
  createdAt
  updatedAt
}
fragment Run on CommandRun {
  id
  command
  caller
  isOwn
  state
  createdAt
}`) as unknown as TypedDocumentString<ConversationQuery, ConversationQueryVariables>;
export const ThreadDocument = new TypedDocumentString(`
    query Thread($id: ID!, $before: ID, $first: Int!) {
  start: ChatMessage(id: $id) {
    ...Message
  }
  replies: ChatMessage(threadId: $id, before: $before, first: $first) {
    ...Message
  }
}
    fragment Message on ChatMessage {
  id
  machine
  body
  actions {
    id
    name
    command
  }
  file {
    name
    title
    bytes
  }
  replyCount
  version
  createdAt
  updatedAt
}`) as unknown as TypedDocumentString<ThreadQuery, ThreadQueryVariables>;
export const FileContentDocument = new TypedDocumentString(`
    query FileContent($id: ID!) {
  ChatMessage(id: $id) {
    file {
      content
    }
  }
}
    `) as unknown as TypedDocumentString<FileContentQuery, FileContentQueryVariables>;
export const QuestionsDocument = new TypedDocumentString(`
    query Questions($id: ID!) {
  CommandRun(id: $id) {
    ...Run
    version
    questions
    problems {
      name
      kind
      message
    }
  }
}
    fragment Run on CommandRun {
  id
  command
  caller
  isOwn
  state
  createdAt
}`) as unknown as TypedDocumentString<QuestionsQuery, QuestionsQueryVariables>;
export const LinkedReposDocument = new TypedDocumentString(`
    query LinkedRepos($channel: String!) {
  ChatChannel(name: $channel) {
    repos {
      id
      owner
      name
    }
  }
}
    `) as unknown as TypedDocumentString<LinkedReposQuery, LinkedReposQueryVariables>;
export const ReposToLinkDocument = new TypedDocumentString(`
    query ReposToLink($text: String) {
  findRepos(text: $text, first: 20) {
    id
    owner
    name
  }
}
    `) as unknown as TypedDocumentString<ReposToLinkQuery, ReposToLinkQueryVariables>;
export const RunCommandDocument = new TypedDocumentString(`
    mutation RunCommand($name: String, $text: String, $parameters: JSON, $channel: String) {
  runCommand(
    name: $name
    text: $text
    parameters: $parameters
    channel: $channel
    via: web
  ) {
    id
  }
}
    `) as unknown as TypedDocumentString<RunCommandMutation, RunCommandMutationVariables>;
export const AnswerCommandDocument = new TypedDocumentString(`
    mutation AnswerCommand($id: ID!, $parameters: JSON!) {
  answerCommand(id: $id, parameters: $parameters) {
    id
  }
}
    `) as unknown as TypedDocumentString<AnswerCommandMutation, AnswerCommandMutationVariables>;
export const PressActionDocument = new TypedDocumentString(`
    mutation PressAction($messageId: ID!, $actionId: ID!, $value: String) {
  pressAction(messageId: $messageId, actionId: $actionId, value: $value, via: web) {
    id
  }
}
    `) as unknown as TypedDocumentString<PressActionMutation, PressActionMutationVariables>;
export const CancelCommandDocument = new TypedDocumentString(`
    mutation CancelCommand($id: ID!) {
  cancelCommand(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<CancelCommandMutation, CancelCommandMutationVariables>;
export const CreateChannelDocument = new TypedDocumentString(`
    mutation CreateChannel($name: String!) {
  createChannel(name: $name) {
    name
  }
}
    `) as unknown as TypedDocumentString<CreateChannelMutation, CreateChannelMutationVariables>;
export const LinkChannelDocument = new TypedDocumentString(`
    mutation LinkChannel($channel: String!, $repo: String!) {
  linkChannel(channel: $channel, repo: $repo) {
    id
  }
}
    `) as unknown as TypedDocumentString<LinkChannelMutation, LinkChannelMutationVariables>;
export const UnlinkChannelDocument = new TypedDocumentString(`
    mutation UnlinkChannel($channel: String!, $repo: String!) {
  unlinkChannel(channel: $channel, repo: $repo) {
    id
  }
}
    `) as unknown as TypedDocumentString<UnlinkChannelMutation, UnlinkChannelMutationVariables>;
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
export const MachinesDocument = new TypedDocumentString(`
    query Machines($first: Int!) {
  Registration(first: $first) {
    id
    name
    version
    policy
    active
    registeredAt
    replicas
    labels
    slots
    queued
  }
  uncorrelatedWebhooks
}
    `) as unknown as TypedDocumentString<MachinesQuery, MachinesQueryVariables>;
export const FailingDeliveriesDocument = new TypedDocumentString(`
    query FailingDeliveries($setAside: Boolean!, $first: Int!, $offset: Int!) {
  Delivery(failing: true, setAside: $setAside, first: $first, offset: $offset) {
    id
    operation
    createdAt
    failures
    reason
    registration {
      name
      version
    }
  }
}
    `) as unknown as TypedDocumentString<FailingDeliveriesQuery, FailingDeliveriesQueryVariables>;
export const ListenerFailuresDocument = new TypedDocumentString(`
    query ListenerFailures($first: Int!, $offset: Int!) {
  ListenerFailure(first: $first, offset: $offset) {
    id
    registration
    kind
    listener
    subject
    message
    ts
  }
}
    `) as unknown as TypedDocumentString<ListenerFailuresQuery, ListenerFailuresQueryVariables>;
export const RedeliverDocument = new TypedDocumentString(`
    mutation Redeliver($ids: [ID!]) {
  redeliver(ids: $ids)
}
    `) as unknown as TypedDocumentString<RedeliverMutation, RedeliverMutationVariables>;
export const ForgetMachineDocument = new TypedDocumentString(`
    mutation ForgetMachine($name: String!) {
  forgetMachine(name: $name)
}
    `) as unknown as TypedDocumentString<ForgetMachineMutation, ForgetMachineMutationVariables>;
export const BuildsDocument = new TypedDocumentString(`
    query Builds($repoId: ID!, $sha: String!) {
  Build(repoId: $repoId, sha: $sha, first: 50) {
    id
    name
    number
    attempt
    provider
    status
    buildUrl
  }
}
    `) as unknown as TypedDocumentString<BuildsQuery, BuildsQueryVariables>;
export const WaitingForksDocument = new TypedDocumentString(`
    query WaitingForks {
  forksAwaitingApproval {
    ...Fork
  }
}
    fragment Fork on PullRequest {
  id
  number
  title
  url
  awaitsApproval
  author {
    login
    name
  }
  head {
    sha
    url
  }
  repo {
    owner
    name
  }
}`) as unknown as TypedDocumentString<WaitingForksQuery, WaitingForksQueryVariables>;
export const ApproveForkDocument = new TypedDocumentString(`
    mutation ApproveFork($id: ID!, $sha: String!) {
  approveFork(id: $id, sha: $sha) {
    id
  }
}
    `) as unknown as TypedDocumentString<ApproveForkMutation, ApproveForkMutationVariables>;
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
  PullRequest(id: $id) {
    ...Fork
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
    fragment Fork on PullRequest {
  id
  number
  title
  url
  awaitsApproval
  author {
    login
    name
  }
  head {
    sha
    url
  }
  repo {
    owner
    name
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
export const BranchActivityDocument = new TypedDocumentString(`
    query BranchActivity($repoId: ID!, $branch: String!) {
  Activity(repoId: $repoId, branch: $branch, first: 20) {
    ...Trigger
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
}`) as unknown as TypedDocumentString<BranchActivityQuery, BranchActivityQueryVariables>;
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
export const ForgesDocument = new TypedDocumentString(`
    query Forges {
  ForgeConnection {
    id
    kind
    url
    apiUrl
    state
    settings
    appId
    owners
    repoCount
    webhookUrl
    changedAt
    changedBy
  }
}
    `) as unknown as TypedDocumentString<ForgesQuery, ForgesQueryVariables>;
export const ForgeChecksDocument = new TypedDocumentString(`
    query ForgeChecks {
  ForgeConnection {
    id
    check {
      problem
      lacks
    }
  }
}
    `) as unknown as TypedDocumentString<ForgeChecksQuery, ForgeChecksQueryVariables>;
export const ConnectForgeDocument = new TypedDocumentString(`
    mutation ConnectForge($input: ForgeConnectionInput!) {
  connectForge(input: $input) {
    connection {
      url
      webhookUrl
      check {
        lacks
      }
    }
    owners {
      name
      repos
      webhookProblem
    }
    webhookSecret
  }
}
    `) as unknown as TypedDocumentString<ConnectForgeMutation, ConnectForgeMutationVariables>;
export const DisconnectForgeDocument = new TypedDocumentString(`
    mutation DisconnectForge($id: ID!) {
  disconnectForge(id: $id)
}
    `) as unknown as TypedDocumentString<DisconnectForgeMutation, DisconnectForgeMutationVariables>;
export const KeysDocument = new TypedDocumentString(`
    query Keys {
  ApiKey {
    id
    name
    role
    machines
    createdAt
    createdBy
    revokedAt
  }
}
    `) as unknown as TypedDocumentString<KeysQuery, KeysQueryVariables>;
export const CreateKeyDocument = new TypedDocumentString(`
    mutation CreateKey($name: String!, $role: Role!, $machines: [String!]) {
  createApiKey(name: $name, role: $role, machines: $machines) {
    key {
      name
    }
    secret
  }
}
    `) as unknown as TypedDocumentString<CreateKeyMutation, CreateKeyMutationVariables>;
export const RevokeKeyDocument = new TypedDocumentString(`
    mutation RevokeKey($name: String!) {
  revokeApiKey(name: $name) {
    id
  }
}
    `) as unknown as TypedDocumentString<RevokeKeyMutation, RevokeKeyMutationVariables>;
export const SecretsDocument = new TypedDocumentString(`
    query Secrets {
  Secret {
    name
    repo
    branch
    tag
    environment
    scope
    decryptable
    setAt
    setBy
  }
  unconfinedMachines
}
    `) as unknown as TypedDocumentString<SecretsQuery, SecretsQueryVariables>;
export const SetSecretDocument = new TypedDocumentString(`
    mutation SetSecret($name: String!, $value: String!, $scope: SecretScope) {
  setSecret(name: $name, value: $value, scope: $scope) {
    name
  }
}
    `) as unknown as TypedDocumentString<SetSecretMutation, SetSecretMutationVariables>;
export const RemoveSecretDocument = new TypedDocumentString(`
    mutation RemoveSecret($name: String!, $scope: SecretScope) {
  removeSecret(name: $name, scope: $scope) {
    name
  }
}
    `) as unknown as TypedDocumentString<RemoveSecretMutation, RemoveSecretMutationVariables>;
export const ChatUsersDocument = new TypedDocumentString(`
    query ChatUsers($first: Int!, $offset: Int!) {
  ChatId(first: $first, offset: $offset) {
    id
    screenName
    userId
    login
    email
    role
  }
}
    `) as unknown as TypedDocumentString<ChatUsersQuery, ChatUsersQueryVariables>;
export const SetChatUserDocument = new TypedDocumentString(`
    mutation SetChatUser($screenName: String!, $userId: String, $login: String, $email: String, $role: CommandRole) {
  setChatUser(
    screenName: $screenName
    userId: $userId
    login: $login
    email: $email
    role: $role
  ) {
    id
  }
}
    `) as unknown as TypedDocumentString<SetChatUserMutation, SetChatUserMutationVariables>;
export const RemoveChatUserDocument = new TypedDocumentString(`
    mutation RemoveChatUser($screenName: String!) {
  removeChatUser(screenName: $screenName) {
    id
  }
}
    `) as unknown as TypedDocumentString<RemoveChatUserMutation, RemoveChatUserMutationVariables>;
export const AuditDocument = new TypedDocumentString(`
    query Audit($actor: String, $action: String, $first: Int!, $offset: Int!) {
  AuditEntry(actor: $actor, action: $action, first: $first, offset: $offset) {
    id
    ts
    actor
    action
    subject
  }
}
    `) as unknown as TypedDocumentString<AuditQuery, AuditQueryVariables>;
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
    query SkillRuns($name: String!, $configuration: String, $first: Int!, $before: ID) {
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