import type { Project } from "../../project/project.js";
import type { RepoContext } from "../context/context.js";
import type { Trigger } from "./trigger.js";

export interface TriggerContext extends RepoContext, Trigger {
  /** Asks git what the push or pull request changed. Undefined means unknown: count every file. */
  changedFiles(this: void): Promise<string[] | undefined>;
}

export interface PushListenerInvocation extends TriggerContext {
  /** The files of the commit. Nothing is fetched until one is asked for. */
  project: Project;
}
