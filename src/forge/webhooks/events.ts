import * as z from "zod";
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

const readers = new Map<string, (payload: unknown, dialect: Dialect) => ForgeEvent[]>([
  ["push", pushEvents],
  ["create", createEvents],
  ["delete", deleteEvents],
  ["repository", repositoryEvents],
  ["issues", issueEvents],
  ["pull_request", pullRequestEvents],
  ["release", releaseEvents],
  ["status", statusEvents],
  ["workflow_run", workflowRunEvents],
]);

/** What a webhook must send. */
export const EVENTS = [...readers.keys()];

export const eventsOf = (type: string, payload: unknown, dialect: Dialect): ForgeEvent[] =>
  readers.get(type)?.(payload, dialect) ?? [];
