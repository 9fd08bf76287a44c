import type { GraphQLResolveInfo, GraphQLScalarType, GraphQLScalarTypeConfig } from 'graphql';
import type { ActivityRow as ActivityRowModel } from '../../activity/tables.js';
import type { KeyRow as KeyRowModel } from '../../keys/tables.js';
import type { ArtifactRow as ArtifactRowModel, BuildRow as BuildRowModel, StatusRow as StatusRowModel } from '../../builds/tables.js';
import type { AttemptRow as AttemptRowModel, GoalRow as GoalRowModel, GoalSetRow as GoalSetRowModel } from '../../goals/tables.js';
import type { RefRow as RefRowModel, CommitRow as CommitRowModel, PushRow as PushRowModel } from '../../pushes/tables.js';
import type { CampaignRow as CampaignRowModel, PartRow as PartRowModel } from '../../campaigns/tables.js';
import type { ChannelLinkRow as ChannelLinkRowModel, ChannelRow as ChannelRowModel, StoredFile as StoredFileModel, ChatUserRow as ChatUserRowModel, MessageRow as MessageRowModel, ChatTeam as ChatTeamModel, Joining as JoiningModel } from '../../chat/tables.js';
import type { RunRow as RunRowModel } from '../../commands/tables.js';
import type { DeliveryRow as DeliveryRowModel, RegistrationRow as RegistrationRowModel } from '../../machines/tables.js';
import type { DeploymentRow as DeploymentRowModel, LockRow as LockRowModel } from '../../deploys/tables.js';
import type { ListenerFailureRow as ListenerFailureRowModel } from '../../listeners/tables.js';
import type { IssueRow as IssueRowModel, PullRequestRow as PullRequestRowModel } from '../../issues/tables.js';
import type { OrgRow as OrgRowModel, AccountRow as AccountRowModel, RepoOnboarding as RepoOnboardingModel, RepoRow as RepoRowModel } from '../../repos/tables.js';
import type { ReleaseRow as ReleaseRowModel } from '../../releases/tables.js';
import type { SecretRow as SecretRowModel } from '../../secrets/tables.js';
import type { OfferedSkill as OfferedSkillModel, StoredConfiguration as StoredConfigurationModel, IntegrationRow as IntegrationRowModel } from '../../skills/tables.js';
import type { TaskRow as TaskRowModel } from '../../tasks/tables.js';
import type { Context } from '../context.js';
export type Maybe<T> = T | null;
export type InputMaybe<T> = Maybe<T>;
export type Omit<T, K extends keyof T> = Pick<T, Exclude<keyof T, K>>;
export type RequireFields<T, K extends keyof T> = Omit<T, K> & { [P in K]-?: NonNullable<T[P]> };
/** All built-in and custom scalars, mapped to their actual values */
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  /** Any JSON value. */
  JSON: { input: unknown; output: unknown; }
  /** Milliseconds since 1970, in UTC. */
  Millis: { input: number; output: number; }
};

/** One commit of one trigger, with the plans of every machine. */
export type Activity = {
  __typename?: 'Activity';
  /** Of the commit, or else whoever brought it. */
  author?: Maybe<ScmId>;
  commit: Commit;
  /** Newest first. */
  goalSets: Array<SdmGoalSet>;
  id: Scalars['ID']['output'];
  /** The latest plan of each machine. */
  latestGoalSets: Array<SdmGoalSet>;
  pullRequest?: Maybe<PullRequest>;
  /** Its branch or tag. */
  refName?: Maybe<Scalars['String']['output']>;
  repo: Repo;
  sha: Scalars['String']['output'];
  state: ActivityState;
  triggerId: Scalars['ID']['output'];
  triggerType: TriggerType;
  ts: Scalars['Millis']['output'];
  /** Its page in the web app. */
  url: Scalars['String']['output'];
};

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

export type ApiKey = {
  __typename?: 'ApiKey';
  createdAt: Scalars['Millis']['output'];
  createdBy: Scalars['String']['output'];
  id: Scalars['ID']['output'];
  machines: Array<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  revokedAt?: Maybe<Scalars['Millis']['output']>;
  role: Role;
};

/** Something that an outside CI tool made from a commit. */
export type Artifact = {
  __typename?: 'Artifact';
  commit: Commit;
  digest?: Maybe<Scalars['String']['output']>;
  id: Scalars['ID']['output'];
  kind: ArtifactKind;
  /** For an image, its whole reference. */
  name: Scalars['String']['output'];
  repo?: Maybe<Repo>;
  timestamp: Scalars['String']['output'];
  url?: Maybe<Scalars['String']['output']>;
  version?: Maybe<Scalars['String']['output']>;
};


/** Something that an outside CI tool made from a commit. */
export type ArtifactRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type ArtifactKind =
  | 'file'
  | 'image';

export type Attempt = {
  __typename?: 'Attempt';
  endedAt?: Maybe<Scalars['Millis']['output']>;
  logBytes: Scalars['Int']['output'];
  number: Scalars['Int']['output'];
  startedAt: Scalars['Millis']['output'];
};

export type AuditEntry = {
  __typename?: 'AuditEntry';
  /** Such as `goal.approve` or `secret.set`. */
  action: Scalars['String']['output'];
  /** The name of the key. */
  actor: Scalars['String']['output'];
  id: Scalars['ID']['output'];
  subject: Scalars['String']['output'];
  ts: Scalars['Millis']['output'];
};

export type Branch = {
  __typename?: 'Branch';
  /** The push that put it where it is, unless the hub just found it there. */
  activity?: Maybe<Activity>;
  commit: Commit;
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
  repo: Repo;
};

export type Build = {
  __typename?: 'Build';
  /** Counts the reruns of one run, from 1. */
  attempt: Scalars['Int']['output'];
  /** The branch or tag that was built, if the tool said. */
  branch?: Maybe<Scalars['String']['output']>;
  /** The CI tool's own id for the run. */
  buildId: Scalars['String']['output'];
  /** Its page or its log. */
  buildUrl?: Maybe<Scalars['String']['output']>;
  commit: Commit;
  finishedAt?: Maybe<Scalars['String']['output']>;
  id: Scalars['ID']['output'];
  /** The job or workflow. */
  name: Scalars['String']['output'];
  number?: Maybe<Scalars['Int']['output']>;
  provider: Scalars['String']['output'];
  /** The latest push of its commit, to its branch if it names one. Null until that push has arrived. */
  push?: Maybe<Push>;
  repo?: Maybe<Repo>;
  startedAt?: Maybe<Scalars['String']['output']>;
  status: BuildStatus;
  /** When the hub first heard of it, in ISO 8601. */
  timestamp: Scalars['String']['output'];
};


export type BuildRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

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

/** A transform that was run through the hub, and what has become of it in each repository. */
export type Campaign = {
  __typename?: 'Campaign';
  counts: Array<CampaignCount>;
  createdAt: Scalars['Millis']['output'];
  id: Scalars['ID']['output'];
  /** It has work to do that waits for no check and no person. */
  isBusy: Scalars['Boolean']['output'];
  parameters: Scalars['JSON']['output'];
  /** By the repository's name, in which `text` is looked for. */
  parts: Array<CampaignPart>;
  registration: Scalars['String']['output'];
  rules: CampaignRules;
  startedBy: Scalars['String']['output'];
  state: CampaignState;
  title: Scalars['String']['output'];
  transform: Scalars['String']['output'];
  updatedAt: Scalars['Millis']['output'];
  url: Scalars['String']['output'];
};


/** A transform that was run through the hub, and what has become of it in each repository. */
export type CampaignPartsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  states?: InputMaybe<Array<CampaignPartState>>;
  text?: InputMaybe<Scalars['String']['input']>;
};

export type CampaignChange = {
  __typename?: 'CampaignChange';
  diff: Scalars['String']['output'];
  files: Array<Scalars['String']['output']>;
  /** The diff or the list of files was too long to keep whole. */
  isCut: Scalars['Boolean']['output'];
  skippedFiles: Array<CampaignSkippedFile>;
};

export type CampaignChecks =
  | 'failed'
  /** Nothing builds the commit. */
  | 'none'
  | 'passed'
  | 'pending'
  | 'timeout';

export type CampaignCount = {
  __typename?: 'CampaignCount';
  checks?: Maybe<CampaignChecks>;
  count: Scalars['Int']['output'];
  state: CampaignPartState;
};

export type CampaignInput = {
  /** The branch to start from, in place of each repository's default. */
  base?: InputMaybe<Scalars['String']['input']>;
  /** That of the command, by which the hub knows who asked, and where. */
  correlationId?: InputMaybe<Scalars['String']['input']>;
  /** The same for every run of this transform with these parameters. */
  key: Scalars['String']['input'];
  /** Anyone who may read can see these, so they hold no secret. */
  parameters: Scalars['JSON']['input'];
  /** The name of the machine that has the transform. */
  registration: Scalars['String']['input'];
  repoIds: Array<Scalars['ID']['input']>;
  /** One that is left out stays as it was. */
  rules: CampaignRulesInput;
  title: Scalars['String']['input'];
  transform: Scalars['String']['input'];
};

export type CampaignMerge = {
  __typename?: 'CampaignMerge';
  campaign: Campaign;
  /** How many pull requests will be merged now. */
  count: Scalars['Int']['output'];
};

/** One repository's part in a campaign. */
export type CampaignPart = {
  __typename?: 'CampaignPart';
  branch?: Maybe<Scalars['String']['output']>;
  change?: Maybe<CampaignChange>;
  changedAt: Scalars['Millis']['output'];
  /** Those of `mergeSha` if there is one, or else of `sha`. */
  checks?: Maybe<CampaignChecks>;
  checksUrl?: Maybe<Scalars['String']['output']>;
  /** Why it was skipped or closed, or what failed. */
  detail?: Maybe<Scalars['String']['output']>;
  /** Those in which the change is live. */
  environments: Array<Scalars['String']['output']>;
  id: Scalars['ID']['output'];
  issueUrl?: Maybe<Scalars['String']['output']>;
  mergeSha?: Maybe<Scalars['String']['output']>;
  /** What the transform's latest run did. Null until it has ended. */
  outcome?: Maybe<TransformOutcome>;
  /** What keeps the hub from its next step. */
  problem?: Maybe<Scalars['String']['output']>;
  pullNumber?: Maybe<Scalars['Int']['output']>;
  pullUrl?: Maybe<Scalars['String']['output']>;
  repo: Repo;
  /** The branch's newest commit. */
  sha?: Maybe<Scalars['String']['output']>;
  state: CampaignPartState;
  /** The task of that run, which has its log. */
  taskId?: Maybe<Scalars['ID']['output']>;
};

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

export type CampaignRules = {
  __typename?: 'CampaignRules';
  /** A pull request is opened only once the branch has passed, and an issue if it fails. */
  buildAware: Scalars['Boolean']['output'];
  checksTimeoutSeconds: Scalars['Int']['output'];
  haltOnRed: Scalars['Boolean']['output'];
  merge: MergeRule;
  mergeMethod: MergeMethod;
  /** 0 for no waves. */
  waveSize: Scalars['Int']['output'];
};

export type CampaignRulesInput = {
  buildAware?: InputMaybe<Scalars['Boolean']['input']>;
  checksTimeoutSeconds?: InputMaybe<Scalars['Int']['input']>;
  haltOnRed?: InputMaybe<Scalars['Boolean']['input']>;
  merge?: InputMaybe<MergeRule>;
  mergeMethod?: InputMaybe<MergeMethod>;
  waveSize?: InputMaybe<Scalars['Int']['input']>;
};

export type CampaignSkippedFile = {
  __typename?: 'CampaignSkippedFile';
  path: Scalars['String']['output'];
  reason: Scalars['String']['output'];
};

export type CampaignState =
  | 'closed'
  | 'closing'
  | 'done'
  | 'halted'
  | 'running';

export type ChannelLink = {
  __typename?: 'ChannelLink';
  channel: ChatChannel;
  id: Scalars['ID']['output'];
  repo: Repo;
};

export type ChatAction = {
  __typename?: 'ChatAction';
  command: Scalars['String']['output'];
  /** What `pressAction` takes. */
  id: Scalars['ID']['output'];
  /** The `name` that it has in `body`. */
  name: Scalars['String']['output'];
  /** A menu's choices. Null for a button. */
  options?: Maybe<Array<ChatOption>>;
  text: Scalars['String']['output'];
};

export type ChatChannel = {
  __typename?: 'ChatChannel';
  /** Slack's id for it, or else its name. */
  channelId: Scalars['String']['output'];
  id: Scalars['ID']['output'];
  isPrivate: Scalars['Boolean']['output'];
  name: Scalars['String']['output'];
  repos: Array<Repo>;
  team: ChatTeam;
};

export type ChatFile = {
  __typename?: 'ChatFile';
  bytes: Scalars['Int']['output'];
  content: Scalars['String']['output'];
  name: Scalars['String']['output'];
  title?: Maybe<Scalars['String']['output']>;
  type?: Maybe<Scalars['String']['output']>;
};

export type ChatId = {
  __typename?: 'ChatId';
  chatTeam: ChatTeam;
  email?: Maybe<Scalars['String']['output']>;
  id: Scalars['ID']['output'];
  login?: Maybe<Scalars['String']['output']>;
  person?: Maybe<Person>;
  role: CommandRole;
  /** What `addressUsers` takes. */
  screenName: Scalars['String']['output'];
  /** Slack's id for them. */
  userId?: Maybe<Scalars['String']['output']>;
};

export type ChatMessage = {
  __typename?: 'ChatMessage';
  /** Its buttons and menus that run a command. */
  actions: Array<ChatAction>;
  /** In Slack's format and markup: `text` and `attachments`. */
  body: Scalars['JSON']['output'];
  createdAt: Scalars['Millis']['output'];
  file?: Maybe<ChatFile>;
  id: Scalars['ID']['output'];
  /** The `id` that it was sent with. */
  key?: Maybe<Scalars['String']['output']>;
  /** The machine that sent it. Null for the hub's own. */
  machine?: Maybe<Scalars['String']['output']>;
  /** `#channel` or `@user`. */
  place: Scalars['String']['output'];
  removed: Scalars['Boolean']['output'];
  replyCount: Scalars['Int']['output'];
  runId?: Maybe<Scalars['ID']['output']>;
  /** All of it as plain text, without a file's content. */
  text: Scalars['String']['output'];
  /** The first message of its thread. */
  threadId?: Maybe<Scalars['ID']['output']>;
  updatedAt: Scalars['Millis']['output'];
  /** Rises each time it is rewritten or removed. */
  version: Scalars['Int']['output'];
};

export type ChatOption = {
  __typename?: 'ChatOption';
  text: Scalars['String']['output'];
  value: Scalars['String']['output'];
};

export type ChatPlace = {
  __typename?: 'ChatPlace';
  /** The caller's own direct messages. */
  isOwn: Scalars['Boolean']['output'];
  lastMessageAt?: Maybe<Scalars['Millis']['output']>;
  /** `#channel` or `@user`. */
  place: Scalars['String']['output'];
};

export type ChatTeam = {
  __typename?: 'ChatTeam';
  channels: Array<ChatChannel>;
  id: Scalars['ID']['output'];
  members: Array<ChatId>;
  name: Scalars['String']['output'];
};


export type ChatTeamChannelsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


export type ChatTeamMembersArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  screenName?: InputMaybe<Scalars['String']['input']>;
  screenNames?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type Command = {
  __typename?: 'Command';
  /** Whether the caller has that role. */
  allowed: Scalars['Boolean']['output'];
  autoSubmit: Scalars['Boolean']['output'];
  /** Whether a process of its machine is connected. */
  available: Scalars['Boolean']['output'];
  description?: Maybe<Scalars['String']['output']>;
  /** A name for `runCommand` that no other command has. */
  fullName: Scalars['String']['output'];
  /** Regular expressions that also start it. */
  intentPatterns: Array<Scalars['String']['output']>;
  intents: Array<Scalars['String']['output']>;
  kind: CommandKind;
  /** Null for a built-in command. */
  machine?: Maybe<Scalars['String']['output']>;
  /** Names that are filled from the caller's context. */
  mappedParameters: Array<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  /** Parameter specs, as the machine registered them. */
  parameters: Scalars['JSON']['output'];
  role: CommandRole;
};

export type CommandKind =
  | 'command'
  | 'generator'
  | 'inspection'
  | 'transform';

/** Each may do what those before it may. A machine key counts as a viewer. */
export type CommandRole =
  | 'admin'
  | 'anyone'
  | 'operator'
  | 'viewer';

export type CommandRun = {
  __typename?: 'CommandRun';
  caller: Scalars['String']['output'];
  /** Once it has ended: 0 for success. */
  code?: Maybe<Scalars['Int']['output']>;
  command: Scalars['String']['output'];
  createdAt: Scalars['Millis']['output'];
  /** What its handler returned. */
  data?: Maybe<Scalars['JSON']['output']>;
  endedAt?: Maybe<Scalars['Millis']['output']>;
  id: Scalars['ID']['output'];
  /** Whether the key that asks started it, and so may answer it. */
  isOwn: Scalars['Boolean']['output'];
  machine?: Maybe<Scalars['String']['output']>;
  /** Why it failed, or a word on its success. */
  message?: Maybe<Scalars['String']['output']>;
  /** Oldest first, with those that were removed. */
  messages: Array<ChatMessage>;
  /** Where it answers: `#channel` or `@user`. */
  place: Scalars['String']['output'];
  /** While it is `asking`: what is missing or wrong. */
  problems: Array<ParameterProblem>;
  /** While it is `asking`: the parameter specs of the form. Values that it has already are their defaults. */
  questions: Scalars['JSON']['output'];
  state: CommandRunState;
  /** Rises with each change of state, and each message. */
  version: Scalars['Int']['output'];
};

export type CommandRunState =
  | 'asking'
  | 'canceled'
  | 'failed'
  | 'queued'
  | 'running'
  | 'succeeded';

export type CommandWay =
  | 'api'
  | 'web';

/** Only `sha` is known of a commit that no event has described. */
export type Commit = {
  __typename?: 'Commit';
  artifacts: Array<Artifact>;
  author?: Maybe<ScmId>;
  builds: Array<Build>;
  committer?: Maybe<ScmId>;
  /** Newest first. */
  goalSets: Array<SdmGoalSet>;
  id: Scalars['ID']['output'];
  /** The last image to be reported. */
  image?: Maybe<DockerImage>;
  images: Array<DockerImage>;
  message?: Maybe<Scalars['String']['output']>;
  /** The pushes that ended on this commit. */
  pushes: Array<Push>;
  repo?: Maybe<Repo>;
  sha: Scalars['String']['output'];
  /** The latest status of each context: those that its forge reported, and those of its goals. */
  statuses: Array<Status>;
  tags: Array<Tag>;
  timestamp?: Maybe<Scalars['String']['output']>;
  url?: Maybe<Scalars['String']['output']>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitArtifactsArgs = {
  kind?: InputMaybe<ArtifactKind>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitAuthorArgs = {
  login?: InputMaybe<Scalars['String']['input']>;
  logins?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitBuildsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  status?: InputMaybe<BuildStatus>;
  statuss?: InputMaybe<Array<InputMaybe<BuildStatus>>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitCommitterArgs = {
  login?: InputMaybe<Scalars['String']['input']>;
  logins?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitGoalSetsArgs = {
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitPushesArgs = {
  branch?: InputMaybe<Scalars['String']['input']>;
  branchs?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  orderBy?: InputMaybe<Array<PushOrdering>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitStatusesArgs = {
  context?: InputMaybe<Scalars['String']['input']>;
  contexts?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  state?: InputMaybe<StatusState>;
  states?: InputMaybe<Array<InputMaybe<StatusState>>>;
};


/** Only `sha` is known of a commit that no event has described. */
export type CommitTagsArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};

export type ConnectedForge = {
  __typename?: 'ConnectedForge';
  connection: ForgeConnection;
  owners: Array<ConnectedOwner>;
  /** Only when a webhook must be made by hand. */
  webhookSecret?: Maybe<Scalars['String']['output']>;
};

export type ConnectedOwner = {
  __typename?: 'ConnectedOwner';
  name: Scalars['String']['output'];
  /** How many were imported. Archived ones are left out. */
  repos: Scalars['Int']['output'];
  /** Why it has no webhook. */
  webhookProblem?: Maybe<Scalars['String']['output']>;
};

export type CustomEventType = {
  __typename?: 'CustomEventType';
  /** In GraphQL's schema language, with the types that it uses. */
  definition: Scalars['String']['output'];
  name: Scalars['String']['output'];
  registeredAt: Scalars['Millis']['output'];
  /** The machine that first registered it. */
  registeredBy: Scalars['String']['output'];
};

export type DeletedBranch = {
  __typename?: 'DeletedBranch';
  /** Where the branch last was. */
  commit?: Maybe<Commit>;
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
  repo?: Maybe<Repo>;
  timestamp: Scalars['String']['output'];
};


export type DeletedBranchRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type Delivery = {
  __typename?: 'Delivery';
  createdAt: Scalars['Millis']['output'];
  failures: Scalars['Int']['output'];
  id: Scalars['ID']['output'];
  /** The subscription's name. */
  operation: Scalars['String']['output'];
  /** Why it last failed, or why it was set aside. */
  reason?: Maybe<Scalars['String']['output']>;
  registration: Registration;
  setAside: Scalars['Boolean']['output'];
};

export type Deployment = {
  __typename?: 'Deployment';
  branch?: Maybe<Scalars['String']['output']>;
  commit?: Maybe<Commit>;
  environment: Scalars['String']['output'];
  goal?: Maybe<SdmGoal>;
  id: Scalars['ID']['output'];
  live: Scalars['Boolean']['output'];
  previousSha?: Maybe<Scalars['String']['output']>;
  /** The machine that deployed it. */
  registration: Scalars['String']['output'];
  repo?: Maybe<Repo>;
  /** Null when it was undeployed. */
  sha?: Maybe<Scalars['String']['output']>;
  ts: Scalars['Millis']['output'];
};


export type DeploymentRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type DockerImage = {
  __typename?: 'DockerImage';
  image: Scalars['String']['output'];
  imageName: Scalars['String']['output'];
};

export type Email = {
  __typename?: 'Email';
  address: Scalars['String']['output'];
};

export type ExternalUrl = {
  __typename?: 'ExternalUrl';
  label?: Maybe<Scalars['String']['output']>;
  url: Scalars['String']['output'];
};

export type ExternalUrlInput = {
  label?: InputMaybe<Scalars['String']['input']>;
  url: Scalars['String']['input'];
};

export type ForgeCheck = {
  __typename?: 'ForgeCheck';
  /** What an app has not been allowed, each as a sentence. */
  lacks: Array<Scalars['String']['output']>;
  /** Why the forge did not accept them. */
  problem?: Maybe<Scalars['String']['output']>;
};

export type ForgeComment = {
  __typename?: 'ForgeComment';
  created: Scalars['Boolean']['output'];
  url: Scalars['String']['output'];
};

export type ForgeConnection = {
  __typename?: 'ForgeConnection';
  apiUrl?: Maybe<Scalars['String']['output']>;
  appId?: Maybe<Scalars['String']['output']>;
  changedAt?: Maybe<Scalars['Millis']['output']>;
  changedBy?: Maybe<Scalars['String']['output']>;
  /** Tries the credentials on the forge. Null when there are none. */
  check?: Maybe<ForgeCheck>;
  hasWebhookSecret: Scalars['Boolean']['output'];
  /** The `providerId` of its repositories. */
  id: Scalars['ID']['output'];
  kind: Scalars['String']['output'];
  owners: Array<Scalars['String']['output']>;
  repoCount: Scalars['Int']['output'];
  /** The environment variables that would set it up. */
  settings: Scalars['String']['output'];
  state: ForgeConnectionState;
  url?: Maybe<Scalars['String']['output']>;
  webhookUrl: Scalars['String']['output'];
};

export type ForgeConnectionInput = {
  appId?: InputMaybe<Scalars['String']['input']>;
  /** By default, that of the connection to this address, or else a new one. */
  id?: InputMaybe<Scalars['ID']['input']>;
  /** `github` or `gitea`. */
  kind: Scalars['String']['input'];
  /** Each as `OWNER` or `OWNER/REPO`. By default, an app's installations, or those that were connected before. */
  owners?: InputMaybe<Array<Scalars['String']['input']>>;
  privateKey?: InputMaybe<Scalars['String']['input']>;
  /** Without a token or a private key, the stored one is kept. */
  token?: InputMaybe<Scalars['String']['input']>;
  /** Gitea's address, or the base of GitHub's API. */
  url?: InputMaybe<Scalars['String']['input']>;
};

export type ForgeConnectionState =
  | 'disconnected'
  /** The hub's environment has its token. */
  | 'environment'
  | 'stored'
  /** It has no credentials, but may take webhooks. */
  | 'unset';

export type ForgeIssue = {
  __typename?: 'ForgeIssue';
  created: Scalars['Boolean']['output'];
  number: Scalars['Int']['output'];
  url: Scalars['String']['output'];
};

export type ForgePullRequest = {
  __typename?: 'ForgePullRequest';
  base: Scalars['String']['output'];
  /** Whether this call made it. */
  created: Scalars['Boolean']['output'];
  head: Scalars['String']['output'];
  headSha: Scalars['String']['output'];
  /** The commit that merging put on `base`. */
  mergeSha?: Maybe<Scalars['String']['output']>;
  number: Scalars['Int']['output'];
  state: ForgePullRequestState;
  url: Scalars['String']['output'];
};

export type ForgePullRequestState =
  | 'closed'
  | 'merged'
  | 'open';

export type ForgeRelease = {
  __typename?: 'ForgeRelease';
  created: Scalars['Boolean']['output'];
  draft: Scalars['Boolean']['output'];
  prerelease: Scalars['Boolean']['output'];
  tag: Scalars['String']['output'];
  url: Scalars['String']['output'];
};

export type ForgeRepo = {
  __typename?: 'ForgeRepo';
  /** Whether this call made it. */
  created: Scalars['Boolean']['output'];
  isArchived: Scalars['Boolean']['output'];
  /** It has no commits. */
  isEmpty: Scalars['Boolean']['output'];
  repo: Repo;
};

export type ForkApproval = {
  __typename?: 'ForkApproval';
  ts: Scalars['Millis']['output'];
  userId: Scalars['String']['output'];
};

export type GitCredentials = {
  __typename?: 'GitCredentials';
  password: Scalars['String']['output'];
  username: Scalars['String']['output'];
};

export type GoalInput = {
  /** The unique names of the goals that it waits for. */
  after?: Array<Scalars['String']['input']>;
  /** Whether the commit's author, committer or pusher may approve it. */
  approvalByAuthor?: Scalars['Boolean']['input'];
  approvalRequired?: Scalars['Boolean']['input'];
  /** Whether goals for a newer commit of its branch or pull request cancel it. */
  cancelWhenSuperseded?: Scalars['Boolean']['input'];
  /** Whether it runs in a container or a sandbox. No other goal runs for a pull request from a fork. */
  confined?: Scalars['Boolean']['input'];
  /** Whether its success makes its commit the live one in its environment. */
  deploys?: Scalars['Boolean']['input'];
  /** A description for some of its states, by state name. */
  descriptions?: InputMaybe<Scalars['JSON']['input']>;
  environment?: InputMaybe<Scalars['String']['input']>;
  /** Only a machine that has all of these gets it. */
  labels?: Array<Scalars['String']['input']>;
  /** Goals with the same lock run one at a time. A goal that deploys has one for its environment by default. */
  lock?: InputMaybe<Scalars['String']['input']>;
  name: Scalars['String']['input'];
  preApprovalRequired?: Scalars['Boolean']['input'];
  /** How often the hub runs it again after a failure. */
  retries?: Scalars['Int']['input'];
  /** The pause before the first of those, which then doubles. */
  retryDelayMs?: Scalars['Int']['input'];
  /** Whether a person may retry it. */
  retryFeasible?: Scalars['Boolean']['input'];
  /** Whether it may start again when its machine is lost. */
  safeToRepeat?: Scalars['Boolean']['input'];
  /** The names of the secrets that its attempts may ask for. */
  secrets?: Array<Scalars['String']['input']>;
  /** How long it may stay `in_process` after its code has returned that state. Unlimited by default. */
  timeoutMs?: InputMaybe<Scalars['Millis']['input']>;
  uniqueName: Scalars['String']['input'];
  /** Whether an approval waits for `voteOnGoal`. */
  votesRequired?: Scalars['Boolean']['input'];
};

export type GoalOutput = {
  __typename?: 'GoalOutput';
  classifier: Scalars['String']['output'];
  /** The unique name of the goal that saved it. */
  goalName: Scalars['String']['output'];
  id: Scalars['ID']['output'];
  /** Where on the hub a `GET` with any key downloads it, as a tar.gz. */
  path: Scalars['String']['output'];
  /** In bytes, compressed. */
  size: Scalars['Float']['output'];
  ts: Scalars['Millis']['output'];
};

export type GoalPreCondition = {
  __typename?: 'GoalPreCondition';
  uniqueName: Scalars['String']['output'];
};

export type GoalSetInput = {
  configHash?: InputMaybe<Scalars['String']['input']>;
  /** Why planning failed. The hub shows it as a failed goal named `planning`. */
  error?: InputMaybe<Scalars['String']['input']>;
  goals: Array<GoalInput>;
  name: Scalars['String']['input'];
  /** The machine's name. */
  registration: Scalars['String']['input'];
  /** From the event's `extensions.replan`. */
  replan?: Scalars['Int']['input'];
  /** Each rule's and test's result. */
  rules: Scalars['JSON']['input'];
  /** The commit that was planned. A pull request may have moved on since. */
  sha: Scalars['String']['input'];
  /** The id of the Push, Tag, PullRequest or Task. */
  triggerId: Scalars['ID']['input'];
  triggerType: TriggerType;
  version: Scalars['String']['input'];
};

/** An outside service, set up once for any number of configurations. */
export type Integration = {
  __typename?: 'Integration';
  name: Scalars['String']['output'];
  /** Values by name. */
  parameters: Scalars['JSON']['output'];
  /** The names of the secret parameters that have a value. */
  secrets: Array<Scalars['String']['output']>;
  /** The name of an `IntegrationType`. */
  type: Scalars['String']['output'];
  updatedAt: Scalars['Millis']['output'];
  updatedBy: Scalars['String']['output'];
  usedBy: Array<SkillConfiguration>;
};

export type IntegrationInput = {
  name: Scalars['String']['input'];
  /** Values by name. */
  parameters?: InputMaybe<Scalars['JSON']['input']>;
  /** Values by name. One that is left out keeps its value, and null removes it. */
  secrets?: InputMaybe<Scalars['JSON']['input']>;
  type: Scalars['String']['input'];
};

export type IntegrationNeed = {
  __typename?: 'IntegrationNeed';
  description?: Maybe<Scalars['String']['output']>;
  /** Its key in a configuration's `integrations`. */
  name: Scalars['String']['output'];
  required: Scalars['Boolean']['output'];
  type: IntegrationType;
};

export type IntegrationType = {
  __typename?: 'IntegrationType';
  description: Scalars['String']['output'];
  displayName: Scalars['String']['output'];
  name: Scalars['String']['output'];
  /** Parameter specs. */
  parameters: Scalars['JSON']['output'];
  secretParameters: Scalars['JSON']['output'];
};

export type Issue = {
  __typename?: 'Issue';
  /** What last happened to it, such as `opened`. */
  action: Scalars['String']['output'];
  assignees: Array<ScmId>;
  body?: Maybe<Scalars['String']['output']>;
  closedAt?: Maybe<Scalars['String']['output']>;
  closedBy?: Maybe<ScmId>;
  createdAt: Scalars['String']['output'];
  id: Scalars['ID']['output'];
  number: Scalars['Int']['output'];
  openedBy?: Maybe<ScmId>;
  repo?: Maybe<Repo>;
  state: IssueState;
  title: Scalars['String']['output'];
  updatedAt: Scalars['String']['output'];
  url?: Maybe<Scalars['String']['output']>;
};


export type IssueClosedByArgs = {
  login?: InputMaybe<Scalars['String']['input']>;
  logins?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type IssueOpenedByArgs = {
  login?: InputMaybe<Scalars['String']['input']>;
  logins?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type IssueRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type IssueOrdering =
  | 'createdAt_asc'
  | 'createdAt_desc'
  | 'number_asc'
  | 'number_desc'
  | 'updatedAt_asc'
  | 'updatedAt_desc';

export type IssueState =
  | 'closed'
  | 'deleted'
  | 'open';

export type KeyRotation = {
  __typename?: 'KeyRotation';
  madeKey: Scalars['Boolean']['output'];
  sealedAgain: Scalars['Int']['output'];
  /** What none of this hub's keys opens, and so was left as it is. */
  unreadable: Array<Scalars['String']['output']>;
};

export type ListenerFailure = {
  __typename?: 'ListenerFailure';
  id: Scalars['ID']['output'];
  /** Such as `NewIssue`. */
  kind: Scalars['String']['output'];
  /** The name of its function. */
  listener: Scalars['String']['output'];
  message: Scalars['String']['output'];
  /** The machine's name. */
  registration: Scalars['String']['output'];
  repo?: Maybe<Repo>;
  /** What it was told of, such as `acme/shop#7`. */
  subject?: Maybe<Scalars['String']['output']>;
  ts: Scalars['Millis']['output'];
};

export type ListenerFailureInput = {
  kind: Scalars['String']['input'];
  listener: Scalars['String']['input'];
  message: Scalars['String']['input'];
  registration: Scalars['String']['input'];
  repoId?: InputMaybe<Scalars['ID']['input']>;
  subject?: InputMaybe<Scalars['String']['input']>;
};

export type Lock = {
  __typename?: 'Lock';
  goal: SdmGoal;
  /** Its goal's machine was lost. It stays held until that machine, or `releaseLock`, confirms the end. */
  lost: Scalars['Boolean']['output'];
  name: Scalars['String']['output'];
  since: Scalars['Millis']['output'];
};

export type LockVisit = {
  __typename?: 'LockVisit';
  branch?: Maybe<Scalars['String']['output']>;
  sha: Scalars['String']['output'];
};

export type MergeMethod =
  | 'merge'
  | 'rebase'
  | 'squash';

export type MergeRule =
  | 'green'
  /** Only when a person says so. */
  | 'manual'
  /** When green, or when nothing builds it. */
  | 'unchecked';

export type Mutation = {
  __typename?: 'Mutation';
  /** Keeps the topics that it has, and returns them all. */
  addTopics: Array<Scalars['String']['output']>;
  /** Gives values to a run that is `asking`. Only its caller may. */
  answerCommand: CommandRun;
  /**
   * Saves all of these or none. With `prune` it removes every other configuration, and with `dryRun` it only
   * says what would change. Needs the admin role.
   */
  applySkillConfigurations: Array<SkillChange>;
  /** Lets the goals of a pull request from a fork run. `sha` is its head, in full. Needs the operator role. */
  approveFork: PullRequest;
  /** Approves a goal that waits for approval or pre-approval. Needs the operator role. */
  approveGoal: SdmGoal;
  /** Ends a run, and tells its machine to stop. For its caller, or an admin. */
  cancelCommand: CommandRun;
  /** Cancels a goal that has not ended. Needs the operator role, or a key of the goal's machine. */
  cancelGoal: SdmGoal;
  /** Starts no more repositories, and closes the open pull requests. */
  closeCampaign: Campaign;
  /**
   * Checks and stores a connection, gives each owner a webhook, and imports their repositories. For a forge that
   * is connected already, it updates that connection. Needs the admin role.
   */
  connectForge: ConnectedForge;
  /** Needs the admin role. A machine key needs `machines`: the names it may register under. */
  createApiKey: NewApiKey;
  /** Changes nothing if the channel exists. Needs the operator role. */
  createChannel: ChatChannel;
  /**
   * Stores a plan and requests its first goals. If this machine name already has a plan for the trigger
   * and replan number, returns that one. Needs the machine role.
   */
  createGoalSet: SdmGoalSet;
  /** Releases a tag that exists, unless it has a release. Without `makeLatest`, the forge decides. */
  createRelease: ForgeRelease;
  /** Creates a repository with no commits. One that exists is returned as it is. */
  createRepo: ForgeRepo;
  /** Takes back a `createRepo` of the last hour. No other repository can be deleted. */
  deleteCreatedRepo: Scalars['Boolean']['output'];
  /** False if there was none. Needs the machine role. */
  deletePreference: Scalars['Boolean']['output'];
  /** Deletes its webhooks and credentials, and keeps the history. Returns what is left to do by hand. Needs the admin role. */
  disconnectForge: Array<Scalars['String']['output']>;
  /** Deletes an event type and its events. Needs the admin role. */
  dropCustomEventType: Scalars['Boolean']['output'];
  /** Ends a goal that is `in_process`, from outside its own code. Needs a key of the goal's machine. */
  finishGoal: SdmGoal;
  /** Stops keeping events for a machine that is gone for good, and cancels its goals. Needs the admin role. */
  forgetMachine: Scalars['Boolean']['output'];
  /**
   * Asks the forge for an owner's repositories, or for the one with this name, and records those that are new,
   * planning nothing for them. `providerId` is the connection's id. It is needed only when the hub has several
   * connections and cannot tell which one has this owner.
   */
  importRepos: Array<ForgeRepo>;
  /** `repo` is `OWNER/NAME`, or a name that only one owner has. Needs the operator role. */
  linkChannel: ChannelLink;
  /** Has the pull requests that are green now merged, at those commits. Needs the operator role, as do the next two. */
  mergeCampaign: CampaignMerge;
  /** Has a Push or a Tag planned by the machines that have no plan for it. Needs the operator role. */
  planTrigger: Scalars['Boolean']['output'];
  /** Comments on an issue or a pull request, or rewrites the comment with the same key. The key defaults to the body. */
  postComment: ForgeComment;
  /** Presses a message's button, or picks `value` from its menu. Needs the role of the command behind it. */
  pressAction: CommandRun;
  /**
   * Makes up a push of the last commit of a branch or a tag that has had none, such as one that was there when the
   * repository was added. Returns the commit's id. Needs the operator role.
   */
  pushRef: Scalars['String']['output'];
  /** Opens an issue, or rewrites the open one with the same key. The key defaults to the title. */
  raiseIssue: ForgeIssue;
  /** Opens a pull request, unless `head` has an open one to `base`. */
  raisePullRequest: ForgePullRequest;
  /** Records that nothing is live there. False if nothing was. Needs a key of the machine that deployed it. */
  recordUndeployment: Scalars['Boolean']['output'];
  /** Queues deliveries that were set aside again, all of them by default, and counts them. Needs the operator role. */
  redeliver: Scalars['Int']['output'];
  /** Confirms that the lost goal that holds a lock has stopped. Needs the operator role. */
  releaseLock: Scalars['Boolean']['output'];
  /** Needs the admin role. */
  removeChatUser: ChatId;
  /** Refused while a configuration uses it. Needs the admin role. */
  removeIntegration: Scalars['Boolean']['output'];
  /** Removes the value with exactly this scope, or with `all` every value of the name. Needs the admin role. */
  removeSecret: Array<Secret>;
  /** Removes its secrets too. Its runs stay. Needs the admin role. */
  removeSkillConfiguration: Scalars['Boolean']['output'];
  /** Cancels what is left of a goal set, and has its trigger planned again. Needs the operator role. */
  replan: SdmGoalSet;
  /** Needs a key of the machine. */
  reportListenerFailure: Scalars['Boolean']['output'];
  /** Goes on after a halt, tries again what failed, and asks the forge where each pull request stands. */
  resumeCampaign: Campaign;
  /** Runs a failed, stopped or canceled goal again, and then what it held back. Needs the operator role. */
  retryGoal: SdmGoal;
  /** Needs the admin role. Closes the key's sockets. */
  revokeApiKey: ApiKey;
  /** Runs a goal that has a lock again, although a newer commit has followed it. Needs the operator role. */
  rollBackGoal: SdmGoal;
  /** Seals every stored credential with the current key. A hub with a key of its own first makes a new one. Needs the admin role. */
  rotateEncryptionKey: KeyRotation;
  /**
   * Starts a command, by its `name` (or `MACHINE/NAME`) or by `text` as it would be typed in chat. Its answers
   * go to `channel`, or else to the caller's direct messages. Needs the command's role.
   */
  runCommand: CommandRun;
  /** Replaces the integration of that name, or adds it. Needs the admin role. */
  saveIntegration: Integration;
  /** Replaces the skill's configuration of that name, or adds it. Needs the admin role. */
  saveSkillConfiguration: SkillConfiguration;
  /**
   * Says who a chat user is and what they may do. An absent argument keeps its value, and an empty one
   * clears it. The role `anyone` is none. Needs the admin role.
   */
  setChatUser: ChatId;
  /** With `ttl`, it is forgotten after that long. Needs the machine role. */
  setPreference: Scalars['Boolean']['output'];
  /** Replaces the value that has the same name and scope. Needs the admin role. */
  setSecret: Secret;
  /** Needs the admin role. */
  setSkillEnabled: SkillConfiguration;
  /** What a transform's command calls. It resumes a campaign with the same key that is not closed. Needs the machine role. */
  startCampaign: Campaign;
  /** Needs the operator role. */
  unlinkChannel: ChannelLink;
  /** Stops watching, and keeps the history. Needs the admin role. */
  unwatchRepo: Repo;
  /** The voters' answer to the approval made at `approvalTs`. Needs a key of the goal's machine. */
  voteOnGoal: SdmGoal;
  /**
   * Adds a git repository that has no webhooks, by its URL or its absolute path on the hub's host, and
   * records its refs. `owner` and `name` default to the last two parts of the address. Needs the admin role.
   */
  watchRepo: Repo;
};


export type MutationAddTopicsArgs = {
  repoId: Scalars['ID']['input'];
  topics: Array<Scalars['String']['input']>;
};


export type MutationAnswerCommandArgs = {
  id: Scalars['ID']['input'];
  parameters: Scalars['JSON']['input'];
};


export type MutationApplySkillConfigurationsArgs = {
  configurations: Array<SkillConfigurationInput>;
  dryRun?: Scalars['Boolean']['input'];
  prune?: Scalars['Boolean']['input'];
};


export type MutationApproveForkArgs = {
  id: Scalars['ID']['input'];
  sha: Scalars['String']['input'];
};


export type MutationApproveGoalArgs = {
  id: Scalars['ID']['input'];
};


export type MutationCancelCommandArgs = {
  id: Scalars['ID']['input'];
};


export type MutationCancelGoalArgs = {
  id: Scalars['ID']['input'];
  reason?: InputMaybe<Scalars['String']['input']>;
};


export type MutationCloseCampaignArgs = {
  deleteBranches?: Scalars['Boolean']['input'];
  id: Scalars['ID']['input'];
};


export type MutationConnectForgeArgs = {
  input: ForgeConnectionInput;
};


export type MutationCreateApiKeyArgs = {
  machines?: InputMaybe<Array<Scalars['String']['input']>>;
  name: Scalars['String']['input'];
  role: Role;
};


export type MutationCreateChannelArgs = {
  name: Scalars['String']['input'];
};


export type MutationCreateGoalSetArgs = {
  input: GoalSetInput;
};


export type MutationCreateReleaseArgs = {
  body?: Scalars['String']['input'];
  makeLatest?: InputMaybe<Scalars['Boolean']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  prerelease?: Scalars['Boolean']['input'];
  repoId: Scalars['ID']['input'];
  tag: Scalars['String']['input'];
};


export type MutationCreateRepoArgs = {
  description?: InputMaybe<Scalars['String']['input']>;
  isPrivate?: Scalars['Boolean']['input'];
  name: Scalars['String']['input'];
  owner: Scalars['String']['input'];
  providerId?: InputMaybe<Scalars['ID']['input']>;
};


export type MutationDeleteCreatedRepoArgs = {
  repoId: Scalars['ID']['input'];
};


export type MutationDeletePreferenceArgs = {
  key: Scalars['String']['input'];
  machine?: InputMaybe<Scalars['String']['input']>;
};


export type MutationDisconnectForgeArgs = {
  id: Scalars['ID']['input'];
};


export type MutationDropCustomEventTypeArgs = {
  name: Scalars['String']['input'];
};


export type MutationFinishGoalArgs = {
  description?: InputMaybe<Scalars['String']['input']>;
  externalUrls?: InputMaybe<Array<ExternalUrlInput>>;
  id: Scalars['ID']['input'];
  state: SdmGoalState;
};


export type MutationForgetMachineArgs = {
  name: Scalars['String']['input'];
};


export type MutationImportReposArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  owner: Scalars['String']['input'];
  providerId?: InputMaybe<Scalars['ID']['input']>;
};


export type MutationLinkChannelArgs = {
  channel: Scalars['String']['input'];
  repo: Scalars['String']['input'];
};


export type MutationMergeCampaignArgs = {
  id: Scalars['ID']['input'];
  onGreen?: Scalars['Boolean']['input'];
  unchecked?: Scalars['Boolean']['input'];
};


export type MutationPlanTriggerArgs = {
  id: Scalars['ID']['input'];
  machine?: InputMaybe<Scalars['String']['input']>;
};


export type MutationPostCommentArgs = {
  body: Scalars['String']['input'];
  key?: InputMaybe<Scalars['String']['input']>;
  number: Scalars['Int']['input'];
  repoId: Scalars['ID']['input'];
};


export type MutationPressActionArgs = {
  actionId: Scalars['ID']['input'];
  messageId: Scalars['ID']['input'];
  value?: InputMaybe<Scalars['String']['input']>;
  via?: InputMaybe<CommandWay>;
};


export type MutationPushRefArgs = {
  name: Scalars['String']['input'];
  repoId: Scalars['ID']['input'];
};


export type MutationRaiseIssueArgs = {
  body: Scalars['String']['input'];
  key?: InputMaybe<Scalars['String']['input']>;
  repoId: Scalars['ID']['input'];
  title: Scalars['String']['input'];
};


export type MutationRaisePullRequestArgs = {
  base?: InputMaybe<Scalars['String']['input']>;
  body: Scalars['String']['input'];
  head: Scalars['String']['input'];
  repoId: Scalars['ID']['input'];
  title: Scalars['String']['input'];
};


export type MutationRecordUndeploymentArgs = {
  environment: Scalars['String']['input'];
  repoId: Scalars['ID']['input'];
};


export type MutationRedeliverArgs = {
  ids?: InputMaybe<Array<Scalars['ID']['input']>>;
};


export type MutationReleaseLockArgs = {
  name: Scalars['String']['input'];
};


export type MutationRemoveChatUserArgs = {
  screenName: Scalars['String']['input'];
};


export type MutationRemoveIntegrationArgs = {
  name: Scalars['String']['input'];
};


export type MutationRemoveSecretArgs = {
  all?: InputMaybe<Scalars['Boolean']['input']>;
  name: Scalars['String']['input'];
  scope?: InputMaybe<SecretScope>;
};


export type MutationRemoveSkillConfigurationArgs = {
  name: Scalars['String']['input'];
  skill: Scalars['String']['input'];
};


export type MutationReplanArgs = {
  goalSetId: Scalars['ID']['input'];
};


export type MutationReportListenerFailureArgs = {
  input: ListenerFailureInput;
};


export type MutationResumeCampaignArgs = {
  id: Scalars['ID']['input'];
};


export type MutationRetryGoalArgs = {
  id: Scalars['ID']['input'];
};


export type MutationRevokeApiKeyArgs = {
  name: Scalars['String']['input'];
};


export type MutationRollBackGoalArgs = {
  id: Scalars['ID']['input'];
};


export type MutationRunCommandArgs = {
  channel?: InputMaybe<Scalars['String']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  parameters?: InputMaybe<Scalars['JSON']['input']>;
  text?: InputMaybe<Scalars['String']['input']>;
  via?: InputMaybe<CommandWay>;
};


export type MutationSaveIntegrationArgs = {
  input: IntegrationInput;
};


export type MutationSaveSkillConfigurationArgs = {
  input: SkillConfigurationInput;
};


export type MutationSetChatUserArgs = {
  email?: InputMaybe<Scalars['String']['input']>;
  login?: InputMaybe<Scalars['String']['input']>;
  role?: InputMaybe<CommandRole>;
  screenName: Scalars['String']['input'];
  userId?: InputMaybe<Scalars['String']['input']>;
};


export type MutationSetPreferenceArgs = {
  json: Scalars['String']['input'];
  key: Scalars['String']['input'];
  machine?: InputMaybe<Scalars['String']['input']>;
  ttl?: InputMaybe<Scalars['Millis']['input']>;
};


export type MutationSetSecretArgs = {
  name: Scalars['String']['input'];
  scope?: InputMaybe<SecretScope>;
  value: Scalars['String']['input'];
};


export type MutationSetSkillEnabledArgs = {
  enabled: Scalars['Boolean']['input'];
  name: Scalars['String']['input'];
  skill: Scalars['String']['input'];
};


export type MutationStartCampaignArgs = {
  input: CampaignInput;
};


export type MutationUnlinkChannelArgs = {
  channel: Scalars['String']['input'];
  repo: Scalars['String']['input'];
};


export type MutationUnwatchRepoArgs = {
  id: Scalars['ID']['input'];
};


export type MutationVoteOnGoalArgs = {
  approvalTs: Scalars['Millis']['input'];
  granted: Scalars['Boolean']['input'];
  id: Scalars['ID']['input'];
  reason?: InputMaybe<Scalars['String']['input']>;
};


export type MutationWatchRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  owner?: InputMaybe<Scalars['String']['input']>;
  url: Scalars['String']['input'];
};

export type NewApiKey = {
  __typename?: 'NewApiKey';
  key: ApiKey;
  /** Shown only here: the hub keeps a hash. */
  secret: Scalars['String']['output'];
};

export type Ordering =
  | 'asc'
  | 'desc';

export type Org = {
  __typename?: 'Org';
  chatTeam: ChatTeam;
  id: Scalars['ID']['output'];
  owner: Scalars['String']['output'];
  ownerType: OwnerType;
  provider: ScmProvider;
  repos: Array<Repo>;
  scmProvider: ScmProvider;
};


export type OrgReposArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  orderBy?: InputMaybe<Array<RepoOrdering>>;
};

export type OwnerType =
  | 'organization'
  | 'user';

export type ParameterProblem = {
  __typename?: 'ParameterProblem';
  /** `missing` or `invalid`. */
  kind: Scalars['String']['output'];
  message: Scalars['String']['output'];
  name: Scalars['String']['output'];
};

export type Person = {
  __typename?: 'Person';
  /** Their chat user, or else one named after their login or address. Null with neither. */
  chatId?: Maybe<ChatId>;
  emails: Array<Email>;
  id: Scalars['ID']['output'];
  name?: Maybe<Scalars['String']['output']>;
  scmId: ScmId;
};

export type Policy =
  | 'durable'
  | 'ephemeral';

export type Provenance = {
  __typename?: 'Provenance';
  /** `approve`, `pre-approve`, `deny`, `retry`, `rollback`, `cancel` or `finish`. */
  action: Scalars['String']['output'];
  ts: Scalars['Millis']['output'];
  /** The name of the key. */
  userId: Scalars['String']['output'];
};

export type PullRequest = {
  __typename?: 'PullRequest';
  action: PullRequestAction;
  author?: Maybe<ScmId>;
  /** It is from a fork, and gets no goals until its head is approved. */
  awaitsApproval: Scalars['Boolean']['output'];
  base: Commit;
  baseBranchName: Scalars['String']['output'];
  body?: Maybe<Scalars['String']['output']>;
  /** Null when the branch is in a fork, or gone. */
  branch?: Maybe<Branch>;
  branchName: Scalars['String']['output'];
  closedAt?: Maybe<Scalars['String']['output']>;
  createdAt: Scalars['String']['output'];
  draft: Scalars['Boolean']['output'];
  /** The approval of its head. */
  forkApproval?: Maybe<ForkApproval>;
  fromFork: Scalars['Boolean']['output'];
  goalSets: Array<SdmGoalSet>;
  head: Commit;
  id: Scalars['ID']['output'];
  merged: Scalars['Boolean']['output'];
  number: Scalars['Int']['output'];
  repo?: Maybe<Repo>;
  /** `open` or `closed`. */
  state: Scalars['String']['output'];
  title: Scalars['String']['output'];
  updatedAt: Scalars['String']['output'];
  url?: Maybe<Scalars['String']['output']>;
};


export type PullRequestAuthorArgs = {
  login?: InputMaybe<Scalars['String']['input']>;
  logins?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type PullRequestGoalSetsArgs = {
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type PullRequestRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type PullRequestAction =
  | 'assigned'
  | 'closed'
  | 'converted_to_draft'
  | 'edited'
  | 'labeled'
  | 'opened'
  /** Any action not named above. */
  | 'other'
  | 'ready_for_review'
  | 'reopened'
  | 'review_request_removed'
  | 'review_requested'
  | 'synchronize'
  | 'unassigned'
  | 'unlabeled';

export type Push = {
  __typename?: 'Push';
  after?: Maybe<Commit>;
  /** Null for a new branch. */
  before?: Maybe<Commit>;
  branch: Scalars['String']['output'];
  /** The builds of the commit that it ended on, but for those of other branches. */
  builds: Array<Build>;
  /** The commits that the forge listed, oldest first. It may list only some. */
  commits: Array<Commit>;
  goalSets: Array<SdmGoalSet>;
  /** The goals of each machine's latest plan. */
  goals: Array<SdmGoal>;
  id: Scalars['ID']['output'];
  /** Whether the branch is still where this push left it. */
  isHead: Scalars['Boolean']['output'];
  pusher?: Maybe<ScmId>;
  repo?: Maybe<Repo>;
  /** When the hub learned of it, in ISO 8601. This says nothing about which commit is newer. */
  timestamp: Scalars['String']['output'];
};


export type PushAfterArgs = {
  sha?: InputMaybe<Scalars['String']['input']>;
  shas?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type PushGoalSetsArgs = {
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type PushRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type PushOrdering =
  | 'id_asc'
  | 'id_desc'
  | 'timestamp_asc'
  | 'timestamp_desc';

/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type Query = {
  __typename?: 'Query';
  /**
   * Pushes, tags, tasks and the commits of pull requests, newest first. A pull request's commit that got no
   * goals is listed only by its `triggerId`.
   */
  Activity: Array<Activity>;
  /** Needs the admin role. */
  ApiKey: Array<ApiKey>;
  Artifact: Array<Artifact>;
  /** Who changed what, newest first. Needs the admin role. */
  AuditEntry: Array<AuditEntry>;
  /** Runs of outside CI tools, the last to be reported first. */
  Build: Array<Build>;
  /** The newest first. */
  Campaign: Array<Campaign>;
  CampaignPart: Array<CampaignPart>;
  ChatChannel: Array<ChatChannel>;
  ChatId: Array<ChatId>;
  /**
   * Newest first. A direct message is shown only to its recipient, and one in a private channel to nobody,
   * except that an admin sees all. Removed messages are left out unless `changedSince` is given.
   */
  ChatMessage: Array<ChatMessage>;
  /** The channels and direct conversations that the caller may read, the most recently active first. */
  ChatPlace: Array<ChatPlace>;
  /** Always exactly one: the hub's own chat, whether or not Slack is connected. */
  ChatTeam: Array<ChatTeam>;
  /** The built-in commands, and those of each machine's active version. */
  Command: Array<Command>;
  /** Newest first. Only an admin sees the runs of others. */
  CommandRun: Array<CommandRun>;
  Commit: Array<Commit>;
  /** The event types that machines have registered. Each adds a query, a subscription and `ingestCustomNAME`. */
  CustomEventType: Array<CustomEventType>;
  DeletedBranch: Array<DeletedBranch>;
  /** Events that no machine has acknowledged yet. */
  Delivery: Array<Delivery>;
  /** Changes of what is live, newest first. With `live: true`, what is live now. */
  Deployment: Array<Deployment>;
  /** Each stored connection, and one for each kind of forge that has none. Needs the admin role. */
  ForgeConnection: Array<ForgeConnection>;
  /** No query gives the value of a secret. */
  Integration: Array<Integration>;
  /** The kinds of integration that the offered skills can use. */
  IntegrationType: Array<IntegrationType>;
  Issue: Array<Issue>;
  /** Listeners that threw or hung, newest first. The last 200 of each machine are kept. */
  ListenerFailure: Array<ListenerFailure>;
  /** The locks that are held. */
  Lock: Array<Lock>;
  Org: Array<Org>;
  PullRequest: Array<PullRequest>;
  /** Pushes to branches, newest first unless ordered otherwise. */
  Push: Array<Push>;
  /** Each version of each machine that has registered, the latest first. */
  Registration: Array<Registration>;
  /** Releases on forges, newest first. */
  Release: Array<Release>;
  Repo: Array<Repo>;
  SCMId: Array<ScmId>;
  /** Newest first unless ordered otherwise. */
  SdmGoal: Array<SdmGoal>;
  /** Newest first unless ordered otherwise. */
  SdmGoalSet: Array<SdmGoalSet>;
  /** Names and scopes. No query gives a value. Needs the admin role. */
  Secret: Array<Secret>;
  /** The skills that the active machines offer, by name. */
  Skill: Array<Skill>;
  /** Also those of a skill that no machine offers now. */
  SkillConfiguration: Array<SkillConfiguration>;
  /** Pushes of tags, with those that were later moved or deleted. */
  Tag: Array<Tag>;
  /** Newest first unless ordered otherwise. */
  Task: Array<Task>;
  /** For each default branch, the last push that passed, failed or waits for approval, if it failed. */
  brokenDefaultBranches: Array<Activity>;
  /** The repositories whose `owner/name` contains the text, in that order. */
  findRepos: Array<Repo>;
  /** Answers once the run's `version` is above `after`, or after 20 seconds. */
  followCommandRun: CommandRun;
  /** As the forge has it now: by its number, or the newest from the branch `head`, in any state. */
  forgePullRequest?: Maybe<ForgePullRequest>;
  /** The open pull requests from forks whose head nobody has approved: the 100 that changed last. */
  forksAwaitingApproval: Array<PullRequest>;
  /** What git needs to reach a repository, or null if it needs nothing. Needs the machine role. */
  gitCredentials?: Maybe<GitCredentials>;
  /** A preference as JSON text. Without `machine`, that of the workspace. */
  preference?: Maybe<Scalars['String']['output']>;
  /** How Slack is set up, or null if it is not. The hub tries its token. Needs the admin role. */
  slackCheck?: Maybe<SlackCheck>;
  /** The machines on this hub's host whose goals run with no sandbox, and can read its keys. Needs the admin role. */
  unconfinedMachines: Array<Scalars['String']['output']>;
  /** Why each webhook that is stored could not be correlated, at most 20. They are tried again at the next start. */
  uncorrelatedWebhooks: Array<Scalars['String']['output']>;
  /** The workspace that this hub serves, and the caller's key. */
  viewer: Viewer;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryActivityArgs = {
  author?: InputMaybe<Scalars['String']['input']>;
  before?: InputMaybe<Scalars['ID']['input']>;
  branch?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  goalId?: InputMaybe<Scalars['ID']['input']>;
  repo?: InputMaybe<Scalars['String']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  sha?: InputMaybe<Scalars['String']['input']>;
  states?: InputMaybe<Array<ActivityState>>;
  triggerId?: InputMaybe<Scalars['ID']['input']>;
  triggerType?: InputMaybe<TriggerType>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryArtifactArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  kind?: InputMaybe<ArtifactKind>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  sha?: InputMaybe<Scalars['String']['input']>;
  version?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryAuditEntryArgs = {
  action?: InputMaybe<Scalars['String']['input']>;
  actions?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  actor?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryBuildArgs = {
  branch?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  provider?: InputMaybe<Scalars['String']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  sha?: InputMaybe<Scalars['String']['input']>;
  shas?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  status?: InputMaybe<BuildStatus>;
  statuss?: InputMaybe<Array<InputMaybe<BuildStatus>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryCampaignArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  state?: InputMaybe<CampaignState>;
  states?: InputMaybe<Array<InputMaybe<CampaignState>>>;
  transform?: InputMaybe<Scalars['String']['input']>;
  transforms?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryCampaignPartArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryChatChannelArgs = {
  channelId?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryChatIdArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  screenName?: InputMaybe<Scalars['String']['input']>;
  screenNames?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  userId?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryChatMessageArgs = {
  before?: InputMaybe<Scalars['ID']['input']>;
  changedSince?: InputMaybe<Scalars['Millis']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  place?: InputMaybe<Scalars['String']['input']>;
  threadId?: InputMaybe<Scalars['ID']['input']>;
  topLevel?: InputMaybe<Scalars['Boolean']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryChatTeamArgs = {
  id?: InputMaybe<Scalars['ID']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryCommandRunArgs = {
  before?: InputMaybe<Scalars['ID']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  place?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryCommitArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  sha?: InputMaybe<Scalars['String']['input']>;
  shaPrefix?: InputMaybe<Scalars['String']['input']>;
  shas?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryDeletedBranchArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryDeliveryArgs = {
  failing?: InputMaybe<Scalars['Boolean']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  registrationId?: InputMaybe<Scalars['ID']['input']>;
  setAside?: InputMaybe<Scalars['Boolean']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryDeploymentArgs = {
  branch?: InputMaybe<Scalars['String']['input']>;
  environment?: InputMaybe<Scalars['String']['input']>;
  environments?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  first?: InputMaybe<Scalars['Int']['input']>;
  live?: InputMaybe<Scalars['Boolean']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  repoIds?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryIntegrationArgs = {
  type?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryIssueArgs = {
  action?: InputMaybe<Scalars['String']['input']>;
  actions?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  number?: InputMaybe<Scalars['Int']['input']>;
  numbers?: InputMaybe<Array<InputMaybe<Scalars['Int']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  orderBy?: InputMaybe<Array<IssueOrdering>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  state?: InputMaybe<IssueState>;
  states?: InputMaybe<Array<InputMaybe<IssueState>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryListenerFailureArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  registration?: InputMaybe<Scalars['String']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  since?: InputMaybe<Scalars['Millis']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryLockArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryOrgArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryPullRequestArgs = {
  action?: InputMaybe<PullRequestAction>;
  actions?: InputMaybe<Array<InputMaybe<PullRequestAction>>>;
  baseBranchName?: InputMaybe<Scalars['String']['input']>;
  branchName?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  merged?: InputMaybe<Scalars['Boolean']['input']>;
  number?: InputMaybe<Scalars['Int']['input']>;
  numbers?: InputMaybe<Array<InputMaybe<Scalars['Int']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  orderBy?: InputMaybe<Array<IssueOrdering>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  state?: InputMaybe<Scalars['String']['input']>;
  states?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryPushArgs = {
  afterId?: InputMaybe<Scalars['ID']['input']>;
  branch?: InputMaybe<Scalars['String']['input']>;
  branchs?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  orderBy?: InputMaybe<Array<PushOrdering>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  sha?: InputMaybe<Scalars['String']['input']>;
  shas?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  since?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryRegistrationArgs = {
  active?: InputMaybe<Scalars['Boolean']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryReleaseArgs = {
  draft?: InputMaybe<Scalars['Boolean']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  prerelease?: InputMaybe<Scalars['Boolean']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  tagName?: InputMaybe<Scalars['String']['input']>;
  tagNames?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryRepoArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  hasProblem?: InputMaybe<Scalars['Boolean']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  orderBy?: InputMaybe<Array<RepoOrdering>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryScmIdArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  login?: InputMaybe<Scalars['String']['input']>;
  logins?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QuerySdmGoalArgs = {
  _after?: InputMaybe<Scalars['Millis']['input']>;
  _before?: InputMaybe<Scalars['Millis']['input']>;
  _first?: InputMaybe<Scalars['Int']['input']>;
  _offset?: InputMaybe<Scalars['Int']['input']>;
  _orderBy?: InputMaybe<Scalars['String']['input']>;
  _ordering?: InputMaybe<Ordering>;
  branch?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  environment?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  goalSetId?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  id?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  name?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  sha?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  state?: InputMaybe<Array<InputMaybe<SdmGoalState>>>;
  uniqueName?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QuerySdmGoalSetArgs = {
  _after?: InputMaybe<Scalars['Millis']['input']>;
  _before?: InputMaybe<Scalars['Millis']['input']>;
  _first?: InputMaybe<Scalars['Int']['input']>;
  _offset?: InputMaybe<Scalars['Int']['input']>;
  _orderBy?: InputMaybe<Scalars['String']['input']>;
  _ordering?: InputMaybe<Ordering>;
  branch?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  id?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  pending?: InputMaybe<Array<InputMaybe<Scalars['Boolean']['input']>>>;
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  sha?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  triggerId?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QuerySkillArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QuerySkillConfigurationArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  skill?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryTagArgs = {
  afterId?: InputMaybe<Scalars['ID']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  id?: InputMaybe<Scalars['ID']['input']>;
  ids?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  orderBy?: InputMaybe<Array<PushOrdering>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  sha?: InputMaybe<Scalars['String']['input']>;
  since?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryTaskArgs = {
  _after?: InputMaybe<Scalars['Millis']['input']>;
  _before?: InputMaybe<Scalars['Millis']['input']>;
  _first?: InputMaybe<Scalars['Int']['input']>;
  _offset?: InputMaybe<Scalars['Int']['input']>;
  _orderBy?: InputMaybe<Scalars['String']['input']>;
  _ordering?: InputMaybe<Ordering>;
  id?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  kind?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  name?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  sha?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryBrokenDefaultBranchesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryFindReposArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
  text?: InputMaybe<Scalars['String']['input']>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryFollowCommandRunArgs = {
  after: Scalars['Int']['input'];
  id: Scalars['ID']['input'];
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryForgePullRequestArgs = {
  base?: InputMaybe<Scalars['String']['input']>;
  head?: InputMaybe<Scalars['String']['input']>;
  number?: InputMaybe<Scalars['Int']['input']>;
  repoId: Scalars['ID']['input'];
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryForksAwaitingApprovalArgs = {
  repoIds?: InputMaybe<Array<Scalars['ID']['input']>>;
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryGitCredentialsArgs = {
  repoId: Scalars['ID']['input'];
};


/**
 * A filter named after a field takes one value, and the same name with an `s` takes any of several.
 * On `SdmGoal`, `SdmGoalSet`, `Task` and custom events every filter is a list, and paging arguments start with `_`.
 * Null counts as an absent filter. A text field named `registration` or `machine` holds a machine's name.
 */
export type QueryPreferenceArgs = {
  key: Scalars['String']['input'];
  machine?: InputMaybe<Scalars['String']['input']>;
};

export type Registration = {
  __typename?: 'Registration';
  /** Whether new events go to this version. */
  active: Scalars['Boolean']['output'];
  id: Scalars['ID']['output'];
  /** What any of them has. */
  labels: Array<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  policy: Policy;
  /** Events that wait for it, or that it is handling. */
  queued: Scalars['Int']['output'];
  registeredAt: Scalars['Millis']['output'];
  /** How many processes are connected. */
  replicas: Scalars['Int']['output'];
  /** How many goals they can run at once. */
  slots: Scalars['Int']['output'];
  version: Scalars['String']['output'];
};

export type Release = {
  __typename?: 'Release';
  /** What last happened to it. */
  action: ReleaseAction;
  author?: Maybe<ScmId>;
  body?: Maybe<Scalars['String']['output']>;
  draft: Scalars['Boolean']['output'];
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
  prerelease: Scalars['Boolean']['output'];
  repo?: Maybe<Repo>;
  /** Null for a draft, and until the tag's push has arrived. */
  tag?: Maybe<Tag>;
  tagName: Scalars['String']['output'];
  /** When it was published, or else created, in ISO 8601. */
  timestamp: Scalars['String']['output'];
  url?: Maybe<Scalars['String']['output']>;
};


export type ReleaseRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type ReleaseAction =
  /** Only from GitHub, which also sends `published` unless it is a draft. */
  | 'created'
  | 'deleted'
  | 'edited'
  /** Only from GitHub. */
  | 'prereleased'
  /** It became public, as a release or a prerelease. Every forge sends this. */
  | 'published'
  /** Only from GitHub: it became a full release, also from a prerelease. */
  | 'released'
  | 'unpublished';

export type Repo = {
  __typename?: 'Repo';
  branches: Array<Branch>;
  channels: Array<ChatChannel>;
  /** Null until the hub is given its forge's address. */
  cloneUrl?: Maybe<Scalars['String']['output']>;
  defaultBranch?: Maybe<Scalars['String']['output']>;
  defaultHead?: Maybe<Branch>;
  deployments: Array<Deployment>;
  id: Scalars['ID']['output'];
  isPrivate: Scalars['Boolean']['output'];
  name: Scalars['String']['output'];
  org?: Maybe<Org>;
  owner: Scalars['String']['output'];
  /** Why the hub could not read its refs, the last time it tried. */
  problem?: Maybe<Scalars['String']['output']>;
  providerId: Scalars['String']['output'];
  /** The default branch, and then the others by their last push. */
  recentBranches: Array<Branch>;
  /** The repository's page on its forge. */
  url?: Maybe<Scalars['String']['output']>;
};


export type RepoBranchesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


export type RepoChannelsArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type RepoDeploymentsArgs = {
  branch?: InputMaybe<Scalars['String']['input']>;
  environment?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
  live?: InputMaybe<Scalars['Boolean']['input']>;
  offset?: InputMaybe<Scalars['Int']['input']>;
};


export type RepoOrgArgs = {
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type RepoRecentBranchesArgs = {
  first?: InputMaybe<Scalars['Int']['input']>;
};

export type RepoOnboarded = {
  __typename?: 'RepoOnboarded';
  repo?: Maybe<Repo>;
};


export type RepoOnboardedRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type RepoOrdering =
  | 'name_asc'
  | 'name_desc'
  | 'owner_asc'
  | 'owner_desc';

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

/** An account on a forge, or just the name and address on a commit. */
export type ScmId = {
  __typename?: 'SCMId';
  emails: Array<Email>;
  id: Scalars['ID']['output'];
  login?: Maybe<Scalars['String']['output']>;
  name?: Maybe<Scalars['String']['output']>;
  person: Person;
};

export type ScmProvider = {
  __typename?: 'SCMProvider';
  apiUrl?: Maybe<Scalars['String']['output']>;
  id: Scalars['ID']['output'];
  providerId: Scalars['String']['output'];
  /** `github_com`, `ghe`, `gitea` or `git`. */
  providerType: Scalars['String']['output'];
  url?: Maybe<Scalars['String']['output']>;
};

export type Schedule = {
  __typename?: 'Schedule';
  /** When this turn was due. */
  dueAt: Scalars['Millis']['output'];
};

export type SdmGoal = {
  __typename?: 'SdmGoal';
  approval?: Maybe<Provenance>;
  approvalRequired: Scalars['Boolean']['output'];
  /** Oldest first. `GET /goals/ID/log?attempt=N` gives an attempt's log. */
  attempts: Array<Attempt>;
  branch?: Maybe<Scalars['String']['output']>;
  /** Whether `retryGoal` would take it as it stands. */
  canRetry: Scalars['Boolean']['output'];
  data?: Maybe<Scalars['String']['output']>;
  deploys: Scalars['Boolean']['output'];
  /** The state in words, with its reason. */
  description: Scalars['String']['output'];
  environment?: Maybe<Scalars['String']['output']>;
  externalUrls: Array<ExternalUrl>;
  /** Other commits of its repository that have lately started under its lock. */
  follows: Array<LockVisit>;
  /** The name of its set. */
  goalSet: Scalars['String']['output'];
  goalSetId: Scalars['ID']['output'];
  id: Scalars['ID']['output'];
  labels: Array<Scalars['String']['output']>;
  /** The lock that it names. One that deploys and names none has a lock of its own environment. */
  lock?: Maybe<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  phase?: Maybe<Scalars['String']['output']>;
  preApproval?: Maybe<Provenance>;
  preApprovalRequired: Scalars['Boolean']['output'];
  preConditions: Array<GoalPreCondition>;
  /** Who approved, retried or canceled it, oldest first. */
  provenance: Array<Provenance>;
  /** Null for a tag or a pull request: see `set`. */
  push?: Maybe<Push>;
  registration: Scalars['String']['output'];
  repo?: Maybe<Repo>;
  retryFeasible: Scalars['Boolean']['output'];
  /** Whether someone asked for it to run although a newer commit has. */
  rollback: Scalars['Boolean']['output'];
  /** The names of the secrets that it asks for. */
  secrets: Array<Scalars['String']['output']>;
  set: SdmGoalSet;
  sha: Scalars['String']['output'];
  state: SdmGoalState;
  /** When it last changed. */
  ts: Scalars['Millis']['output'];
  uniqueName: Scalars['String']['output'];
  /** Its log's page in the web app. */
  url: Scalars['String']['output'];
};


export type SdmGoalRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type SdmGoalSet = {
  __typename?: 'SdmGoalSet';
  /** Null for a tag. */
  branch?: Maybe<Scalars['String']['output']>;
  commit: Commit;
  configHash?: Maybe<Scalars['String']['output']>;
  error?: Maybe<Scalars['String']['output']>;
  goalSetId: Scalars['ID']['output'];
  /** In the order in which they were planned. */
  goals: Array<SdmGoal>;
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
  /** What its goals that have succeeded saved on the hub, and the hub still keeps. */
  outputs: Array<GoalOutput>;
  pending: Scalars['Boolean']['output'];
  pullRequest?: Maybe<PullRequest>;
  push?: Maybe<Push>;
  registration: Scalars['String']['output'];
  replan: Scalars['Int']['output'];
  /** Who asked for it to be planned again. */
  replannedBy?: Maybe<Scalars['String']['output']>;
  repo?: Maybe<Repo>;
  rules: Scalars['JSON']['output'];
  sha: Scalars['String']['output'];
  tag?: Maybe<Tag>;
  task?: Maybe<Task>;
  triggerId: Scalars['ID']['output'];
  triggerType: TriggerType;
  ts: Scalars['Millis']['output'];
  /** Its trigger's page in the web app. */
  url: Scalars['String']['output'];
  version: Scalars['String']['output'];
};


export type SdmGoalSetGoalsArgs = {
  state?: InputMaybe<Array<InputMaybe<SdmGoalState>>>;
  uniqueName?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type SdmGoalSetRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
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

export type Secret = {
  __typename?: 'Secret';
  branch?: Maybe<Scalars['String']['output']>;
  /** False when it was encrypted with another key than this hub has. */
  decryptable: Scalars['Boolean']['output'];
  environment?: Maybe<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  repo?: Maybe<Scalars['String']['output']>;
  /** Those four, in words. */
  scope: Scalars['String']['output'];
  setAt: Scalars['Millis']['output'];
  /** The name of the key. */
  setBy: Scalars['String']['output'];
  tag?: Maybe<Scalars['String']['output']>;
};

/** Which goals may have a secret. What is left out sets no limit. */
export type SecretScope = {
  /** A glob. Never matches a tag or a pull request. */
  branch?: InputMaybe<Scalars['String']['input']>;
  environment?: InputMaybe<Scalars['String']['input']>;
  /** A glob for `owner/name`. */
  repo?: InputMaybe<Scalars['String']['input']>;
  /** A glob. With `branch`, either will do. */
  tag?: InputMaybe<Scalars['String']['input']>;
};

/** A finished automation, which a configuration turns on for some repositories. */
export type Skill = {
  __typename?: 'Skill';
  /** The names of its commands. */
  commands: Array<Scalars['String']['output']>;
  configurations: Array<SkillConfiguration>;
  /** What it runs on unless a configuration chooses. */
  defaultEvents: Array<SkillEvent>;
  description: Scalars['String']['output'];
  displayName: Scalars['String']['output'];
  /** What it can run on. */
  events: Array<SkillEvent>;
  integrations: Array<IntegrationNeed>;
  /** The machines that offer it. The first runs it, unless a configuration names another. */
  machines: Array<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  /** Parameter specs, as those of a command. */
  parameters: Scalars['JSON']['output'];
  /** Newest first, without the events that it passed over. `before` is the `id` that ended the last page. */
  runs: Array<SkillRun>;
  /** The specs of the parameters that are stored as secrets. */
  secretParameters: Scalars['JSON']['output'];
  version?: Maybe<Scalars['String']['output']>;
};


/** A finished automation, which a configuration turns on for some repositories. */
export type SkillRunsArgs = {
  before?: InputMaybe<Scalars['ID']['input']>;
  configuration?: InputMaybe<Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
};

export type SkillChange = {
  __typename?: 'SkillChange';
  /** One line for each setting that differs. */
  details: Array<Scalars['String']['output']>;
  kind: SkillChangeKind;
  name: Scalars['String']['output'];
  skill: Scalars['String']['output'];
};

export type SkillChangeKind =
  | 'added'
  | 'changed'
  | 'removed';

export type SkillConfiguration = {
  __typename?: 'SkillConfiguration';
  enabled: Scalars['Boolean']['output'];
  /** Empty for the skill's `defaultEvents`. */
  events: Array<SkillEvent>;
  /** These win over `repos`, except that a glob here loses to a whole name there. */
  excludeRepos: Array<Scalars['String']['output']>;
  /** For each `IntegrationNeed`'s name, the name of an integration. */
  integrations: Scalars['JSON']['output'];
  machine?: Maybe<Scalars['String']['output']>;
  name: Scalars['String']['output'];
  /** The values that were given, by name. The others have their defaults. */
  parameters: Scalars['JSON']['output'];
  /** Why it cannot run as it stands, as when no machine offers its skill. */
  problem?: Maybe<Scalars['String']['output']>;
  /** Globs for the branch or tag. Empty for all. */
  refs: Array<Scalars['String']['output']>;
  /** Each is `owner/name` or a glob, such as `owner/*`. Empty for every repository. */
  repos: Array<Scalars['String']['output']>;
  /** A cron pattern, for the event `schedule`. */
  schedule?: Maybe<Scalars['String']['output']>;
  /** The names of the secret parameters that have a value. */
  secrets: Array<Scalars['String']['output']>;
  skill: Scalars['String']['output'];
  timeZone?: Maybe<Scalars['String']['output']>;
  updatedAt: Scalars['Millis']['output'];
  updatedBy: Scalars['String']['output'];
};

/** See `SkillConfiguration`. */
export type SkillConfigurationInput = {
  enabled?: Scalars['Boolean']['input'];
  events?: InputMaybe<Array<SkillEvent>>;
  excludeRepos?: InputMaybe<Array<Scalars['String']['input']>>;
  integrations?: InputMaybe<Scalars['JSON']['input']>;
  machine?: InputMaybe<Scalars['String']['input']>;
  name?: Scalars['String']['input'];
  parameters?: InputMaybe<Scalars['JSON']['input']>;
  refs?: InputMaybe<Array<Scalars['String']['input']>>;
  repos?: InputMaybe<Array<Scalars['String']['input']>>;
  schedule?: InputMaybe<Scalars['String']['input']>;
  /** Values by name. One that is left out keeps its value, and null removes it. */
  secrets?: InputMaybe<Scalars['JSON']['input']>;
  skill: Scalars['String']['input'];
  /** By default UTC. */
  timeZone?: InputMaybe<Scalars['String']['input']>;
};

export type SkillEvent =
  | 'issue'
  | 'pull_request'
  | 'push'
  | 'release'
  | 'schedule'
  | 'tag';

/** What one configuration did about one event. */
export type SkillRun = {
  __typename?: 'SkillRun';
  branch?: Maybe<Scalars['String']['output']>;
  configuration: Scalars['String']['output'];
  event: SkillEvent;
  /** Null until a machine has planned it. */
  goal?: Maybe<SdmGoal>;
  /** Its task's id, which is the `triggerId` of its page. */
  id: Scalars['ID']['output'];
  repo: Repo;
  sha: Scalars['String']['output'];
  tag?: Maybe<Scalars['String']['output']>;
  ts: Scalars['Millis']['output'];
};

export type SlackCheck = {
  __typename?: 'SlackCheck';
  /** What the app's manifest asks for, and the bot token lacks. */
  missingScopes: Array<Scalars['String']['output']>;
  /** Why this hub cannot send to Slack or hear from it. */
  problems: Array<Scalars['String']['output']>;
  /** The name of the workspace in Slack, if it accepted the bot token. */
  team?: Maybe<Scalars['String']['output']>;
  /** Why Slack did not take messages in the last day. At most 10 reasons. */
  undelivered: Array<Scalars['String']['output']>;
};

export type Status = {
  __typename?: 'Status';
  commit: Commit;
  context: Scalars['String']['output'];
  description?: Maybe<Scalars['String']['output']>;
  id: Scalars['ID']['output'];
  state: StatusState;
  targetUrl?: Maybe<Scalars['String']['output']>;
  timestamp: Scalars['String']['output'];
};

export type StatusState =
  | 'error'
  | 'failure'
  | 'pending'
  | 'success';

/** Machines register these, and get each result over their socket. */
export type Subscription = {
  __typename?: 'Subscription';
  Artifact: Array<Artifact>;
  /** A build was first reported, or changed its status. */
  Build: Array<Build>;
  /** A repository was linked to a channel. */
  ChannelLink: Array<ChannelLink>;
  DeletedBranch: Array<DeletedBranch>;
  /** Another commit, or none, is now live in an environment. */
  Deployment: Array<Deployment>;
  /** The push that created a repository's default branch. It fires once for a repository. */
  FirstPush: Array<Push>;
  Issue: Array<Issue>;
  PullRequest: Array<PullRequest>;
  Push: Array<Push>;
  Release: Array<Release>;
  /** A repository was created on its forge. */
  Repo: Array<Repo>;
  /** The hub has recorded a repository for the first time: it was imported, watched or named by a webhook. */
  RepoOnboarded: Array<RepoOnboarded>;
  /**
   * Fires at the times of `cron` in `timeZone`, or every `interval`. `machine` is the subscriber's own name.
   * A turn is left out while the one before is still waiting or being handled.
   */
  Schedule: Array<Schedule>;
  /** A goal was planned or changed its state. Its own fields are as they were then. */
  SdmGoal: Array<SdmGoal>;
  /** A plan was stored, even an empty one. */
  SdmGoalSet: Array<SdmGoalSet>;
  /** A forge reported a commit status. */
  Status: Array<Status>;
  Tag: Array<Tag>;
  Task: Array<Task>;
  UserJoinedChannel: Array<UserJoinedChannel>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionArtifactArgs = {
  kind?: InputMaybe<ArtifactKind>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionBuildArgs = {
  branch?: InputMaybe<Scalars['String']['input']>;
  branchs?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  provider?: InputMaybe<Scalars['String']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  status?: InputMaybe<BuildStatus>;
  statuss?: InputMaybe<Array<InputMaybe<BuildStatus>>>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionDeletedBranchArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionDeploymentArgs = {
  environment?: InputMaybe<Scalars['String']['input']>;
  environments?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionFirstPushArgs = {
  repoId?: InputMaybe<Scalars['ID']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionIssueArgs = {
  action?: InputMaybe<Scalars['String']['input']>;
  actions?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  state?: InputMaybe<IssueState>;
  states?: InputMaybe<Array<InputMaybe<IssueState>>>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionPullRequestArgs = {
  action?: InputMaybe<PullRequestAction>;
  actions?: InputMaybe<Array<InputMaybe<PullRequestAction>>>;
  baseBranchName?: InputMaybe<Scalars['String']['input']>;
  branchName?: InputMaybe<Scalars['String']['input']>;
  merged?: InputMaybe<Scalars['Boolean']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  state?: InputMaybe<Scalars['String']['input']>;
  states?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionPushArgs = {
  branch?: InputMaybe<Scalars['String']['input']>;
  branchs?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionReleaseArgs = {
  action?: InputMaybe<ReleaseAction>;
  actions?: InputMaybe<Array<InputMaybe<ReleaseAction>>>;
  draft?: InputMaybe<Scalars['Boolean']['input']>;
  prerelease?: InputMaybe<Scalars['Boolean']['input']>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  tagName?: InputMaybe<Scalars['String']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionScheduleArgs = {
  cron?: InputMaybe<Scalars['String']['input']>;
  interval?: InputMaybe<Scalars['Millis']['input']>;
  machine: Scalars['String']['input'];
  timeZone?: InputMaybe<Scalars['String']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionSdmGoalArgs = {
  branch?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  environment?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  name?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
  state?: InputMaybe<Array<InputMaybe<SdmGoalState>>>;
  uniqueName?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionSdmGoalSetArgs = {
  branch?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Array<InputMaybe<Scalars['ID']['input']>>>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionStatusArgs = {
  context?: InputMaybe<Scalars['String']['input']>;
  contexts?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
  state?: InputMaybe<StatusState>;
  states?: InputMaybe<Array<InputMaybe<StatusState>>>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionTagArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  repoId?: InputMaybe<Scalars['ID']['input']>;
};


/** Machines register these, and get each result over their socket. */
export type SubscriptionTaskArgs = {
  kind?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

export type Tag = {
  __typename?: 'Tag';
  commit: Commit;
  goalSets: Array<SdmGoalSet>;
  id: Scalars['ID']['output'];
  name: Scalars['String']['output'];
  pusher?: Maybe<ScmId>;
  /** The full name, such as `refs/tags/v1.0.0`. */
  ref: Scalars['String']['output'];
  release?: Maybe<Release>;
  repo?: Maybe<Repo>;
  timestamp: Scalars['String']['output'];
};


export type TagGoalSetsArgs = {
  registration?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};


export type TagRepoArgs = {
  name?: InputMaybe<Scalars['String']['input']>;
  names?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
  owner?: InputMaybe<Scalars['String']['input']>;
  owners?: InputMaybe<Array<InputMaybe<Scalars['String']['input']>>>;
};

/** Work on one commit that no rule planned, such as a skill's run or one repository's part in a campaign. */
export type Task = {
  __typename?: 'Task';
  branch?: Maybe<Scalars['String']['output']>;
  commit: Commit;
  goalSets: Array<SdmGoalSet>;
  id: Scalars['ID']['output'];
  kind: Scalars['String']['output'];
  name: Scalars['String']['output'];
  /** Anyone who may read can see these, so they hold no secret. */
  parameters: Scalars['JSON']['output'];
  registration: Scalars['String']['output'];
  repo: Repo;
  tag?: Maybe<Scalars['String']['output']>;
  ts: Scalars['Millis']['output'];
};

export type TransformOutcome =
  | 'changed'
  | 'failed'
  | 'skipped'
  | 'unchanged';

export type TriggerType =
  | 'pull_request'
  | 'push'
  | 'tag'
  | 'task';

export type UserJoinedChannel = {
  __typename?: 'UserJoinedChannel';
  channel: ChatChannel;
  id: Scalars['ID']['output'];
  user: ChatId;
};

export type Viewer = {
  __typename?: 'Viewer';
  name: Scalars['String']['output'];
  role: Role;
  workspace: Scalars['String']['output'];
};



export type ResolverTypeWrapper<T> = Promise<T> | T;


export type ResolverWithResolve<TResult, TParent, TContext, TArgs> = {
  resolve: ResolverFn<TResult, TParent, TContext, TArgs>;
};
export type Resolver<TResult, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = ResolverFn<TResult, TParent, TContext, TArgs> | ResolverWithResolve<TResult, TParent, TContext, TArgs>;

export type ResolverFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => Promise<TResult> | TResult;

export type SubscriptionSubscribeFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => AsyncIterable<TResult> | Promise<AsyncIterable<TResult>>;

export type SubscriptionResolveFn<TResult, TParent, TContext, TArgs> = (
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;

export interface SubscriptionSubscriberObject<TResult, TKey extends string, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<{ [key in TKey]: TResult }, TParent, TContext, TArgs>;
  resolve?: SubscriptionResolveFn<TResult, { [key in TKey]: TResult }, TContext, TArgs>;
}

export interface SubscriptionResolverObject<TResult, TParent, TContext, TArgs> {
  subscribe: SubscriptionSubscribeFn<any, TParent, TContext, TArgs>;
  resolve: SubscriptionResolveFn<TResult, any, TContext, TArgs>;
}

export type SubscriptionObject<TResult, TKey extends string, TParent, TContext, TArgs> =
  | SubscriptionSubscriberObject<TResult, TKey, TParent, TContext, TArgs>
  | SubscriptionResolverObject<TResult, TParent, TContext, TArgs>;

export type SubscriptionResolver<TResult, TKey extends string, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> =
  | ((...args: any[]) => SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>)
  | SubscriptionObject<TResult, TKey, TParent, TContext, TArgs>;

export type TypeResolveFn<TTypes, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (
  parent: TParent,
  context: TContext,
  info: GraphQLResolveInfo
) => Maybe<TTypes> | Promise<Maybe<TTypes>>;

export type IsTypeOfResolverFn<T = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>> = (obj: T, context: TContext, info: GraphQLResolveInfo) => boolean | Promise<boolean>;

export type NextResolverFn<T> = () => Promise<T>;

export type DirectiveResolverFn<TResult = Record<PropertyKey, never>, TParent = Record<PropertyKey, never>, TContext = Record<PropertyKey, never>, TArgs = Record<PropertyKey, never>> = (
  next: NextResolverFn<TResult>,
  parent: TParent,
  args: TArgs,
  context: TContext,
  info: GraphQLResolveInfo
) => TResult | Promise<TResult>;





/** Mapping between all available schema types and the resolvers types */
export type ResolversTypes = {
  Activity: ResolverTypeWrapper<ActivityRowModel>;
  ActivityState: ActivityState;
  ApiKey: ResolverTypeWrapper<KeyRowModel>;
  Artifact: ResolverTypeWrapper<ArtifactRowModel>;
  ArtifactKind: ArtifactKind;
  Attempt: ResolverTypeWrapper<AttemptRowModel>;
  AuditEntry: ResolverTypeWrapper<AuditEntry>;
  Boolean: ResolverTypeWrapper<Scalars['Boolean']['output']>;
  Branch: ResolverTypeWrapper<RefRowModel>;
  Build: ResolverTypeWrapper<BuildRowModel>;
  BuildStatus: BuildStatus;
  Campaign: ResolverTypeWrapper<CampaignRowModel>;
  CampaignChange: ResolverTypeWrapper<CampaignChange>;
  CampaignChecks: CampaignChecks;
  CampaignCount: ResolverTypeWrapper<CampaignCount>;
  CampaignInput: CampaignInput;
  CampaignMerge: ResolverTypeWrapper<Omit<CampaignMerge, 'campaign'> & { campaign: ResolversTypes['Campaign'] }>;
  CampaignPart: ResolverTypeWrapper<PartRowModel>;
  CampaignPartState: CampaignPartState;
  CampaignRules: ResolverTypeWrapper<CampaignRules>;
  CampaignRulesInput: CampaignRulesInput;
  CampaignSkippedFile: ResolverTypeWrapper<CampaignSkippedFile>;
  CampaignState: CampaignState;
  ChannelLink: ResolverTypeWrapper<ChannelLinkRowModel>;
  ChatAction: ResolverTypeWrapper<ChatAction>;
  ChatChannel: ResolverTypeWrapper<ChannelRowModel>;
  ChatFile: ResolverTypeWrapper<StoredFileModel>;
  ChatId: ResolverTypeWrapper<ChatUserRowModel>;
  ChatMessage: ResolverTypeWrapper<MessageRowModel>;
  ChatOption: ResolverTypeWrapper<ChatOption>;
  ChatPlace: ResolverTypeWrapper<ChatPlace>;
  ChatTeam: ResolverTypeWrapper<ChatTeamModel>;
  Command: ResolverTypeWrapper<Command>;
  CommandKind: CommandKind;
  CommandRole: CommandRole;
  CommandRun: ResolverTypeWrapper<RunRowModel>;
  CommandRunState: CommandRunState;
  CommandWay: CommandWay;
  Commit: ResolverTypeWrapper<CommitRowModel>;
  ConnectedForge: ResolverTypeWrapper<ConnectedForge>;
  ConnectedOwner: ResolverTypeWrapper<ConnectedOwner>;
  CustomEventType: ResolverTypeWrapper<CustomEventType>;
  DeletedBranch: ResolverTypeWrapper<PushRowModel>;
  Delivery: ResolverTypeWrapper<DeliveryRowModel>;
  Deployment: ResolverTypeWrapper<DeploymentRowModel>;
  DockerImage: ResolverTypeWrapper<DockerImage>;
  Email: ResolverTypeWrapper<Email>;
  ExternalUrl: ResolverTypeWrapper<ExternalUrl>;
  ExternalUrlInput: ExternalUrlInput;
  Float: ResolverTypeWrapper<Scalars['Float']['output']>;
  ForgeCheck: ResolverTypeWrapper<ForgeCheck>;
  ForgeComment: ResolverTypeWrapper<ForgeComment>;
  ForgeConnection: ResolverTypeWrapper<ForgeConnection>;
  ForgeConnectionInput: ForgeConnectionInput;
  ForgeConnectionState: ForgeConnectionState;
  ForgeIssue: ResolverTypeWrapper<ForgeIssue>;
  ForgePullRequest: ResolverTypeWrapper<ForgePullRequest>;
  ForgePullRequestState: ForgePullRequestState;
  ForgeRelease: ResolverTypeWrapper<ForgeRelease>;
  ForgeRepo: ResolverTypeWrapper<Omit<ForgeRepo, 'repo'> & { repo: ResolversTypes['Repo'] }>;
  ForkApproval: ResolverTypeWrapper<ForkApproval>;
  GitCredentials: ResolverTypeWrapper<GitCredentials>;
  GoalInput: GoalInput;
  GoalOutput: ResolverTypeWrapper<GoalOutput>;
  GoalPreCondition: ResolverTypeWrapper<GoalPreCondition>;
  GoalSetInput: GoalSetInput;
  ID: ResolverTypeWrapper<Scalars['ID']['output']>;
  Int: ResolverTypeWrapper<Scalars['Int']['output']>;
  Integration: ResolverTypeWrapper<IntegrationRowModel>;
  IntegrationInput: IntegrationInput;
  IntegrationNeed: ResolverTypeWrapper<IntegrationNeed>;
  IntegrationType: ResolverTypeWrapper<IntegrationType>;
  Issue: ResolverTypeWrapper<IssueRowModel>;
  IssueOrdering: IssueOrdering;
  IssueState: IssueState;
  JSON: ResolverTypeWrapper<Scalars['JSON']['output']>;
  KeyRotation: ResolverTypeWrapper<KeyRotation>;
  ListenerFailure: ResolverTypeWrapper<ListenerFailureRowModel>;
  ListenerFailureInput: ListenerFailureInput;
  Lock: ResolverTypeWrapper<LockRowModel>;
  LockVisit: ResolverTypeWrapper<LockVisit>;
  MergeMethod: MergeMethod;
  MergeRule: MergeRule;
  Millis: ResolverTypeWrapper<Scalars['Millis']['output']>;
  Mutation: ResolverTypeWrapper<Record<PropertyKey, never>>;
  NewApiKey: ResolverTypeWrapper<Omit<NewApiKey, 'key'> & { key: ResolversTypes['ApiKey'] }>;
  Ordering: Ordering;
  Org: ResolverTypeWrapper<OrgRowModel>;
  OwnerType: OwnerType;
  ParameterProblem: ResolverTypeWrapper<ParameterProblem>;
  Person: ResolverTypeWrapper<AccountRowModel>;
  Policy: Policy;
  Provenance: ResolverTypeWrapper<Provenance>;
  PullRequest: ResolverTypeWrapper<PullRequestRowModel>;
  PullRequestAction: PullRequestAction;
  Push: ResolverTypeWrapper<PushRowModel>;
  PushOrdering: PushOrdering;
  Query: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Registration: ResolverTypeWrapper<RegistrationRowModel>;
  Release: ResolverTypeWrapper<ReleaseRowModel>;
  ReleaseAction: ReleaseAction;
  Repo: ResolverTypeWrapper<RepoRowModel>;
  RepoOnboarded: ResolverTypeWrapper<RepoOnboardingModel>;
  RepoOrdering: RepoOrdering;
  Role: Role;
  SCMId: ResolverTypeWrapper<AccountRowModel>;
  SCMProvider: ResolverTypeWrapper<ScmProvider>;
  Schedule: ResolverTypeWrapper<Schedule>;
  SdmGoal: ResolverTypeWrapper<GoalRowModel>;
  SdmGoalSet: ResolverTypeWrapper<GoalSetRowModel>;
  SdmGoalState: SdmGoalState;
  Secret: ResolverTypeWrapper<SecretRowModel>;
  SecretScope: SecretScope;
  Skill: ResolverTypeWrapper<OfferedSkillModel>;
  SkillChange: ResolverTypeWrapper<SkillChange>;
  SkillChangeKind: SkillChangeKind;
  SkillConfiguration: ResolverTypeWrapper<StoredConfigurationModel>;
  SkillConfigurationInput: SkillConfigurationInput;
  SkillEvent: SkillEvent;
  SkillRun: ResolverTypeWrapper<TaskRowModel>;
  SlackCheck: ResolverTypeWrapper<SlackCheck>;
  Status: ResolverTypeWrapper<StatusRowModel>;
  StatusState: StatusState;
  String: ResolverTypeWrapper<Scalars['String']['output']>;
  Subscription: ResolverTypeWrapper<Record<PropertyKey, never>>;
  Tag: ResolverTypeWrapper<PushRowModel>;
  Task: ResolverTypeWrapper<TaskRowModel>;
  TransformOutcome: TransformOutcome;
  TriggerType: TriggerType;
  UserJoinedChannel: ResolverTypeWrapper<JoiningModel>;
  Viewer: ResolverTypeWrapper<Viewer>;
};

/** Mapping between all available schema types and the resolvers parents */
export type ResolversParentTypes = {
  Activity: ActivityRowModel;
  ApiKey: KeyRowModel;
  Artifact: ArtifactRowModel;
  Attempt: AttemptRowModel;
  AuditEntry: AuditEntry;
  Boolean: Scalars['Boolean']['output'];
  Branch: RefRowModel;
  Build: BuildRowModel;
  Campaign: CampaignRowModel;
  CampaignChange: CampaignChange;
  CampaignCount: CampaignCount;
  CampaignInput: CampaignInput;
  CampaignMerge: Omit<CampaignMerge, 'campaign'> & { campaign: ResolversParentTypes['Campaign'] };
  CampaignPart: PartRowModel;
  CampaignRules: CampaignRules;
  CampaignRulesInput: CampaignRulesInput;
  CampaignSkippedFile: CampaignSkippedFile;
  ChannelLink: ChannelLinkRowModel;
  ChatAction: ChatAction;
  ChatChannel: ChannelRowModel;
  ChatFile: StoredFileModel;
  ChatId: ChatUserRowModel;
  ChatMessage: MessageRowModel;
  ChatOption: ChatOption;
  ChatPlace: ChatPlace;
  ChatTeam: ChatTeamModel;
  Command: Command;
  CommandRun: RunRowModel;
  Commit: CommitRowModel;
  ConnectedForge: ConnectedForge;
  ConnectedOwner: ConnectedOwner;
  CustomEventType: CustomEventType;
  DeletedBranch: PushRowModel;
  Delivery: DeliveryRowModel;
  Deployment: DeploymentRowModel;
  DockerImage: DockerImage;
  Email: Email;
  ExternalUrl: ExternalUrl;
  ExternalUrlInput: ExternalUrlInput;
  Float: Scalars['Float']['output'];
  ForgeCheck: ForgeCheck;
  ForgeComment: ForgeComment;
  ForgeConnection: ForgeConnection;
  ForgeConnectionInput: ForgeConnectionInput;
  ForgeIssue: ForgeIssue;
  ForgePullRequest: ForgePullRequest;
  ForgeRelease: ForgeRelease;
  ForgeRepo: Omit<ForgeRepo, 'repo'> & { repo: ResolversParentTypes['Repo'] };
  ForkApproval: ForkApproval;
  GitCredentials: GitCredentials;
  GoalInput: GoalInput;
  GoalOutput: GoalOutput;
  GoalPreCondition: GoalPreCondition;
  GoalSetInput: GoalSetInput;
  ID: Scalars['ID']['output'];
  Int: Scalars['Int']['output'];
  Integration: IntegrationRowModel;
  IntegrationInput: IntegrationInput;
  IntegrationNeed: IntegrationNeed;
  IntegrationType: IntegrationType;
  Issue: IssueRowModel;
  JSON: Scalars['JSON']['output'];
  KeyRotation: KeyRotation;
  ListenerFailure: ListenerFailureRowModel;
  ListenerFailureInput: ListenerFailureInput;
  Lock: LockRowModel;
  LockVisit: LockVisit;
  Millis: Scalars['Millis']['output'];
  Mutation: Record<PropertyKey, never>;
  NewApiKey: Omit<NewApiKey, 'key'> & { key: ResolversParentTypes['ApiKey'] };
  Org: OrgRowModel;
  ParameterProblem: ParameterProblem;
  Person: AccountRowModel;
  Provenance: Provenance;
  PullRequest: PullRequestRowModel;
  Push: PushRowModel;
  Query: Record<PropertyKey, never>;
  Registration: RegistrationRowModel;
  Release: ReleaseRowModel;
  Repo: RepoRowModel;
  RepoOnboarded: RepoOnboardingModel;
  SCMId: AccountRowModel;
  SCMProvider: ScmProvider;
  Schedule: Schedule;
  SdmGoal: GoalRowModel;
  SdmGoalSet: GoalSetRowModel;
  Secret: SecretRowModel;
  SecretScope: SecretScope;
  Skill: OfferedSkillModel;
  SkillChange: SkillChange;
  SkillConfiguration: StoredConfigurationModel;
  SkillConfigurationInput: SkillConfigurationInput;
  SkillRun: TaskRowModel;
  SlackCheck: SlackCheck;
  Status: StatusRowModel;
  String: Scalars['String']['output'];
  Subscription: Record<PropertyKey, never>;
  Tag: PushRowModel;
  Task: TaskRowModel;
  UserJoinedChannel: JoiningModel;
  Viewer: Viewer;
};

export type RequiredDirectiveArgs = { };

export type RequiredDirectiveResolver<Result, Parent, ContextType = Context, Args = RequiredDirectiveArgs> = DirectiveResolverFn<Result, Parent, ContextType, Args>;

export type ActivityResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Activity'] = ResolversParentTypes['Activity']> = {
  author?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType>;
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  goalSets?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  latestGoalSets?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType>;
  pullRequest?: Resolver<Maybe<ResolversTypes['PullRequest']>, ParentType, ContextType>;
  refName?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  repo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType>;
  sha?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['ActivityState'], ParentType, ContextType>;
  triggerId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  triggerType?: Resolver<ResolversTypes['TriggerType'], ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ApiKeyResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ApiKey'] = ResolversParentTypes['ApiKey']> = {
  createdAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  createdBy?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  machines?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  revokedAt?: Resolver<Maybe<ResolversTypes['Millis']>, ParentType, ContextType>;
  role?: Resolver<ResolversTypes['Role'], ParentType, ContextType>;
};

export type ArtifactResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Artifact'] = ResolversParentTypes['Artifact']> = {
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  digest?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['ArtifactKind'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<ArtifactRepoArgs>>;
  timestamp?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  version?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type AttemptResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Attempt'] = ResolversParentTypes['Attempt']> = {
  endedAt?: Resolver<Maybe<ResolversTypes['Millis']>, ParentType, ContextType>;
  logBytes?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  number?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  startedAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type AuditEntryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['AuditEntry'] = ResolversParentTypes['AuditEntry']> = {
  action?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  actor?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  subject?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type BranchResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Branch'] = ResolversParentTypes['Branch']> = {
  activity?: Resolver<Maybe<ResolversTypes['Activity']>, ParentType, ContextType>;
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType>;
};

export type BuildResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Build'] = ResolversParentTypes['Build']> = {
  attempt?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  buildId?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  buildUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  finishedAt?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  number?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  provider?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  push?: Resolver<Maybe<ResolversTypes['Push']>, ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<BuildRepoArgs>>;
  startedAt?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  status?: Resolver<ResolversTypes['BuildStatus'], ParentType, ContextType>;
  timestamp?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type CampaignResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Campaign'] = ResolversParentTypes['Campaign']> = {
  counts?: Resolver<Array<ResolversTypes['CampaignCount']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  isBusy?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  parameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  parts?: Resolver<Array<ResolversTypes['CampaignPart']>, ParentType, ContextType, Partial<CampaignPartsArgs>>;
  registration?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  rules?: Resolver<ResolversTypes['CampaignRules'], ParentType, ContextType>;
  startedBy?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['CampaignState'], ParentType, ContextType>;
  title?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  transform?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  updatedAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type CampaignChangeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CampaignChange'] = ResolversParentTypes['CampaignChange']> = {
  diff?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  files?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  isCut?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  skippedFiles?: Resolver<Array<ResolversTypes['CampaignSkippedFile']>, ParentType, ContextType>;
};

export type CampaignCountResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CampaignCount'] = ResolversParentTypes['CampaignCount']> = {
  checks?: Resolver<Maybe<ResolversTypes['CampaignChecks']>, ParentType, ContextType>;
  count?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['CampaignPartState'], ParentType, ContextType>;
};

export type CampaignMergeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CampaignMerge'] = ResolversParentTypes['CampaignMerge']> = {
  campaign?: Resolver<ResolversTypes['Campaign'], ParentType, ContextType>;
  count?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type CampaignPartResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CampaignPart'] = ResolversParentTypes['CampaignPart']> = {
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  change?: Resolver<Maybe<ResolversTypes['CampaignChange']>, ParentType, ContextType>;
  changedAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  checks?: Resolver<Maybe<ResolversTypes['CampaignChecks']>, ParentType, ContextType>;
  checksUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  detail?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  environments?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  issueUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  mergeSha?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  outcome?: Resolver<Maybe<ResolversTypes['TransformOutcome']>, ParentType, ContextType>;
  problem?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  pullNumber?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  pullUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  repo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType>;
  sha?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  state?: Resolver<ResolversTypes['CampaignPartState'], ParentType, ContextType>;
  taskId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
};

export type CampaignRulesResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CampaignRules'] = ResolversParentTypes['CampaignRules']> = {
  buildAware?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  checksTimeoutSeconds?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  haltOnRed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  merge?: Resolver<ResolversTypes['MergeRule'], ParentType, ContextType>;
  mergeMethod?: Resolver<ResolversTypes['MergeMethod'], ParentType, ContextType>;
  waveSize?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type CampaignSkippedFileResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CampaignSkippedFile'] = ResolversParentTypes['CampaignSkippedFile']> = {
  path?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  reason?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ChannelLinkResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChannelLink'] = ResolversParentTypes['ChannelLink']> = {
  channel?: Resolver<ResolversTypes['ChatChannel'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  repo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType>;
};

export type ChatActionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatAction'] = ResolversParentTypes['ChatAction']> = {
  command?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  options?: Resolver<Maybe<Array<ResolversTypes['ChatOption']>>, ParentType, ContextType>;
  text?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ChatChannelResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatChannel'] = ResolversParentTypes['ChatChannel']> = {
  channelId?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  isPrivate?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repos?: Resolver<Array<ResolversTypes['Repo']>, ParentType, ContextType>;
  team?: Resolver<ResolversTypes['ChatTeam'], ParentType, ContextType>;
};

export type ChatFileResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatFile'] = ResolversParentTypes['ChatFile']> = {
  bytes?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  content?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  title?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  type?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ChatIdResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatId'] = ResolversParentTypes['ChatId']> = {
  chatTeam?: Resolver<ResolversTypes['ChatTeam'], ParentType, ContextType>;
  email?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  login?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  person?: Resolver<Maybe<ResolversTypes['Person']>, ParentType, ContextType>;
  role?: Resolver<ResolversTypes['CommandRole'], ParentType, ContextType>;
  screenName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  userId?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ChatMessageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatMessage'] = ResolversParentTypes['ChatMessage']> = {
  actions?: Resolver<Array<ResolversTypes['ChatAction']>, ParentType, ContextType>;
  body?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  file?: Resolver<Maybe<ResolversTypes['ChatFile']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  key?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  machine?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  place?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  removed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  replyCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  runId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  text?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  threadId?: Resolver<Maybe<ResolversTypes['ID']>, ParentType, ContextType>;
  updatedAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  version?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type ChatOptionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatOption'] = ResolversParentTypes['ChatOption']> = {
  text?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  value?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ChatPlaceResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatPlace'] = ResolversParentTypes['ChatPlace']> = {
  isOwn?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  lastMessageAt?: Resolver<Maybe<ResolversTypes['Millis']>, ParentType, ContextType>;
  place?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ChatTeamResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ChatTeam'] = ResolversParentTypes['ChatTeam']> = {
  channels?: Resolver<Array<ResolversTypes['ChatChannel']>, ParentType, ContextType, Partial<ChatTeamChannelsArgs>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  members?: Resolver<Array<ResolversTypes['ChatId']>, ParentType, ContextType, Partial<ChatTeamMembersArgs>>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type CommandResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Command'] = ResolversParentTypes['Command']> = {
  allowed?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  autoSubmit?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  available?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  description?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  fullName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  intentPatterns?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  intents?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['CommandKind'], ParentType, ContextType>;
  machine?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  mappedParameters?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  parameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  role?: Resolver<ResolversTypes['CommandRole'], ParentType, ContextType>;
};

export type CommandRunResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CommandRun'] = ResolversParentTypes['CommandRun']> = {
  caller?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  code?: Resolver<Maybe<ResolversTypes['Int']>, ParentType, ContextType>;
  command?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  data?: Resolver<Maybe<ResolversTypes['JSON']>, ParentType, ContextType>;
  endedAt?: Resolver<Maybe<ResolversTypes['Millis']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  isOwn?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  machine?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  message?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  messages?: Resolver<Array<ResolversTypes['ChatMessage']>, ParentType, ContextType>;
  place?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  problems?: Resolver<Array<ResolversTypes['ParameterProblem']>, ParentType, ContextType>;
  questions?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['CommandRunState'], ParentType, ContextType>;
  version?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
};

export type CommitResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Commit'] = ResolversParentTypes['Commit']> = {
  artifacts?: Resolver<Array<ResolversTypes['Artifact']>, ParentType, ContextType, Partial<CommitArtifactsArgs>>;
  author?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType, Partial<CommitAuthorArgs>>;
  builds?: Resolver<Array<ResolversTypes['Build']>, ParentType, ContextType, Partial<CommitBuildsArgs>>;
  committer?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType, Partial<CommitCommitterArgs>>;
  goalSets?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType, Partial<CommitGoalSetsArgs>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  image?: Resolver<Maybe<ResolversTypes['DockerImage']>, ParentType, ContextType>;
  images?: Resolver<Array<ResolversTypes['DockerImage']>, ParentType, ContextType>;
  message?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  pushes?: Resolver<Array<ResolversTypes['Push']>, ParentType, ContextType, Partial<CommitPushesArgs>>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<CommitRepoArgs>>;
  sha?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  statuses?: Resolver<Array<ResolversTypes['Status']>, ParentType, ContextType, Partial<CommitStatusesArgs>>;
  tags?: Resolver<Array<ResolversTypes['Tag']>, ParentType, ContextType, Partial<CommitTagsArgs>>;
  timestamp?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ConnectedForgeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ConnectedForge'] = ResolversParentTypes['ConnectedForge']> = {
  connection?: Resolver<ResolversTypes['ForgeConnection'], ParentType, ContextType>;
  owners?: Resolver<Array<ResolversTypes['ConnectedOwner']>, ParentType, ContextType>;
  webhookSecret?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ConnectedOwnerResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ConnectedOwner'] = ResolversParentTypes['ConnectedOwner']> = {
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repos?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  webhookProblem?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type CustomEventTypeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['CustomEventType'] = ResolversParentTypes['CustomEventType']> = {
  definition?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  registeredAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  registeredBy?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type DeletedBranchResolvers<ContextType = Context, ParentType extends ResolversParentTypes['DeletedBranch'] = ResolversParentTypes['DeletedBranch']> = {
  commit?: Resolver<Maybe<ResolversTypes['Commit']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<DeletedBranchRepoArgs>>;
  timestamp?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type DeliveryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Delivery'] = ResolversParentTypes['Delivery']> = {
  createdAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  failures?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  operation?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  reason?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  registration?: Resolver<ResolversTypes['Registration'], ParentType, ContextType>;
  setAside?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
};

export type DeploymentResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Deployment'] = ResolversParentTypes['Deployment']> = {
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  commit?: Resolver<Maybe<ResolversTypes['Commit']>, ParentType, ContextType>;
  environment?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  goal?: Resolver<Maybe<ResolversTypes['SdmGoal']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  live?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  previousSha?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  registration?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<DeploymentRepoArgs>>;
  sha?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type DockerImageResolvers<ContextType = Context, ParentType extends ResolversParentTypes['DockerImage'] = ResolversParentTypes['DockerImage']> = {
  image?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  imageName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type EmailResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Email'] = ResolversParentTypes['Email']> = {
  address?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ExternalUrlResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ExternalUrl'] = ResolversParentTypes['ExternalUrl']> = {
  label?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ForgeCheckResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForgeCheck'] = ResolversParentTypes['ForgeCheck']> = {
  lacks?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  problem?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ForgeCommentResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForgeComment'] = ResolversParentTypes['ForgeComment']> = {
  created?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ForgeConnectionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForgeConnection'] = ResolversParentTypes['ForgeConnection']> = {
  apiUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  appId?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  changedAt?: Resolver<Maybe<ResolversTypes['Millis']>, ParentType, ContextType>;
  changedBy?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  check?: Resolver<Maybe<ResolversTypes['ForgeCheck']>, ParentType, ContextType>;
  hasWebhookSecret?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  owners?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  repoCount?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  settings?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['ForgeConnectionState'], ParentType, ContextType>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  webhookUrl?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ForgeIssueResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForgeIssue'] = ResolversParentTypes['ForgeIssue']> = {
  created?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  number?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ForgePullRequestResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForgePullRequest'] = ResolversParentTypes['ForgePullRequest']> = {
  base?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  created?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  head?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  headSha?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  mergeSha?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  number?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['ForgePullRequestState'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ForgeReleaseResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForgeRelease'] = ResolversParentTypes['ForgeRelease']> = {
  created?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  draft?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  prerelease?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  tag?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ForgeRepoResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForgeRepo'] = ResolversParentTypes['ForgeRepo']> = {
  created?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  isArchived?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  isEmpty?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  repo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType>;
};

export type ForkApprovalResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ForkApproval'] = ResolversParentTypes['ForkApproval']> = {
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  userId?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type GitCredentialsResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GitCredentials'] = ResolversParentTypes['GitCredentials']> = {
  password?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  username?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type GoalOutputResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GoalOutput'] = ResolversParentTypes['GoalOutput']> = {
  classifier?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  goalName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  path?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  size?: Resolver<ResolversTypes['Float'], ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type GoalPreConditionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['GoalPreCondition'] = ResolversParentTypes['GoalPreCondition']> = {
  uniqueName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type IntegrationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Integration'] = ResolversParentTypes['Integration']> = {
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  parameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  secrets?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  type?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  updatedAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  updatedBy?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  usedBy?: Resolver<Array<ResolversTypes['SkillConfiguration']>, ParentType, ContextType>;
};

export type IntegrationNeedResolvers<ContextType = Context, ParentType extends ResolversParentTypes['IntegrationNeed'] = ResolversParentTypes['IntegrationNeed']> = {
  description?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  required?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  type?: Resolver<ResolversTypes['IntegrationType'], ParentType, ContextType>;
};

export type IntegrationTypeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['IntegrationType'] = ResolversParentTypes['IntegrationType']> = {
  description?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  displayName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  parameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  secretParameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
};

export type IssueResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Issue'] = ResolversParentTypes['Issue']> = {
  action?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  assignees?: Resolver<Array<ResolversTypes['SCMId']>, ParentType, ContextType>;
  body?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  closedAt?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  closedBy?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType, Partial<IssueClosedByArgs>>;
  createdAt?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  number?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  openedBy?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType, Partial<IssueOpenedByArgs>>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<IssueRepoArgs>>;
  state?: Resolver<ResolversTypes['IssueState'], ParentType, ContextType>;
  title?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  updatedAt?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export interface JsonScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['JSON'], any> {
  name: 'JSON';
}

export type KeyRotationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['KeyRotation'] = ResolversParentTypes['KeyRotation']> = {
  madeKey?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  sealedAgain?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  unreadable?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ListenerFailureResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ListenerFailure'] = ResolversParentTypes['ListenerFailure']> = {
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  listener?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  registration?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType>;
  subject?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type LockResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Lock'] = ResolversParentTypes['Lock']> = {
  goal?: Resolver<ResolversTypes['SdmGoal'], ParentType, ContextType>;
  lost?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  since?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type LockVisitResolvers<ContextType = Context, ParentType extends ResolversParentTypes['LockVisit'] = ResolversParentTypes['LockVisit']> = {
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  sha?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export interface MillisScalarConfig extends GraphQLScalarTypeConfig<ResolversTypes['Millis'], any> {
  name: 'Millis';
}

export type MutationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Mutation'] = ResolversParentTypes['Mutation']> = {
  addTopics?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType, RequireFields<MutationAddTopicsArgs, 'repoId' | 'topics'>>;
  answerCommand?: Resolver<ResolversTypes['CommandRun'], ParentType, ContextType, RequireFields<MutationAnswerCommandArgs, 'id' | 'parameters'>>;
  applySkillConfigurations?: Resolver<Array<ResolversTypes['SkillChange']>, ParentType, ContextType, RequireFields<MutationApplySkillConfigurationsArgs, 'configurations' | 'dryRun' | 'prune'>>;
  approveFork?: Resolver<ResolversTypes['PullRequest'], ParentType, ContextType, RequireFields<MutationApproveForkArgs, 'id' | 'sha'>>;
  approveGoal?: Resolver<ResolversTypes['SdmGoal'], ParentType, ContextType, RequireFields<MutationApproveGoalArgs, 'id'>>;
  cancelCommand?: Resolver<ResolversTypes['CommandRun'], ParentType, ContextType, RequireFields<MutationCancelCommandArgs, 'id'>>;
  cancelGoal?: Resolver<ResolversTypes['SdmGoal'], ParentType, ContextType, RequireFields<MutationCancelGoalArgs, 'id'>>;
  closeCampaign?: Resolver<ResolversTypes['Campaign'], ParentType, ContextType, RequireFields<MutationCloseCampaignArgs, 'deleteBranches' | 'id'>>;
  connectForge?: Resolver<ResolversTypes['ConnectedForge'], ParentType, ContextType, RequireFields<MutationConnectForgeArgs, 'input'>>;
  createApiKey?: Resolver<ResolversTypes['NewApiKey'], ParentType, ContextType, RequireFields<MutationCreateApiKeyArgs, 'name' | 'role'>>;
  createChannel?: Resolver<ResolversTypes['ChatChannel'], ParentType, ContextType, RequireFields<MutationCreateChannelArgs, 'name'>>;
  createGoalSet?: Resolver<ResolversTypes['SdmGoalSet'], ParentType, ContextType, RequireFields<MutationCreateGoalSetArgs, 'input'>>;
  createRelease?: Resolver<ResolversTypes['ForgeRelease'], ParentType, ContextType, RequireFields<MutationCreateReleaseArgs, 'body' | 'prerelease' | 'repoId' | 'tag'>>;
  createRepo?: Resolver<ResolversTypes['ForgeRepo'], ParentType, ContextType, RequireFields<MutationCreateRepoArgs, 'isPrivate' | 'name' | 'owner'>>;
  deleteCreatedRepo?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationDeleteCreatedRepoArgs, 'repoId'>>;
  deletePreference?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationDeletePreferenceArgs, 'key'>>;
  disconnectForge?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType, RequireFields<MutationDisconnectForgeArgs, 'id'>>;
  dropCustomEventType?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationDropCustomEventTypeArgs, 'name'>>;
  finishGoal?: Resolver<ResolversTypes['SdmGoal'], ParentType, ContextType, RequireFields<MutationFinishGoalArgs, 'id' | 'state'>>;
  forgetMachine?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationForgetMachineArgs, 'name'>>;
  importRepos?: Resolver<Array<ResolversTypes['ForgeRepo']>, ParentType, ContextType, RequireFields<MutationImportReposArgs, 'owner'>>;
  linkChannel?: Resolver<ResolversTypes['ChannelLink'], ParentType, ContextType, RequireFields<MutationLinkChannelArgs, 'channel' | 'repo'>>;
  mergeCampaign?: Resolver<ResolversTypes['CampaignMerge'], ParentType, ContextType, RequireFields<MutationMergeCampaignArgs, 'id' | 'onGreen' | 'unchecked'>>;
  planTrigger?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationPlanTriggerArgs, 'id'>>;
  postComment?: Resolver<ResolversTypes['ForgeComment'], ParentType, ContextType, RequireFields<MutationPostCommentArgs, 'body' | 'number' | 'repoId'>>;
  pressAction?: Resolver<ResolversTypes['CommandRun'], ParentType, ContextType, RequireFields<MutationPressActionArgs, 'actionId' | 'messageId'>>;
  pushRef?: Resolver<ResolversTypes['String'], ParentType, ContextType, RequireFields<MutationPushRefArgs, 'name' | 'repoId'>>;
  raiseIssue?: Resolver<ResolversTypes['ForgeIssue'], ParentType, ContextType, RequireFields<MutationRaiseIssueArgs, 'body' | 'repoId' | 'title'>>;
  raisePullRequest?: Resolver<ResolversTypes['ForgePullRequest'], ParentType, ContextType, RequireFields<MutationRaisePullRequestArgs, 'body' | 'head' | 'repoId' | 'title'>>;
  recordUndeployment?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationRecordUndeploymentArgs, 'environment' | 'repoId'>>;
  redeliver?: Resolver<ResolversTypes['Int'], ParentType, ContextType, Partial<MutationRedeliverArgs>>;
  releaseLock?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationReleaseLockArgs, 'name'>>;
  removeChatUser?: Resolver<ResolversTypes['ChatId'], ParentType, ContextType, RequireFields<MutationRemoveChatUserArgs, 'screenName'>>;
  removeIntegration?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationRemoveIntegrationArgs, 'name'>>;
  removeSecret?: Resolver<Array<ResolversTypes['Secret']>, ParentType, ContextType, RequireFields<MutationRemoveSecretArgs, 'name'>>;
  removeSkillConfiguration?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationRemoveSkillConfigurationArgs, 'name' | 'skill'>>;
  replan?: Resolver<ResolversTypes['SdmGoalSet'], ParentType, ContextType, RequireFields<MutationReplanArgs, 'goalSetId'>>;
  reportListenerFailure?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationReportListenerFailureArgs, 'input'>>;
  resumeCampaign?: Resolver<ResolversTypes['Campaign'], ParentType, ContextType, RequireFields<MutationResumeCampaignArgs, 'id'>>;
  retryGoal?: Resolver<ResolversTypes['SdmGoal'], ParentType, ContextType, RequireFields<MutationRetryGoalArgs, 'id'>>;
  revokeApiKey?: Resolver<ResolversTypes['ApiKey'], ParentType, ContextType, RequireFields<MutationRevokeApiKeyArgs, 'name'>>;
  rollBackGoal?: Resolver<ResolversTypes['SdmGoal'], ParentType, ContextType, RequireFields<MutationRollBackGoalArgs, 'id'>>;
  rotateEncryptionKey?: Resolver<ResolversTypes['KeyRotation'], ParentType, ContextType>;
  runCommand?: Resolver<ResolversTypes['CommandRun'], ParentType, ContextType, Partial<MutationRunCommandArgs>>;
  saveIntegration?: Resolver<ResolversTypes['Integration'], ParentType, ContextType, RequireFields<MutationSaveIntegrationArgs, 'input'>>;
  saveSkillConfiguration?: Resolver<ResolversTypes['SkillConfiguration'], ParentType, ContextType, RequireFields<MutationSaveSkillConfigurationArgs, 'input'>>;
  setChatUser?: Resolver<ResolversTypes['ChatId'], ParentType, ContextType, RequireFields<MutationSetChatUserArgs, 'screenName'>>;
  setPreference?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType, RequireFields<MutationSetPreferenceArgs, 'json' | 'key'>>;
  setSecret?: Resolver<ResolversTypes['Secret'], ParentType, ContextType, RequireFields<MutationSetSecretArgs, 'name' | 'value'>>;
  setSkillEnabled?: Resolver<ResolversTypes['SkillConfiguration'], ParentType, ContextType, RequireFields<MutationSetSkillEnabledArgs, 'enabled' | 'name' | 'skill'>>;
  startCampaign?: Resolver<ResolversTypes['Campaign'], ParentType, ContextType, RequireFields<MutationStartCampaignArgs, 'input'>>;
  unlinkChannel?: Resolver<ResolversTypes['ChannelLink'], ParentType, ContextType, RequireFields<MutationUnlinkChannelArgs, 'channel' | 'repo'>>;
  unwatchRepo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType, RequireFields<MutationUnwatchRepoArgs, 'id'>>;
  voteOnGoal?: Resolver<ResolversTypes['SdmGoal'], ParentType, ContextType, RequireFields<MutationVoteOnGoalArgs, 'approvalTs' | 'granted' | 'id'>>;
  watchRepo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType, RequireFields<MutationWatchRepoArgs, 'url'>>;
};

export type NewApiKeyResolvers<ContextType = Context, ParentType extends ResolversParentTypes['NewApiKey'] = ResolversParentTypes['NewApiKey']> = {
  key?: Resolver<ResolversTypes['ApiKey'], ParentType, ContextType>;
  secret?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type OrgResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Org'] = ResolversParentTypes['Org']> = {
  chatTeam?: Resolver<ResolversTypes['ChatTeam'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  owner?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  ownerType?: Resolver<ResolversTypes['OwnerType'], ParentType, ContextType>;
  provider?: Resolver<ResolversTypes['SCMProvider'], ParentType, ContextType>;
  repos?: Resolver<Array<ResolversTypes['Repo']>, ParentType, ContextType, Partial<OrgReposArgs>>;
  scmProvider?: Resolver<ResolversTypes['SCMProvider'], ParentType, ContextType>;
};

export type ParameterProblemResolvers<ContextType = Context, ParentType extends ResolversParentTypes['ParameterProblem'] = ResolversParentTypes['ParameterProblem']> = {
  kind?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  message?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type PersonResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Person'] = ResolversParentTypes['Person']> = {
  chatId?: Resolver<Maybe<ResolversTypes['ChatId']>, ParentType, ContextType>;
  emails?: Resolver<Array<ResolversTypes['Email']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  scmId?: Resolver<ResolversTypes['SCMId'], ParentType, ContextType>;
};

export type ProvenanceResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Provenance'] = ResolversParentTypes['Provenance']> = {
  action?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  userId?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type PullRequestResolvers<ContextType = Context, ParentType extends ResolversParentTypes['PullRequest'] = ResolversParentTypes['PullRequest']> = {
  action?: Resolver<ResolversTypes['PullRequestAction'], ParentType, ContextType>;
  author?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType, Partial<PullRequestAuthorArgs>>;
  awaitsApproval?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  base?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  baseBranchName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  body?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  branch?: Resolver<Maybe<ResolversTypes['Branch']>, ParentType, ContextType>;
  branchName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  closedAt?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  createdAt?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  draft?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  forkApproval?: Resolver<Maybe<ResolversTypes['ForkApproval']>, ParentType, ContextType>;
  fromFork?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  goalSets?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType, Partial<PullRequestGoalSetsArgs>>;
  head?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  merged?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  number?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<PullRequestRepoArgs>>;
  state?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  title?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  updatedAt?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type PushResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Push'] = ResolversParentTypes['Push']> = {
  after?: Resolver<Maybe<ResolversTypes['Commit']>, ParentType, ContextType, Partial<PushAfterArgs>>;
  before?: Resolver<Maybe<ResolversTypes['Commit']>, ParentType, ContextType>;
  branch?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  builds?: Resolver<Array<ResolversTypes['Build']>, ParentType, ContextType>;
  commits?: Resolver<Array<ResolversTypes['Commit']>, ParentType, ContextType>;
  goalSets?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType, Partial<PushGoalSetsArgs>>;
  goals?: Resolver<Array<ResolversTypes['SdmGoal']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  isHead?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  pusher?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<PushRepoArgs>>;
  timestamp?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type QueryResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Query'] = ResolversParentTypes['Query']> = {
  Activity?: Resolver<Array<ResolversTypes['Activity']>, ParentType, ContextType, Partial<QueryActivityArgs>>;
  ApiKey?: Resolver<Array<ResolversTypes['ApiKey']>, ParentType, ContextType>;
  Artifact?: Resolver<Array<ResolversTypes['Artifact']>, ParentType, ContextType, Partial<QueryArtifactArgs>>;
  AuditEntry?: Resolver<Array<ResolversTypes['AuditEntry']>, ParentType, ContextType, Partial<QueryAuditEntryArgs>>;
  Build?: Resolver<Array<ResolversTypes['Build']>, ParentType, ContextType, Partial<QueryBuildArgs>>;
  Campaign?: Resolver<Array<ResolversTypes['Campaign']>, ParentType, ContextType, Partial<QueryCampaignArgs>>;
  CampaignPart?: Resolver<Array<ResolversTypes['CampaignPart']>, ParentType, ContextType, Partial<QueryCampaignPartArgs>>;
  ChatChannel?: Resolver<Array<ResolversTypes['ChatChannel']>, ParentType, ContextType, Partial<QueryChatChannelArgs>>;
  ChatId?: Resolver<Array<ResolversTypes['ChatId']>, ParentType, ContextType, Partial<QueryChatIdArgs>>;
  ChatMessage?: Resolver<Array<ResolversTypes['ChatMessage']>, ParentType, ContextType, Partial<QueryChatMessageArgs>>;
  ChatPlace?: Resolver<Array<ResolversTypes['ChatPlace']>, ParentType, ContextType>;
  ChatTeam?: Resolver<Array<ResolversTypes['ChatTeam']>, ParentType, ContextType, Partial<QueryChatTeamArgs>>;
  Command?: Resolver<Array<ResolversTypes['Command']>, ParentType, ContextType>;
  CommandRun?: Resolver<Array<ResolversTypes['CommandRun']>, ParentType, ContextType, Partial<QueryCommandRunArgs>>;
  Commit?: Resolver<Array<ResolversTypes['Commit']>, ParentType, ContextType, Partial<QueryCommitArgs>>;
  CustomEventType?: Resolver<Array<ResolversTypes['CustomEventType']>, ParentType, ContextType>;
  DeletedBranch?: Resolver<Array<ResolversTypes['DeletedBranch']>, ParentType, ContextType, Partial<QueryDeletedBranchArgs>>;
  Delivery?: Resolver<Array<ResolversTypes['Delivery']>, ParentType, ContextType, Partial<QueryDeliveryArgs>>;
  Deployment?: Resolver<Array<ResolversTypes['Deployment']>, ParentType, ContextType, Partial<QueryDeploymentArgs>>;
  ForgeConnection?: Resolver<Array<ResolversTypes['ForgeConnection']>, ParentType, ContextType>;
  Integration?: Resolver<Array<ResolversTypes['Integration']>, ParentType, ContextType, Partial<QueryIntegrationArgs>>;
  IntegrationType?: Resolver<Array<ResolversTypes['IntegrationType']>, ParentType, ContextType>;
  Issue?: Resolver<Array<ResolversTypes['Issue']>, ParentType, ContextType, Partial<QueryIssueArgs>>;
  ListenerFailure?: Resolver<Array<ResolversTypes['ListenerFailure']>, ParentType, ContextType, Partial<QueryListenerFailureArgs>>;
  Lock?: Resolver<Array<ResolversTypes['Lock']>, ParentType, ContextType, Partial<QueryLockArgs>>;
  Org?: Resolver<Array<ResolversTypes['Org']>, ParentType, ContextType, Partial<QueryOrgArgs>>;
  PullRequest?: Resolver<Array<ResolversTypes['PullRequest']>, ParentType, ContextType, Partial<QueryPullRequestArgs>>;
  Push?: Resolver<Array<ResolversTypes['Push']>, ParentType, ContextType, Partial<QueryPushArgs>>;
  Registration?: Resolver<Array<ResolversTypes['Registration']>, ParentType, ContextType, Partial<QueryRegistrationArgs>>;
  Release?: Resolver<Array<ResolversTypes['Release']>, ParentType, ContextType, Partial<QueryReleaseArgs>>;
  Repo?: Resolver<Array<ResolversTypes['Repo']>, ParentType, ContextType, Partial<QueryRepoArgs>>;
  SCMId?: Resolver<Array<ResolversTypes['SCMId']>, ParentType, ContextType, Partial<QueryScmIdArgs>>;
  SdmGoal?: Resolver<Array<ResolversTypes['SdmGoal']>, ParentType, ContextType, Partial<QuerySdmGoalArgs>>;
  SdmGoalSet?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType, Partial<QuerySdmGoalSetArgs>>;
  Secret?: Resolver<Array<ResolversTypes['Secret']>, ParentType, ContextType>;
  Skill?: Resolver<Array<ResolversTypes['Skill']>, ParentType, ContextType, Partial<QuerySkillArgs>>;
  SkillConfiguration?: Resolver<Array<ResolversTypes['SkillConfiguration']>, ParentType, ContextType, Partial<QuerySkillConfigurationArgs>>;
  Tag?: Resolver<Array<ResolversTypes['Tag']>, ParentType, ContextType, Partial<QueryTagArgs>>;
  Task?: Resolver<Array<ResolversTypes['Task']>, ParentType, ContextType, Partial<QueryTaskArgs>>;
  brokenDefaultBranches?: Resolver<Array<ResolversTypes['Activity']>, ParentType, ContextType, Partial<QueryBrokenDefaultBranchesArgs>>;
  findRepos?: Resolver<Array<ResolversTypes['Repo']>, ParentType, ContextType, Partial<QueryFindReposArgs>>;
  followCommandRun?: Resolver<ResolversTypes['CommandRun'], ParentType, ContextType, RequireFields<QueryFollowCommandRunArgs, 'after' | 'id'>>;
  forgePullRequest?: Resolver<Maybe<ResolversTypes['ForgePullRequest']>, ParentType, ContextType, RequireFields<QueryForgePullRequestArgs, 'repoId'>>;
  forksAwaitingApproval?: Resolver<Array<ResolversTypes['PullRequest']>, ParentType, ContextType, Partial<QueryForksAwaitingApprovalArgs>>;
  gitCredentials?: Resolver<Maybe<ResolversTypes['GitCredentials']>, ParentType, ContextType, RequireFields<QueryGitCredentialsArgs, 'repoId'>>;
  preference?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType, RequireFields<QueryPreferenceArgs, 'key'>>;
  slackCheck?: Resolver<Maybe<ResolversTypes['SlackCheck']>, ParentType, ContextType>;
  unconfinedMachines?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  uncorrelatedWebhooks?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  viewer?: Resolver<ResolversTypes['Viewer'], ParentType, ContextType>;
};

export type RegistrationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Registration'] = ResolversParentTypes['Registration']> = {
  active?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  labels?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  policy?: Resolver<ResolversTypes['Policy'], ParentType, ContextType>;
  queued?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  registeredAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  replicas?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  slots?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  version?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type ReleaseResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Release'] = ResolversParentTypes['Release']> = {
  action?: Resolver<ResolversTypes['ReleaseAction'], ParentType, ContextType>;
  author?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType>;
  body?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  draft?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  prerelease?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<ReleaseRepoArgs>>;
  tag?: Resolver<Maybe<ResolversTypes['Tag']>, ParentType, ContextType>;
  tagName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  timestamp?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type RepoResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Repo'] = ResolversParentTypes['Repo']> = {
  branches?: Resolver<Array<ResolversTypes['Branch']>, ParentType, ContextType, Partial<RepoBranchesArgs>>;
  channels?: Resolver<Array<ResolversTypes['ChatChannel']>, ParentType, ContextType, Partial<RepoChannelsArgs>>;
  cloneUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  defaultBranch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  defaultHead?: Resolver<Maybe<ResolversTypes['Branch']>, ParentType, ContextType>;
  deployments?: Resolver<Array<ResolversTypes['Deployment']>, ParentType, ContextType, Partial<RepoDeploymentsArgs>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  isPrivate?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  org?: Resolver<Maybe<ResolversTypes['Org']>, ParentType, ContextType, Partial<RepoOrgArgs>>;
  owner?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  problem?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  providerId?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  recentBranches?: Resolver<Array<ResolversTypes['Branch']>, ParentType, ContextType, Partial<RepoRecentBranchesArgs>>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type RepoOnboardedResolvers<ContextType = Context, ParentType extends ResolversParentTypes['RepoOnboarded'] = ResolversParentTypes['RepoOnboarded']> = {
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<RepoOnboardedRepoArgs>>;
};

export type ScmIdResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SCMId'] = ResolversParentTypes['SCMId']> = {
  emails?: Resolver<Array<ResolversTypes['Email']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  login?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  person?: Resolver<ResolversTypes['Person'], ParentType, ContextType>;
};

export type ScmProviderResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SCMProvider'] = ResolversParentTypes['SCMProvider']> = {
  apiUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  providerId?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  providerType?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  url?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type ScheduleResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Schedule'] = ResolversParentTypes['Schedule']> = {
  dueAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type SdmGoalResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SdmGoal'] = ResolversParentTypes['SdmGoal']> = {
  approval?: Resolver<Maybe<ResolversTypes['Provenance']>, ParentType, ContextType>;
  approvalRequired?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  attempts?: Resolver<Array<ResolversTypes['Attempt']>, ParentType, ContextType>;
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  canRetry?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  data?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  deploys?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  description?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  environment?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  externalUrls?: Resolver<Array<ResolversTypes['ExternalUrl']>, ParentType, ContextType>;
  follows?: Resolver<Array<ResolversTypes['LockVisit']>, ParentType, ContextType>;
  goalSet?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  goalSetId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  labels?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  lock?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  phase?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  preApproval?: Resolver<Maybe<ResolversTypes['Provenance']>, ParentType, ContextType>;
  preApprovalRequired?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  preConditions?: Resolver<Array<ResolversTypes['GoalPreCondition']>, ParentType, ContextType>;
  provenance?: Resolver<Array<ResolversTypes['Provenance']>, ParentType, ContextType>;
  push?: Resolver<Maybe<ResolversTypes['Push']>, ParentType, ContextType>;
  registration?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<SdmGoalRepoArgs>>;
  retryFeasible?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  rollback?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  secrets?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  set?: Resolver<ResolversTypes['SdmGoalSet'], ParentType, ContextType>;
  sha?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['SdmGoalState'], ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  uniqueName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type SdmGoalSetResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SdmGoalSet'] = ResolversParentTypes['SdmGoalSet']> = {
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  configHash?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  error?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  goalSetId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  goals?: Resolver<Array<ResolversTypes['SdmGoal']>, ParentType, ContextType, Partial<SdmGoalSetGoalsArgs>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  outputs?: Resolver<Array<ResolversTypes['GoalOutput']>, ParentType, ContextType>;
  pending?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  pullRequest?: Resolver<Maybe<ResolversTypes['PullRequest']>, ParentType, ContextType>;
  push?: Resolver<Maybe<ResolversTypes['Push']>, ParentType, ContextType>;
  registration?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  replan?: Resolver<ResolversTypes['Int'], ParentType, ContextType>;
  replannedBy?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<SdmGoalSetRepoArgs>>;
  rules?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  sha?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  tag?: Resolver<Maybe<ResolversTypes['Tag']>, ParentType, ContextType>;
  task?: Resolver<Maybe<ResolversTypes['Task']>, ParentType, ContextType>;
  triggerId?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  triggerType?: Resolver<ResolversTypes['TriggerType'], ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  url?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  version?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type SecretResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Secret'] = ResolversParentTypes['Secret']> = {
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  decryptable?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  environment?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  scope?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  setAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  setBy?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  tag?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type SkillResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Skill'] = ResolversParentTypes['Skill']> = {
  commands?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  configurations?: Resolver<Array<ResolversTypes['SkillConfiguration']>, ParentType, ContextType>;
  defaultEvents?: Resolver<Array<ResolversTypes['SkillEvent']>, ParentType, ContextType>;
  description?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  displayName?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  events?: Resolver<Array<ResolversTypes['SkillEvent']>, ParentType, ContextType>;
  integrations?: Resolver<Array<ResolversTypes['IntegrationNeed']>, ParentType, ContextType>;
  machines?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  parameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  runs?: Resolver<Array<ResolversTypes['SkillRun']>, ParentType, ContextType, Partial<SkillRunsArgs>>;
  secretParameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  version?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
};

export type SkillChangeResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SkillChange'] = ResolversParentTypes['SkillChange']> = {
  details?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['SkillChangeKind'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  skill?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type SkillConfigurationResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SkillConfiguration'] = ResolversParentTypes['SkillConfiguration']> = {
  enabled?: Resolver<ResolversTypes['Boolean'], ParentType, ContextType>;
  events?: Resolver<Array<ResolversTypes['SkillEvent']>, ParentType, ContextType>;
  excludeRepos?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  integrations?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  machine?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  parameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  problem?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  refs?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  repos?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  schedule?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  secrets?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  skill?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  timeZone?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  updatedAt?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
  updatedBy?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type SkillRunResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SkillRun'] = ResolversParentTypes['SkillRun']> = {
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  configuration?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  event?: Resolver<ResolversTypes['SkillEvent'], ParentType, ContextType>;
  goal?: Resolver<Maybe<ResolversTypes['SdmGoal']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  repo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType>;
  sha?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  tag?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type SlackCheckResolvers<ContextType = Context, ParentType extends ResolversParentTypes['SlackCheck'] = ResolversParentTypes['SlackCheck']> = {
  missingScopes?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  problems?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
  team?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  undelivered?: Resolver<Array<ResolversTypes['String']>, ParentType, ContextType>;
};

export type StatusResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Status'] = ResolversParentTypes['Status']> = {
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  context?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  description?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  state?: Resolver<ResolversTypes['StatusState'], ParentType, ContextType>;
  targetUrl?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  timestamp?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type SubscriptionResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Subscription'] = ResolversParentTypes['Subscription']> = {
  Artifact?: SubscriptionResolver<Array<ResolversTypes['Artifact']>, "Artifact", ParentType, ContextType, Partial<SubscriptionArtifactArgs>>;
  Build?: SubscriptionResolver<Array<ResolversTypes['Build']>, "Build", ParentType, ContextType, Partial<SubscriptionBuildArgs>>;
  ChannelLink?: SubscriptionResolver<Array<ResolversTypes['ChannelLink']>, "ChannelLink", ParentType, ContextType>;
  DeletedBranch?: SubscriptionResolver<Array<ResolversTypes['DeletedBranch']>, "DeletedBranch", ParentType, ContextType, Partial<SubscriptionDeletedBranchArgs>>;
  Deployment?: SubscriptionResolver<Array<ResolversTypes['Deployment']>, "Deployment", ParentType, ContextType, Partial<SubscriptionDeploymentArgs>>;
  FirstPush?: SubscriptionResolver<Array<ResolversTypes['Push']>, "FirstPush", ParentType, ContextType, Partial<SubscriptionFirstPushArgs>>;
  Issue?: SubscriptionResolver<Array<ResolversTypes['Issue']>, "Issue", ParentType, ContextType, Partial<SubscriptionIssueArgs>>;
  PullRequest?: SubscriptionResolver<Array<ResolversTypes['PullRequest']>, "PullRequest", ParentType, ContextType, Partial<SubscriptionPullRequestArgs>>;
  Push?: SubscriptionResolver<Array<ResolversTypes['Push']>, "Push", ParentType, ContextType, Partial<SubscriptionPushArgs>>;
  Release?: SubscriptionResolver<Array<ResolversTypes['Release']>, "Release", ParentType, ContextType, Partial<SubscriptionReleaseArgs>>;
  Repo?: SubscriptionResolver<Array<ResolversTypes['Repo']>, "Repo", ParentType, ContextType, Partial<SubscriptionRepoArgs>>;
  RepoOnboarded?: SubscriptionResolver<Array<ResolversTypes['RepoOnboarded']>, "RepoOnboarded", ParentType, ContextType>;
  Schedule?: SubscriptionResolver<Array<ResolversTypes['Schedule']>, "Schedule", ParentType, ContextType, RequireFields<SubscriptionScheduleArgs, 'machine'>>;
  SdmGoal?: SubscriptionResolver<Array<ResolversTypes['SdmGoal']>, "SdmGoal", ParentType, ContextType, Partial<SubscriptionSdmGoalArgs>>;
  SdmGoalSet?: SubscriptionResolver<Array<ResolversTypes['SdmGoalSet']>, "SdmGoalSet", ParentType, ContextType, Partial<SubscriptionSdmGoalSetArgs>>;
  Status?: SubscriptionResolver<Array<ResolversTypes['Status']>, "Status", ParentType, ContextType, Partial<SubscriptionStatusArgs>>;
  Tag?: SubscriptionResolver<Array<ResolversTypes['Tag']>, "Tag", ParentType, ContextType, Partial<SubscriptionTagArgs>>;
  Task?: SubscriptionResolver<Array<ResolversTypes['Task']>, "Task", ParentType, ContextType, Partial<SubscriptionTaskArgs>>;
  UserJoinedChannel?: SubscriptionResolver<Array<ResolversTypes['UserJoinedChannel']>, "UserJoinedChannel", ParentType, ContextType>;
};

export type TagResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Tag'] = ResolversParentTypes['Tag']> = {
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  goalSets?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType, Partial<TagGoalSetsArgs>>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  pusher?: Resolver<Maybe<ResolversTypes['SCMId']>, ParentType, ContextType>;
  ref?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  release?: Resolver<Maybe<ResolversTypes['Release']>, ParentType, ContextType>;
  repo?: Resolver<Maybe<ResolversTypes['Repo']>, ParentType, ContextType, Partial<TagRepoArgs>>;
  timestamp?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type TaskResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Task'] = ResolversParentTypes['Task']> = {
  branch?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  commit?: Resolver<ResolversTypes['Commit'], ParentType, ContextType>;
  goalSets?: Resolver<Array<ResolversTypes['SdmGoalSet']>, ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  kind?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  parameters?: Resolver<ResolversTypes['JSON'], ParentType, ContextType>;
  registration?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  repo?: Resolver<ResolversTypes['Repo'], ParentType, ContextType>;
  tag?: Resolver<Maybe<ResolversTypes['String']>, ParentType, ContextType>;
  ts?: Resolver<ResolversTypes['Millis'], ParentType, ContextType>;
};

export type UserJoinedChannelResolvers<ContextType = Context, ParentType extends ResolversParentTypes['UserJoinedChannel'] = ResolversParentTypes['UserJoinedChannel']> = {
  channel?: Resolver<ResolversTypes['ChatChannel'], ParentType, ContextType>;
  id?: Resolver<ResolversTypes['ID'], ParentType, ContextType>;
  user?: Resolver<ResolversTypes['ChatId'], ParentType, ContextType>;
};

export type ViewerResolvers<ContextType = Context, ParentType extends ResolversParentTypes['Viewer'] = ResolversParentTypes['Viewer']> = {
  name?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
  role?: Resolver<ResolversTypes['Role'], ParentType, ContextType>;
  workspace?: Resolver<ResolversTypes['String'], ParentType, ContextType>;
};

export type Resolvers<ContextType = Context> = {
  Activity?: ActivityResolvers<ContextType>;
  ApiKey?: ApiKeyResolvers<ContextType>;
  Artifact?: ArtifactResolvers<ContextType>;
  Attempt?: AttemptResolvers<ContextType>;
  AuditEntry?: AuditEntryResolvers<ContextType>;
  Branch?: BranchResolvers<ContextType>;
  Build?: BuildResolvers<ContextType>;
  Campaign?: CampaignResolvers<ContextType>;
  CampaignChange?: CampaignChangeResolvers<ContextType>;
  CampaignCount?: CampaignCountResolvers<ContextType>;
  CampaignMerge?: CampaignMergeResolvers<ContextType>;
  CampaignPart?: CampaignPartResolvers<ContextType>;
  CampaignRules?: CampaignRulesResolvers<ContextType>;
  CampaignSkippedFile?: CampaignSkippedFileResolvers<ContextType>;
  ChannelLink?: ChannelLinkResolvers<ContextType>;
  ChatAction?: ChatActionResolvers<ContextType>;
  ChatChannel?: ChatChannelResolvers<ContextType>;
  ChatFile?: ChatFileResolvers<ContextType>;
  ChatId?: ChatIdResolvers<ContextType>;
  ChatMessage?: ChatMessageResolvers<ContextType>;
  ChatOption?: ChatOptionResolvers<ContextType>;
  ChatPlace?: ChatPlaceResolvers<ContextType>;
  ChatTeam?: ChatTeamResolvers<ContextType>;
  Command?: CommandResolvers<ContextType>;
  CommandRun?: CommandRunResolvers<ContextType>;
  Commit?: CommitResolvers<ContextType>;
  ConnectedForge?: ConnectedForgeResolvers<ContextType>;
  ConnectedOwner?: ConnectedOwnerResolvers<ContextType>;
  CustomEventType?: CustomEventTypeResolvers<ContextType>;
  DeletedBranch?: DeletedBranchResolvers<ContextType>;
  Delivery?: DeliveryResolvers<ContextType>;
  Deployment?: DeploymentResolvers<ContextType>;
  DockerImage?: DockerImageResolvers<ContextType>;
  Email?: EmailResolvers<ContextType>;
  ExternalUrl?: ExternalUrlResolvers<ContextType>;
  ForgeCheck?: ForgeCheckResolvers<ContextType>;
  ForgeComment?: ForgeCommentResolvers<ContextType>;
  ForgeConnection?: ForgeConnectionResolvers<ContextType>;
  ForgeIssue?: ForgeIssueResolvers<ContextType>;
  ForgePullRequest?: ForgePullRequestResolvers<ContextType>;
  ForgeRelease?: ForgeReleaseResolvers<ContextType>;
  ForgeRepo?: ForgeRepoResolvers<ContextType>;
  ForkApproval?: ForkApprovalResolvers<ContextType>;
  GitCredentials?: GitCredentialsResolvers<ContextType>;
  GoalOutput?: GoalOutputResolvers<ContextType>;
  GoalPreCondition?: GoalPreConditionResolvers<ContextType>;
  Integration?: IntegrationResolvers<ContextType>;
  IntegrationNeed?: IntegrationNeedResolvers<ContextType>;
  IntegrationType?: IntegrationTypeResolvers<ContextType>;
  Issue?: IssueResolvers<ContextType>;
  JSON?: GraphQLScalarType;
  KeyRotation?: KeyRotationResolvers<ContextType>;
  ListenerFailure?: ListenerFailureResolvers<ContextType>;
  Lock?: LockResolvers<ContextType>;
  LockVisit?: LockVisitResolvers<ContextType>;
  Millis?: GraphQLScalarType;
  Mutation?: MutationResolvers<ContextType>;
  NewApiKey?: NewApiKeyResolvers<ContextType>;
  Org?: OrgResolvers<ContextType>;
  ParameterProblem?: ParameterProblemResolvers<ContextType>;
  Person?: PersonResolvers<ContextType>;
  Provenance?: ProvenanceResolvers<ContextType>;
  PullRequest?: PullRequestResolvers<ContextType>;
  Push?: PushResolvers<ContextType>;
  Query?: QueryResolvers<ContextType>;
  Registration?: RegistrationResolvers<ContextType>;
  Release?: ReleaseResolvers<ContextType>;
  Repo?: RepoResolvers<ContextType>;
  RepoOnboarded?: RepoOnboardedResolvers<ContextType>;
  SCMId?: ScmIdResolvers<ContextType>;
  SCMProvider?: ScmProviderResolvers<ContextType>;
  Schedule?: ScheduleResolvers<ContextType>;
  SdmGoal?: SdmGoalResolvers<ContextType>;
  SdmGoalSet?: SdmGoalSetResolvers<ContextType>;
  Secret?: SecretResolvers<ContextType>;
  Skill?: SkillResolvers<ContextType>;
  SkillChange?: SkillChangeResolvers<ContextType>;
  SkillConfiguration?: SkillConfigurationResolvers<ContextType>;
  SkillRun?: SkillRunResolvers<ContextType>;
  SlackCheck?: SlackCheckResolvers<ContextType>;
  Status?: StatusResolvers<ContextType>;
  Subscription?: SubscriptionResolvers<ContextType>;
  Tag?: TagResolvers<ContextType>;
  Task?: TaskResolvers<ContextType>;
  UserJoinedChannel?: UserJoinedChannelResolvers<ContextType>;
  Viewer?: ViewerResolvers<ContextType>;
};

export type DirectiveResolvers<ContextType = Context> = {
  required?: RequiredDirectiveResolver<any, any, ContextType>;
};
