import { SdmError } from "../support/errors.js";
import { OlderMethods } from "./aliases.js";
import type { Command, CommandHandlerRegistration } from "./commands/command.js";
import type { ParameterDefinitions, ParametersOf } from "./commands/parameter-definitions.js";
import type { Configuration, MachineConfiguration } from "./config/configuration.js";
import type { BranchDeletedListener, DeploymentListener } from "./deploys/invocations.js";
import { describeValue } from "./describe-value.js";
import { addPack, type ExtensionPack } from "./extension-packs.js";
import { GeneratorCommand, type GeneratorRegistration } from "./generators/generator-command.js";
import type { Goals } from "./goals/goals.js";
import type { EventHandlerRegistration, SubscribedEvent } from "./handlers/event-registration.js";
import type { HandleCommand, HandleEvent, Maker } from "./handlers/handler.js";
import { commandOf, eventOf, type AssembledHandler } from "./handlers/makers.js";
import { InspectionCommand, type CodeInspectionRegistration } from "./inspections/inspection-command.js";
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
} from "./listeners/event-listeners.js";
import type {
  GoalApprovalRequestVoter,
  GoalCompletionListener,
  GoalExecutionListener,
  GoalsSetListener,
} from "./listeners/goal-listeners.js";
import { ingesterText, type Ingester } from "./listeners/ingesters.js";
import { Listeners } from "./listeners/listeners.js";
import { timedListenersOf } from "./listeners/timed-listeners.js";
import type { Mapping } from "./rules/mapping.js";
import { isPushMapping, type AnyPushMapping } from "./rules/push-mapping.js";
import { PushRules, ruleOf } from "./rules/rule-lists.js";
import { Skill } from "./skills/skill.js";
import type { CodeTransformRegistration } from "./transforms/registration.js";
import { TransformCommand } from "./transforms/transform-command.js";

/** What a config has added, beside rules and listeners. An `AssembledMachine` has each of these lists. */
export class Added {
  readonly commands: Command[] = [];
  readonly events: SubscribedEvent[] = [];
  readonly ingesters: string[] = [];
  readonly packs: ExtensionPack[] = [];
  readonly skills: Skill[] = [];
}

/** Collects a team's rules, listeners and commands. Every method returns the machine. */
export class SoftwareDeliveryMachine extends OlderMethods {
  readonly name: string;
  readonly configuration: MachineConfiguration;
  /** @internal */
  readonly rules: Mapping<Goals>[] = [];
  /** @internal */
  readonly listeners = new Listeners();
  /** @internal */
  readonly added = new Added();
  readonly #absorbed = new Set<SoftwareDeliveryMachine>([this]);

  /** @internal */
  constructor(configuration: Configuration = {}, name?: string) {
    super();
    this.name = name ?? configuration.name ?? "sdm";
    this.configuration = {
      ...configuration,
      name: configuration.name ?? name,
      sdm: { ...configuration.sdm },
    };
  }

  /** For a configuration's `commands`. */
  get commandHandlers(): AssembledHandler[] {
    return [...this.added.commands];
  }

  /** For a configuration's `events`: its rules, listeners and all else but commands. */
  get eventHandlers(): AssembledHandler[] {
    return [this];
  }

  /** Adds additive rules: the goals of all that match become one set. */
  withPushRules(...rules: AnyPushMapping<Goals>[]): this {
    return this.#add(this.rules, ...rules.map(ruleOf));
  }

  /** A pack object that the machine already has is passed over, so packs can add the packs that they need. */
  addExtensionPacks(...packs: ExtensionPack[]): this {
    for (const pack of packs) addPack(this, pack);
    return this;
  }

  /** Offers skills beside the built-in ones, or in the place of one that has the same name. */
  addSkills(...skills: Skill[]): this {
    for (const skill of skills) {
      if (!(skill instanceof Skill))
        throw new SdmError(
          "config",
          `addSkills takes what skill({ ... }) returns, not ${describeValue(skill)}.`,
        );
      if (this.added.skills.includes(skill)) continue;
      if (this.added.skills.some(({ name }) => name === skill.name))
        throw new SdmError("config", `Two skills are named "${skill.name}". Rename one.`);
      this.added.skills.push(skill);
      for (const command of skill.commands) this.addCommand(command);
    }
    return this;
  }

  /** Adds a command for chat, HTTP and `sdm exec`. The listener's `parameters` take their types from the definitions. */
  addCommand<
    const Definitions extends ParameterDefinitions = Record<never, never>,
    Parameters = ParametersOf<Definitions>,
  >(command: CommandHandlerRegistration<Parameters, Definitions> | Maker<HandleCommand>): this {
    return this.#add(this.added.commands, commandOf(command));
  }

  /** Adds a command that changes repositories, by commits, branches or pull requests. */
  addCodeTransformCommand<
    const Definitions extends ParameterDefinitions = Record<never, never>,
    Parameters = ParametersOf<Definitions>,
  >(registration: CodeTransformRegistration<Parameters, Definitions>): this {
    return this.#add(this.added.commands, new TransformCommand(registration as CodeTransformRegistration));
  }

  /** Adds a command that reads repositories, and reports on them. */
  addCodeInspectionCommand<
    Result,
    const Definitions extends ParameterDefinitions = Record<never, never>,
    Parameters = ParametersOf<Definitions>,
  >(registration: CodeInspectionRegistration<Result, Parameters, Definitions>): this {
    return this.#add(this.added.commands, new InspectionCommand(registration as CodeInspectionRegistration));
  }

  /** Adds a command that makes a new repository from a seed. */
  addGeneratorCommand<
    const Definitions extends ParameterDefinitions = Record<never, never>,
    Parameters = ParametersOf<Definitions>,
  >(registration: GeneratorRegistration<Parameters, Definitions>): this {
    return this.#add(this.added.commands, new GeneratorCommand(registration as GeneratorRegistration));
  }

  /** Handles any subscription of the hub's schema. */
  addEvent<Data = unknown>(event: EventHandlerRegistration<Data> | Maker<HandleEvent<Data>>): this {
    return this.#add(this.added.events, eventOf(event));
  }

  /** Registers a custom event type with the hub. */
  addIngester(ingester: Ingester): this {
    return this.#add(this.added.ingesters, ingesterText(ingester));
  }

  addGoalApprovalRequestVoter(voter: GoalApprovalRequestVoter): this {
    return this.#listen(this.listeners.voters, voter);
  }

  addGoalsSetListener(listener: GoalsSetListener): this {
    return this.#listen(this.listeners.goalsSet, listener);
  }

  addGoalExecutionListener(listener: GoalExecutionListener): this {
    return this.#listen(this.listeners.goalExecution, listener);
  }

  addGoalCompletionListener(listener: GoalCompletionListener): this {
    return this.#listen(this.listeners.goalCompletion, listener);
  }

  /** Hears of each change of what is live, in any environment and by any machine. */
  addDeploymentListener(listener: DeploymentListener): this {
    return this.#listen(this.listeners.deployment, listener);
  }

  addBranchDeletedListener(listener: BranchDeletedListener): this {
    return this.#listen(this.listeners.branchDeleted, listener);
  }

  addNewIssueListener(listener: IssueListener): this {
    return this.#listen(this.listeners.newIssue, listener);
  }

  /** Hears of all that happens to an issue but its opening, closing and deletion. */
  addUpdatedIssueListener(listener: IssueListener): this {
    return this.#listen(this.listeners.updatedIssue, listener);
  }

  addClosedIssueListener(listener: IssueListener): this {
    return this.#listen(this.listeners.closedIssue, listener);
  }

  /** Hears that a repository was created on its forge. It may have no commits. */
  addRepoCreationListener(listener: RepoCreationListener): this {
    return this.#listen(this.listeners.repoCreation, listener);
  }

  /** Hears once of each repository that is imported, watched or first named by a webhook. */
  addRepoOnboardingListener(listener: RepoOnboardingListener): this {
    return this.#listen(this.listeners.repoOnboarding, listener);
  }

  /** Hears once of the push that creates a repository's default branch. */
  addFirstPushListener(listener: PushListener): this {
    return this.#listen(this.listeners.firstPush, listener);
  }

  /** Hears of all that happens to a pull request: see its `action`. */
  addPullRequestListener(listener: PullRequestListener): this {
    return this.#listen(this.listeners.pullRequest, listener);
  }

  addTagListener(listener: TagListener): this {
    return this.#listen(this.listeners.tag, listener);
  }

  /** Hears each time that a build of an outside CI tool moves on. */
  addBuildListener(listener: BuildListener): this {
    return this.#listen(this.listeners.build, listener);
  }

  addReleaseListener(listener: ReleaseListener): this {
    return this.#listen(this.listeners.release, listener);
  }

  addChannelLinkListener(listener: ChannelLinkListener): this {
    return this.#listen(this.listeners.channelLink, listener);
  }

  addUserJoiningChannelListener(listener: UserJoiningChannelListener): this {
    return this.#listen(this.listeners.userJoiningChannel, listener);
  }

  /** Runs in each process of the machine, once it has registered. */
  addStartupListener(listener: StartupListener): this {
    return this.#listen(this.listeners.startup, listener);
  }

  /** Runs at set times, on one replica. */
  addTriggeredListener(registration: TriggeredListenerRegistration): this {
    return this.#add(this.listeners.triggered, ...timedListenersOf(registration));
  }

  /**
   * Takes over all that another machine has but its commands, and its settings where this has none.
   * @internal
   */
  absorb(other: SoftwareDeliveryMachine): void {
    if (this.#absorbed.has(other)) return;
    this.#absorbed.add(other);
    this.rules.push(...other.rules);
    appendLists(this.listeners, other.listeners);
    appendLists(this.added, { ...other.added, commands: [] });
    const own = Object.entries(this.configuration).filter(([, value]) => value !== undefined);
    const sdm = { ...other.configuration.sdm, ...this.configuration.sdm };
    Object.assign(this.configuration, other.configuration, Object.fromEntries(own), { sdm });
  }

  #add<Item>(list: Item[], ...items: NoInfer<Item>[]): this {
    list.push(...items);
    return this;
  }

  #listen<Listener>(list: Listener[], listener: NoInfer<Listener>): this {
    if (typeof listener === "function") return this.#add(list, listener);
    throw new SdmError("config", `A listener must be a function, but got ${describeValue(listener)}.`);
  }
}

function appendLists<Lists extends Record<keyof Lists, unknown[]>>(own: Lists, other: Lists): void {
  for (const kind of Object.keys(own) as (keyof Lists)[]) own[kind].push(...other[kind]);
}

export const isMachine = (value: unknown): value is SoftwareDeliveryMachine =>
  value instanceof SoftwareDeliveryMachine;

/** Makes a machine whose `goalSetters` are a first-match list. Its name defaults as that of any config does. */
export function createSoftwareDeliveryMachine(
  options: { name?: string; configuration?: Configuration } = {},
  ...goalSetters: AnyPushMapping<Goals>[]
): SoftwareDeliveryMachine {
  if (typeof options !== "object" || options === null || isPushMapping(options)) {
    throw new SdmError("config", "createSoftwareDeliveryMachine takes { name } first, and then its rules.");
  }
  const { name, configuration, ...others } = options;
  const [other] = Object.keys(others);
  if (other !== undefined) {
    const advice = /^(builder|deployers?|artifactStore)$/.test(other)
      ? 'Builds and deploys are goals here: give a rule one, such as script("deploy", "./deploy.sh", { deploys: true, environment: "staging" }).'
      : "It takes name, and settings under configuration.";
    throw new SdmError("config", `createSoftwareDeliveryMachine has no option "${other}". ${advice}`);
  }
  const machine = new SoftwareDeliveryMachine(configuration, name);
  return goalSetters.length > 0 ? machine.withPushRules(new PushRules("first match", goalSetters)) : machine;
}
