import { SdmError } from "../../support/errors.js";
import type { BranchDeletedListener, DeploymentListener } from "../deploys/invocations.js";
import { describeValue } from "../describe-value.js";
import type { Machine, MethodsOf } from "../machine.js";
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
  TriggeredListenerRegistration,
  UserJoiningChannelListener,
} from "./event-listeners.js";
import type {
  GoalApprovalRequestVoter,
  GoalCompletionListener,
  GoalExecutionListener,
  GoalsSetListener,
} from "./goal-listeners.js";
import { ingesterText, type Ingester } from "./ingesters.js";
import { timedListenersOf, type TimedListener } from "./timed-listeners.js";

export interface ListenerMethods {
  addGoalApprovalRequestVoter(voter: GoalApprovalRequestVoter): this;
  addGoalsSetListener(listener: GoalsSetListener): this;
  addGoalExecutionListener(listener: GoalExecutionListener): this;
  addGoalCompletionListener(listener: GoalCompletionListener): this;
  /** Hears of each change of what is live, in any environment and by any machine. */
  addDeploymentListener(listener: DeploymentListener): this;
  addBranchDeletedListener(listener: BranchDeletedListener): this;
  addNewIssueListener(listener: IssueListener): this;
  /** Hears of all that happens to an issue but its opening, closing and deletion. */
  addUpdatedIssueListener(listener: IssueListener): this;
  addClosedIssueListener(listener: IssueListener): this;
  /** Hears that a repository was created on its forge. It may have no commits. */
  addRepoCreationListener(listener: RepoCreationListener): this;
  /** Hears once of each repository that is imported, watched or first named by a webhook. */
  addRepoOnboardingListener(listener: RepoOnboardingListener): this;
  /** Hears once of the push that creates a repository's default branch. */
  addFirstPushListener(listener: PushListener): this;
  /** Hears of all that happens to a pull request: see its `action`. */
  addPullRequestListener(listener: PullRequestListener): this;
  addTagListener(listener: TagListener): this;
  /** Hears each time that a build of an outside CI tool moves on. */
  addBuildListener(listener: BuildListener): this;
  addReleaseListener(listener: ReleaseListener): this;
  addChannelLinkListener(listener: ChannelLinkListener): this;
  addUserJoiningChannelListener(listener: UserJoiningChannelListener): this;
  /** Runs in each process of the machine, once it has registered. */
  addStartupListener(listener: StartupListener): this;
  /** Runs at set times, on one replica. */
  addTriggeredListener(registration: TriggeredListenerRegistration): this;
  /** Registers a custom event type with the hub. */
  addIngester(ingester: Ingester): this;
}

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

const addTo =
  <Kind extends keyof Listeners>(kind: Kind) =>
  (machine: Machine, listener: Listeners[Kind][number]): void => {
    if (typeof listener !== "function") {
      throw new SdmError("config", `A listener must be a function, but got ${describeValue(listener)}.`);
    }
    (machine.listeners[kind] as unknown[]).push(listener);
  };

export const listenerMethods: MethodsOf<ListenerMethods> = {
  addGoalApprovalRequestVoter: addTo("voters"),
  addGoalsSetListener: addTo("goalsSet"),
  addGoalExecutionListener: addTo("goalExecution"),
  addGoalCompletionListener: addTo("goalCompletion"),
  addDeploymentListener: addTo("deployment"),
  addBranchDeletedListener: addTo("branchDeleted"),
  addNewIssueListener: addTo("newIssue"),
  addUpdatedIssueListener: addTo("updatedIssue"),
  addClosedIssueListener: addTo("closedIssue"),
  addRepoCreationListener: addTo("repoCreation"),
  addRepoOnboardingListener: addTo("repoOnboarding"),
  addFirstPushListener: addTo("firstPush"),
  addPullRequestListener: addTo("pullRequest"),
  addTagListener: addTo("tag"),
  addBuildListener: addTo("build"),
  addReleaseListener: addTo("release"),
  addChannelLinkListener: addTo("channelLink"),
  addUserJoiningChannelListener: addTo("userJoiningChannel"),
  addStartupListener: addTo("startup"),
  addTriggeredListener: ({ listeners }, registration) =>
    listeners.triggered.push(...timedListenersOf(registration)),
  addIngester: ({ added }, ingester) => added.ingesters.push(ingesterText(ingester)),
};
