import * as z from "zod";
import { hasFinished, type BuildStatus } from "../../protocol/builds.js";
import type { ForgeEvent } from "../../protocol/forge-events.js";
import { forgeId, link, optional, parseBody, repository, sha, text, toRepo, toTime } from "./fields.js";

export interface BuildDialect {
  /** The `provider` of the builds that the forge itself runs. */
  ciName: string;
}

const count = optional(z.int32().positive());

const workflowRunBody = z.object({
  repository,
  workflow: optional(z.object({ name: text })),
  workflow_run: z.object({
    id: forgeId,
    name: text,
    path: text,
    head_sha: sha,
    head_branch: text,
    head_repository: optional(z.object({ id: forgeId })),
    run_number: count,
    run_attempt: count,
    status: text,
    conclusion: text,
    html_url: link,
    run_started_at: text,
    started_at: text,
    completed_at: text,
    updated_at: text,
  }),
});

const conclusions = new Map<unknown, BuildStatus>([
  ["success", "passed"],
  ["neutral", "passed"],
  ["failure", "failed"],
  ["timed_out", "failed"],
  ["cancelled", "canceled"],
  ["stale", "canceled"],
  ["skipped", "skipped"],
  // It waits for a maintainer's approval, and goes on afterwards.
  ["action_required", "pending"],
]);

export function workflowRunEvents(payload: unknown, { ciName }: BuildDialect): ForgeEvent[] {
  const body = parseBody(workflowRunBody, "workflow_run", payload);
  const run = body.workflow_run;
  const unfinished = run.status === "in_progress" ? "started" : "queued";
  const status = run.status === "completed" ? (conclusions.get(run.conclusion) ?? "error") : unfinished;
  // A stranger names a fork's branch, and may name it `main`. No branch of ours can have a colon.
  const isFork = run.head_repository && String(run.head_repository.id) !== String(body.repository.id);
  const build = {
    sha: run.head_sha,
    provider: ciName,
    // The run's own name may be a `run-name`, which differs from run to run.
    name: (body.workflow?.name || run.name || run.path || "workflow").slice(0, 200),
    buildId: String(run.id),
    number: run.run_number ?? undefined,
    attempt: run.run_attempt ?? 1,
    status,
    buildUrl: run.html_url ?? undefined,
    branch: isFork ? `fork:${run.head_branch ?? ""}` : run.head_branch || undefined,
    startedAt: status === "queued" ? undefined : toTime(run.run_started_at ?? run.started_at),
    finishedAt: hasFinished(status) ? toTime(run.completed_at ?? run.updated_at) : undefined,
  };
  return [{ kind: "build", repo: toRepo(body.repository), build }];
}

const statusBody = z.object({
  repository,
  sha,
  context: text,
  state: z.string(),
  description: text,
  target_url: link,
  created_at: text,
  updated_at: text,
});

const states = ["pending", "success", "failure"] as const;

export function statusEvents(payload: unknown): ForgeEvent[] {
  const body = parseBody(statusBody, "status", payload);
  const status = {
    sha: body.sha,
    context: body.context?.slice(0, 255) || "default",
    // Gitea also has `warning` and `skipped`, and neither is a pass.
    state: states.find((state) => state === body.state) ?? ("error" as const),
    description: body.description?.slice(0, 1000) || null,
    targetUrl: body.target_url ?? null,
    timestamp: toTime(body.updated_at) ?? toTime(body.created_at) ?? new Date().toISOString(),
  };
  return [{ kind: "status", repo: toRepo(body.repository), status }];
}
