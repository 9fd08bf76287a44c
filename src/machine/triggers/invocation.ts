import type { GraphClient } from "../../client/graph-client.js";
import type { Project, RepoRef } from "../../project/project.js";
import type { MachineConfiguration } from "../config/configuration.js";
import type { Trigger } from "./trigger.js";

export interface HandlerContext {
  graphClient: GraphClient;
  workspaceId: string;
  correlationId: string;
}

/** What every function of a config is given. */
export interface SdmContext {
  context: HandlerContext;
  configuration: MachineConfiguration;
}

export interface RepoContext extends SdmContext {
  id: RepoRef;
}

export interface TriggerContext extends RepoContext, Trigger {
  /** Asks git what the push or pull request changed. Undefined means unknown: count every file. */
  changedFiles(this: void): Promise<string[] | undefined>;
}

export interface PushListenerInvocation extends TriggerContext {
  /** The files of the commit. Nothing is fetched until one is asked for. */
  project: Project;
}
