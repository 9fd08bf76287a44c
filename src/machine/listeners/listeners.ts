import type { BranchDeletedListener, DeploymentListener } from "../deploys/invocations.js";
import type {
  BuildListener,
  ChannelLinkListener,
  IssueListener,
  PullRequestListener,
  PushListener,
  ReleaseListener,
  RepoCreationListener,
  RepoOnboardingListener,
  StartupListener,
  TagListener,
  UserJoiningChannelListener,
} from "./event-listeners.js";
import type {
  GoalApprovalRequestVoter,
  GoalCompletionListener,
  GoalExecutionListener,
  GoalsSetListener,
} from "./goal-listeners.js";
import type { TimedListener } from "./timed-listeners.js";

/** A machine's listeners, by kind. */
export class Listeners {
  readonly voters: GoalApprovalRequestVoter[] = [];
  readonly goalsSet: GoalsSetListener[] = [];
  readonly goalExecution: GoalExecutionListener[] = [];
  readonly goalCompletion: GoalCompletionListener[] = [];
  readonly deployment: DeploymentListener[] = [];
  readonly branchDeleted: BranchDeletedListener[] = [];
  readonly newIssue: IssueListener[] = [];
  readonly updatedIssue: IssueListener[] = [];
  readonly closedIssue: IssueListener[] = [];
  readonly repoCreation: RepoCreationListener[] = [];
  readonly repoOnboarding: RepoOnboardingListener[] = [];
  readonly firstPush: PushListener[] = [];
  readonly pullRequest: PullRequestListener[] = [];
  readonly tag: TagListener[] = [];
  readonly build: BuildListener[] = [];
  readonly release: ReleaseListener[] = [];
  readonly channelLink: ChannelLinkListener[] = [];
  readonly userJoiningChannel: UserJoiningChannelListener[] = [];
  readonly startup: StartupListener[] = [];
  readonly triggered: TimedListener[] = [];
}
