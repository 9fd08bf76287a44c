import type { ExternalUrl } from "../goals/goal-invocation.js";
import type { SdmListener } from "../listeners/goal-listeners.js";
import type { RepoContext } from "../context/context.js";

export interface Deployment {
  environment: string;
  /** What is live there now. Undefined when it was undeployed. */
  sha: string | undefined;
  previousSha: string | undefined;
  branch: string | undefined;
  /** Those that the deploying goal returned. */
  externalUrls: ExternalUrl[];
}

export interface DeploymentListenerInvocation extends RepoContext {
  deployment: Deployment;
}

export type DeploymentListener = SdmListener<DeploymentListenerInvocation>;

export interface BranchDeletedListenerInvocation extends RepoContext {
  branch: string;
  /** The environments in which this machine has a commit of that branch live. */
  environments: string[];
  /** Tells the hub that nothing is live in an environment any more. */
  undeployed(this: void, environment: string): Promise<void>;
}

export type BranchDeletedListener = SdmListener<BranchDeletedListenerInvocation>;
