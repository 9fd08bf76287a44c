import type { GraphClient } from "../../client/graph-client.js";
import { createMessageClient, type PostMessage } from "../../client/messages/message-client.js";
import type { ChatMessage, MessageClient, MessageOptions } from "../../client/messages/message.js";
import type { Mirrors } from "../../git/types.js";
import type { RepoRef } from "../../project/project.js";
import type { Address } from "../../protocol/chat/commands.js";
import { SdmError } from "../../support/errors.js";
import type { Command } from "../commands/command.js";
import type { MachineConfiguration } from "../config/configuration.js";
import { credentialsOf, type Credentials } from "./credentials.js";
import { HiddenValues } from "./hidden-values.js";
import {
  preferenceStore,
  preferencesInMemory,
  preferencesOnHub,
  type PreferenceStorage,
  type PreferenceStore,
} from "./preferences.js";

export interface HandlerContext {
  graphClient: GraphClient;
  messageClient: MessageClient;
  workspaceId: string;
  correlationId: string;
}

/** What every function of a config is given. */
export interface SdmContext {
  context: HandlerContext;
  /** Answers a command's caller. Elsewhere it posts to the repository's linked channels, if it has any. */
  addressChannels(this: void, message: ChatMessage, options?: MessageOptions): Promise<void>;
  credentials: Credentials;
  preferences: PreferenceStore;
  configuration: MachineConfiguration;
}

export interface RepoContext extends SdmContext {
  id: RepoRef;
}

/** How users' code changes anything outside the machine, GraphQL aside. */
export interface Effects {
  post: PostMessage;
  preferences: PreferenceStorage;
}

/** For a plan that is only shown, or a run with no hub. Preferences are read from `hub`, if there is one. */
export const withoutEffects = (hub?: GraphClient): Effects => ({
  post: async () => undefined,
  preferences: preferencesInMemory(hub && preferencesOnHub(hub)),
});

export interface ContextServices {
  machine: { name: string; configuration: MachineConfiguration; commands?: readonly Command[] };
  workspace: string;
  graphClient: GraphClient;
  effects: Effects;
  /** For commands that work on repositories. */
  mirrors?: Mirrors;
}

/** A `Repo`, or what the `RepoFields` fragment gives. */
export interface ContextRepo {
  id: string;
  owner: string;
  name: string;
  url?: string | null;
  channels?: readonly { name: string }[];
}

/** What stands behind a context, out of users' sight. */
export interface Backstage {
  services: ContextServices;
  hidden: HiddenValues;
  repo?: ContextRepo;
  sdmContext: SdmContext;
}

// Keyed by the message client, which every copy of an invocation or of its `context` shares.
const backstages = new WeakMap<MessageClient, Backstage>();

export function backstageOf(given: SdmContext | HandlerContext): Backstage {
  const found = backstages.get((given && "context" in given ? given.context : given)?.messageClient);
  if (found) return found;
  throw new SdmError(
    "usage",
    "This needs the invocation that the machine gave your function, or its context.",
  );
}

/** Builds the context of every invocation. `source` is where a command came from. It fetches nothing yet. */
export function sdmContext(
  services: ContextServices,
  correlationId: string,
  { repo, source }: { repo?: ContextRepo; source?: Address } = {},
): SdmContext {
  const { machine, workspace: workspaceId, graphClient, effects } = services;
  const hidden = new HiddenValues();
  const mask = (text: string): string => hidden.masker.text(text);
  const messageClient = createMessageClient({ post: effects.post, correlationId, source, mask });
  const channels = (repo?.channels ?? []).map(({ name }) => name);
  const built: SdmContext = {
    context: { graphClient, messageClient, workspaceId, correlationId },
    addressChannels: source
      ? messageClient.respond
      : (message, options) => messageClient.addressChannels(message, channels, options),
    credentials: credentialsOf(graphClient, hidden, repo),
    preferences: preferenceStore(effects.preferences, machine.name),
    configuration: machine.configuration,
  };
  backstages.set(messageClient, { services, hidden, repo, sdmContext: built });
  return built;
}

export function repoContext(
  services: ContextServices,
  correlationId: string,
  repo: ContextRepo,
  at: { sha?: string; branch?: string } = {},
): RepoContext {
  return {
    ...sdmContext(services, correlationId, { repo }),
    id: { owner: repo.owner, repo: repo.name, url: repo.url ?? undefined, ...at },
  };
}
