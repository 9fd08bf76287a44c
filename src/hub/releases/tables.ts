import type { ReleaseEvent } from "../../protocol/forge-events.js";
import type { Flag } from "../store/columns.js";

export interface ReleaseRow extends Pick<
  ReleaseEvent,
  "action" | "name" | "body" | "url" | "tagName" | "timestamp"
> {
  id: string;
  repoId: string;
  draft: Flag;
  prerelease: Flag;
  authorId: string | null;
}

export interface ReleaseTables {
  forgeRelease: ReleaseRow;
}
