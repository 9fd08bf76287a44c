import * as z from "zod";
import type { ForgeEvent, RepoEvent } from "../../protocol/forge-events.js";
import { parseBody, person, repository, toPerson, toRepo } from "../webhooks/fields.js";
import { RERUN_ACTION } from "./check-runs.js";

const listed = z
  .array(z.looseObject({}))
  .nullish()
  .transform((repos) => repos ?? []);
const installationBody = z.object({
  action: z.string(),
  installation: z.object({ account: z.unknown() }),
  repositories: listed,
  repositories_added: listed,
  repositories_removed: listed,
});

const checkBody = z.object({
  action: z.string(),
  repository,
  sender: person,
  requested_action: z.object({ identifier: z.string().optional() }).nullish(),
  check_run: z
    .object({ head_sha: z.string(), name: z.string(), external_id: z.string().nullish() })
    .optional(),
  check_suite: z.object({ head_sha: z.string() }).optional(),
});

function installationEvents(type: string, payload: unknown): ForgeEvent[] {
  const body = parseBody(installationBody, type, payload);
  // Not `created`: the repository is new only to the hub.
  const events = (repos: object[], action: RepoEvent["action"]): RepoEvent[] =>
    repos.map((repo) => ({
      kind: "repo",
      action,
      repo: toRepo(parseBody(repository, type, { ...repo, owner: body.installation.account })),
    }));
  const hasLeft = body.action === "deleted" || body.action === "suspend";
  return [
    ...events(body.repositories, hasLeft ? "withdrawn" : "changed"),
    ...events(body.repositories_added, "changed"),
    ...events(body.repositories_removed, "withdrawn"),
  ];
}

function rerunEvents(type: string, payload: unknown): ForgeEvent[] {
  const body = parseBody(checkBody, type, payload);
  const { action, check_run: run } = body;
  const isAsked =
    action === "rerequested" ||
    (action === "requested_action" && body.requested_action?.identifier === RERUN_ACTION);
  const sha = (run ?? body.check_suite)?.head_sha;
  if (!isAsked || sha === undefined) return [];
  const check = run && { id: run.external_id || run.name, name: run.name };
  return [{ kind: "rerun", repo: toRepo(body.repository), sha, check, sender: toPerson(body.sender) }];
}

/** Undefined unless it is one of the events that only an app acts on. */
export function appEventsOf(type: string, payload: unknown): ForgeEvent[] | undefined {
  if (type === "installation" || type === "installation_repositories")
    return installationEvents(type, payload);
  return type === "check_run" || type === "check_suite" ? rerunEvents(type, payload) : undefined;
}
