import type { BuildStatus } from "../../protocol/builds.js";
import type { StatusFacts } from "../../protocol/forge-events.js";

/** These rows name a commit by its id alone, since they may arrive before its push. */
interface OfCommit {
  id: string;
  repoId: string;
  sha: string;
  timestamp: string;
}

export interface BuildRow extends OfCommit {
  provider: string;
  name: string;
  buildId: string;
  number: number | null;
  attempt: number;
  status: BuildStatus;
  buildUrl: string | null;
  branch: string | null;
  startedAt: string | null;
  finishedAt: string | null;
}

export interface ArtifactRow extends OfCommit {
  kind: "file" | "image";
  name: string;
  version: string | null;
  url: string | null;
  digest: string | null;
}

export interface StatusRow extends OfCommit, StatusFacts {}

export interface BuildTables {
  build: BuildRow;
  artifact: ArtifactRow;
  commitStatus: StatusRow;
}
