import type { ChatMessage, MessageOptions } from "../../client/messages/message.js";
import type { Project, RepoRef } from "../../project/project.js";
import type { BuildStatus } from "../../protocol/builds.js";
import type { RepoContext, SdmContext } from "../context/context.js";
import type { SoftwareDeliveryMachine } from "../machine.js";
import type { PushListenerInvocation } from "../triggers/invocation.js";
import type { Account, PullRequest, Repo, Tag } from "../triggers/trigger.js";
import type { SdmListener } from "./goal-listeners.js";

export interface Issue {
  number: number;
  title: string;
  body: string;
  url?: string;
  state: "open" | "closed" | "deleted";
  /** What happened to it, in GitHub's spelling, such as `opened`, `edited` or `labeled`. */
  action: string;
  createdAt: string;
  updatedAt: string;
  closedAt?: string;
  /** The login is `ghost` if the account is gone. */
  openedBy: Account & { login: string; person: { chatId: { screenName: string } } };
  closedBy?: Account;
  assignees: Account[];
}

/** A run of an outside CI tool. */
export interface Build {
  /** The job or workflow. */
  name: string;
  provider: string;
  buildId: string;
  number?: number;
  attempt: number;
  status: BuildStatus;
  buildUrl?: string;
  branch?: string;
  startedAt?: string;
  finishedAt?: string;
}

export interface Release {
  /** Every forge says `published` when it becomes public. The others are `created`, `edited` and the like. */
  action: string;
  name: string;
  tagName: string;
  body: string;
  url?: string;
  draft: boolean;
  prerelease: boolean;
  author?: Account;
}

export interface IssueListenerInvocation extends RepoContext {
  issue: Issue;
}

export interface RepoCreationListenerInvocation extends RepoContext {
  repo: Repo;
}

export interface ProjectListenerInvocation extends RepoContext {
  /** Its files, to read. A repository with no commits has none. */
  project: Project;
}

export interface RepoOnboardingListenerInvocation extends ProjectListenerInvocation {
  repo: Repo;
}

export interface ChannelLinkListenerInvocation extends RepoOnboardingListenerInvocation {
  newlyLinkedChannelName: string;
  addressNewlyLinkedChannel(this: void, message: ChatMessage, options?: MessageOptions): Promise<void>;
}

export interface PullRequestListenerInvocation extends PushListenerInvocation {
  pullRequest: PullRequest & { action: string; state: string; merged: boolean };
}

export interface TagListenerInvocation extends PushListenerInvocation {
  tag: Tag;
}

export interface BuildListenerInvocation extends RepoContext {
  build: Build;
}

export interface ReleaseListenerInvocation extends RepoContext {
  release: Release;
}

export interface UserJoiningChannelListenerInvocation extends SdmContext {
  joinEvent: { user: { screenName: string }; channel: { name: string } };
  /** Those that are linked to the channel. */
  repos: RepoRef[];
}

export interface AdminListenerInvocation extends SdmContext {
  sdm: SoftwareDeliveryMachine;
  /** Writes to the machine's log, and to the channel that `sdm.adminChannel` names, if it does. */
  addressAdmin(this: void, message: ChatMessage, options?: MessageOptions): Promise<void>;
}

export type IssueListener = SdmListener<IssueListenerInvocation>;
export type RepoCreationListener = SdmListener<RepoCreationListenerInvocation>;
export type ProjectListener = SdmListener<ProjectListenerInvocation>;
export type RepoOnboardingListener = SdmListener<RepoOnboardingListenerInvocation>;
export type PushListener = SdmListener<PushListenerInvocation>;
export type PullRequestListener = SdmListener<PullRequestListenerInvocation>;
export type TagListener = SdmListener<TagListenerInvocation>;
export type BuildListener = SdmListener<BuildListenerInvocation>;
export type ReleaseListener = SdmListener<ReleaseListenerInvocation>;
export type ChannelLinkListener = SdmListener<ChannelLinkListenerInvocation>;
export type UserJoiningChannelListener = SdmListener<UserJoiningChannelListenerInvocation>;
export type StartupListener = SdmListener<AdminListenerInvocation>;
export type TriggeredListener = SdmListener<AdminListenerInvocation>;

export interface TriggeredListenerRegistration {
  trigger: {
    /** Five fields, or six with seconds first, such as `0 9 * * MON-FRI`. */
    cron?: string;
    /** For `cron`, such as `Europe/Berlin`. Default UTC. */
    timeZone?: string;
    /** In milliseconds, from 1000. */
    interval?: number;
  };
  listener: TriggeredListener;
}
