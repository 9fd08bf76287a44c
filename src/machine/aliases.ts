// Older spellings, so that an Atomist SDM ports by changing its imports. The docs use none of them.

import type { Destination } from "../client/messages/message.js";
import type { RepoContext } from "./context/context.js";
import type { ExtensionPack } from "./extension-packs.js";
import type { Goals } from "./goals/goals.js";
import { commandOf, eventOf } from "./handlers/makers.js";
import type { CommandSource, EventSource } from "./handlers/methods.js";
import type * as listeners from "./listeners/event-listeners.js";
import type { MethodsOf, SoftwareDeliveryMachine } from "./machine.js";
import type { AnyPushMapping } from "./rules/push-mapping.js";

export { actionableButton as buttonForCommand, actionableMenu as menuForCommand } from "./chat/builders.js";
export { allSatisfied as and, anySatisfied as or } from "./push-tests/combinators.js";
export { ToDefaultBranch as PushToDefaultBranch } from "./push-tests/ref-tests.js";
export { ToPublicRepo as PushToPublicRepo } from "./push-tests/ref-tests.js";
export { FromAtomist as PushFromAtomist } from "./push-tests/ref-tests.js";

export const addressSlackChannels = (_team: string, ...names: string[]): Destination[] =>
  names.map((channel) => ({ channel }));

export const addressSlackUsers = (_team: string, ...names: string[]): Destination[] =>
  names.map((user) => ({ user }));

export type ListenerInvocation = RepoContext;
export type NewIssueInvocation = listeners.IssueListenerInvocation;
export type NewIssueListener = listeners.IssueListener;
export type UpdatedIssueListener = listeners.IssueListener;
export type ClosedIssueListener = listeners.IssueListener;

export interface OlderMethods {
  addNewIssueListeners(...all: listeners.IssueListener[]): this;
  addUpdatedIssueListeners(...all: listeners.IssueListener[]): this;
  addClosedIssueListeners(...all: listeners.IssueListener[]): this;
  addRepoCreationListeners(...all: listeners.RepoCreationListener[]): this;
  addRepoOnboardingListeners(...all: listeners.RepoOnboardingListener[]): this;
  addNewRepoWithCodeActions(...all: listeners.PushListener[]): this;
  addPullRequestListeners(...all: listeners.PullRequestListener[]): this;
  addTagListeners(...all: listeners.TagListener[]): this;
  addBuildListeners(...all: listeners.BuildListener[]): this;
  addChannelLinkListeners(...all: listeners.ChannelLinkListener[]): this;
  addUserJoiningChannelListeners(...all: listeners.UserJoiningChannelListener[]): this;
  /** Another name for `withPushRules`. */
  addGoalContributions(...rules: AnyPushMapping<Goals>[]): this;
  /** Another name for `addCommand`. */
  addSupportingCommands(...commands: CommandSource[]): this;
  /** Another name for `addEvent`. */
  addSupportingEvents(...events: EventSource[]): this;
  /** Another name for `addExtensionPacks`. */
  addCapabilities(...packs: (ExtensionPack | ((sdm: SoftwareDeliveryMachine) => unknown))[]): this;
}

export const olderMethods: MethodsOf<OlderMethods> = {
  addNewIssueListeners: (sdm, ...all) => all.map((one) => sdm.addNewIssueListener(one)),
  addUpdatedIssueListeners: (sdm, ...all) => all.map((one) => sdm.addUpdatedIssueListener(one)),
  addClosedIssueListeners: (sdm, ...all) => all.map((one) => sdm.addClosedIssueListener(one)),
  addRepoCreationListeners: (sdm, ...all) => all.map((one) => sdm.addRepoCreationListener(one)),
  addRepoOnboardingListeners: (sdm, ...all) => all.map((one) => sdm.addRepoOnboardingListener(one)),
  addNewRepoWithCodeActions: (sdm, ...all) => all.map((one) => sdm.addFirstPushListener(one)),
  addPullRequestListeners: (sdm, ...all) => all.map((one) => sdm.addPullRequestListener(one)),
  addTagListeners: (sdm, ...all) => all.map((one) => sdm.addTagListener(one)),
  addBuildListeners: (sdm, ...all) => all.map((one) => sdm.addBuildListener(one)),
  addChannelLinkListeners: (sdm, ...all) => all.map((one) => sdm.addChannelLinkListener(one)),
  addUserJoiningChannelListeners: (sdm, ...all) => all.map((one) => sdm.addUserJoiningChannelListener(one)),
  addGoalContributions: (sdm, ...rules) => sdm.withPushRules(...rules),
  addSupportingCommands: ({ added }, ...commands) => added.commands.push(...commands.map(commandOf)),
  addSupportingEvents: ({ added }, ...events) => added.events.push(...events.map(eventOf)),
  addCapabilities: (sdm, ...packs) =>
    sdm.addExtensionPacks(
      ...packs.map((it) =>
        typeof it === "function" ? { name: it.name || "capability", configure: it } : it,
      ),
    ),
};
