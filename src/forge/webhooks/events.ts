import { z } from "zod";
import type { ForgeEvent } from "../../protocol/forge-events.js";
import { type BuildDialect, statusEvents, workflowRunEvents } from "./build-events.js";
import { type DiscussionDialect, issueEvents, pullRequestEvents } from "./discussion-events.js";
import { parseBody, repository, text, toRepo } from "./fields.js";
import { type PushDialect, createEvents, deleteEvents, pushEvents } from "./ref-events.js";
import { releaseEvents } from "./release-events.js";

/** How a forge's bodies differ from GitHub's. */
export type Dialect = PushDialect & DiscussionDialect & BuildDialect;

const repositoryBody = z.object({ repository, action: text });

function repositoryEvents(payload: unknown): ForgeEvent[] {
  const body = parseBody(repositoryBody, "repository", payload);
  const action = body.action === "created" || body.action === "deleted" ? body.action : "changed";
  return [{ kind: "repo", repo: toRepo(body.repository), action }];
}

export function eventsOf(type: string, payload: unknown, dialect: Dialect): ForgeEvent[] {
  switch (type) {
    case "push":
      return pushEvents(payload, dialect);
    case "create":
      return createEvents(payload);
    case "delete":
      return deleteEvents(payload);
    case "repository":
      return repositoryEvents(payload);
    case "issues":
      return issueEvents(payload, dialect);
    case "pull_request":
      return pullRequestEvents(payload, dialect);
    case "workflow_run":
      return workflowRunEvents(payload, dialect);
    case "status":
      return statusEvents(payload);
    case "release":
      return releaseEvents(payload);
    default:
      return [];
  }
}
