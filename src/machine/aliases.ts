// Older spellings, so that an Atomist SDM ports by changing its imports. Only the docs' list of them uses any.

import type { Destination } from "../client/messages/message.js";
import type { RepoContext } from "./context/context.js";
import type { ExtensionPack } from "./extension-packs.js";
import type { GeneratorRegistration } from "./generators/generator-command.js";
import type { Goals } from "./goals/goals.js";
import type { CommandSource, EventSource } from "./handlers/makers.js";
import type {
  BuildListener,
  ChannelLinkListener,
  IssueListener,
  IssueListenerInvocation,
  PullRequestListener,
  PushListener,
  RepoCreationListener,
  RepoOnboardingListener,
  TagListener,
  UserJoiningChannelListener,
} from "./listeners/event-listeners.js";
import type { SoftwareDeliveryMachine as Sdm } from "./machine.js";
import type { AnyPushMapping } from "./rules/push-mapping.js";
import type { CodeTransformRegistration } from "./transforms/registration.js";

export { actionableButton as buttonForCommand, actionableMenu as menuForCommand } from "./chat/builders.js";
export { allSatisfied as and, anySatisfied as or } from "./push-tests/combinators.js";
export { ToDefaultBranch as PushToDefaultBranch } from "./push-tests/ref-tests.js";
export { ToPublicRepo as PushToPublicRepo } from "./push-tests/ref-tests.js";
export { FromAtomist as PushFromAtomist } from "./push-tests/ref-tests.js";
export { makeBuildAware as dryRunEditor } from "./transforms/build-aware.js";

export const addressSlackChannels = (_team: string, ...names: string[]): Destination[] =>
  names.map((channel) => ({ channel }));

export const addressSlackUsers = (_team: string, ...names: string[]): Destination[] =>
  names.map((user) => ({ user }));

export type ListenerInvocation = RepoContext;
export type NewIssueInvocation = IssueListenerInvocation;
export type NewIssueListener = IssueListener;
export type UpdatedIssueListener = IssueListener;
export type ClosedIssueListener = IssueListener;

type OrMaker<Registration> = Registration | (() => Registration);

const made = <Registration extends object>(given: OrMaker<Registration>): Registration =>
  typeof given === "function" ? given() : given;

/** The first Atomist releases took several of each. */
export abstract class OlderMethods {
  addNewIssueListeners(this: Sdm, ...all: IssueListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addNewIssueListener(one), this);
  }
  addUpdatedIssueListeners(this: Sdm, ...all: IssueListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addUpdatedIssueListener(one), this);
  }
  addClosedIssueListeners(this: Sdm, ...all: IssueListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addClosedIssueListener(one), this);
  }
  addNewRepoWithCodeActions(this: Sdm, ...all: PushListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addFirstPushListener(one), this);
  }
  addRepoCreationListeners(this: Sdm, ...all: RepoCreationListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addRepoCreationListener(one), this);
  }
  addRepoOnboardingListeners(this: Sdm, ...all: RepoOnboardingListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addRepoOnboardingListener(one), this);
  }
  addPullRequestListeners(this: Sdm, ...all: PullRequestListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addPullRequestListener(one), this);
  }
  addTagListeners(this: Sdm, ...all: TagListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addTagListener(one), this);
  }
  addBuildListeners(this: Sdm, ...all: BuildListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addBuildListener(one), this);
  }
  addChannelLinkListeners(this: Sdm, ...all: ChannelLinkListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addChannelLinkListener(one), this);
  }
  addUserJoiningChannelListeners(this: Sdm, ...all: UserJoiningChannelListener[]): Sdm {
    return all.reduce((sdm, one) => sdm.addUserJoiningChannelListener(one), this);
  }
  addEditors(this: Sdm, ...all: OrMaker<CodeTransformRegistration<never>>[]): Sdm {
    return all.reduce((sdm, one) => sdm.addCodeTransformCommand(made(one)), this);
  }
  addGenerators(this: Sdm, ...all: OrMaker<GeneratorRegistration<never>>[]): Sdm {
    return all.reduce((sdm, one) => sdm.addGeneratorCommand(made(one)), this);
  }
  addSupportingCommands(this: Sdm, ...all: CommandSource[]): Sdm {
    return all.reduce((sdm, one) => sdm.addCommand(one as never), this);
  }
  addSupportingEvents(this: Sdm, ...all: EventSource[]): Sdm {
    return all.reduce((sdm, one) => sdm.addEvent(one as never), this);
  }
  addGoalContributions(this: Sdm, ...rules: AnyPushMapping<Goals>[]): Sdm {
    return this.withPushRules(...rules);
  }
  addCapabilities(this: Sdm, ...all: (ExtensionPack | ((sdm: Sdm) => unknown))[]): Sdm {
    const packs = all.map((it) =>
      typeof it === "function" ? { name: it.name || "capability", configure: it } : it,
    );
    return this.addExtensionPacks(...packs);
  }
}
