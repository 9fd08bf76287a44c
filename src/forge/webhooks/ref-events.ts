import * as z from "zod";
import type { CommitFacts, ForgeEvent, RefEvent } from "../../protocol/forge-events.js";
import {
  flag,
  parseBody,
  person,
  refName,
  repository,
  sha,
  text,
  toPerson,
  toRepo,
  toTime,
} from "./fields.js";

type Ref = Pick<RefEvent, "refType" | "name">;

const commit = z.object({ id: sha, message: text, timestamp: text, author: person, committer: person });

const pushBody = z.object({
  repository,
  ref: refName,
  before: sha.or(z.literal("")).nullish(),
  after: sha,
  deleted: flag,
  commits: z.array(commit).nullish(),
  head_commit: commit.nullish(),
  pusher: person,
  sender: person,
});

const refBody = z.object({ repository, ref: refName, ref_type: text, sender: person });

function splitRef(ref: string): Ref | undefined {
  if (ref.startsWith("refs/heads/")) return { refType: "branch", name: ref.slice("refs/heads/".length) };
  if (ref.startsWith("refs/tags/")) return { refType: "tag", name: ref.slice("refs/tags/".length) };
  return undefined;
}

function unlessZero(id: string | null | undefined): string | null {
  return id && /[^0]/.test(id) ? id : null;
}

function toCommit(fields: z.infer<typeof commit>): CommitFacts {
  return {
    sha: fields.id,
    message: fields.message ?? "",
    timestamp: toTime(fields.timestamp),
    author: toPerson(fields.author),
    committer: toPerson(fields.committer),
  };
}

export interface PushDialect {
  listsNewestFirst: boolean;
}

export function pushEvents(payload: unknown, { listsNewestFirst }: PushDialect): ForgeEvent[] {
  const body = parseBody(pushBody, "push", payload);
  const ref = splitRef(body.ref);
  if (!ref) return [];

  const pusher = toPerson(body.pusher);
  const event: RefEvent = {
    kind: "ref",
    repo: toRepo(body.repository),
    refType: ref.refType,
    name: ref.name,
    before: unlessZero(body.before),
    after: body.deleted ? null : unlessZero(body.after),
    commits: [],
    // GitHub gives the pusher's login as `name`.
    pusher: pusher && !pusher.login ? { login: pusher.name, email: pusher.email } : pusher,
  };
  event.pusher ??= toPerson(body.sender);
  if (event.after === null) return [event];

  event.commits = body.commits?.map(toCommit) ?? [];
  if (listsNewestFirst) event.commits.reverse();

  const head = body.head_commit && toCommit(body.head_commit);
  // For an annotated tag `after` is the tag object, and `head_commit` is what it points to.
  if (head && ref.refType === "tag") event.after = head.sha;
  event.head = head?.sha === event.after ? head : event.commits.find(({ sha }) => sha === event.after);
  if (!event.head && ref.refType === "tag") event.unpeeled = true;
  return [event];
}

/** A `push` usually follows, but GitHub sends none for more than three tags at once. */
export function createEvents(payload: unknown): ForgeEvent[] {
  const body = parseBody(refBody, "create", payload);
  return [{ kind: "repo", repo: toRepo(body.repository), action: "refs-changed" }];
}

export function deleteEvents(payload: unknown): ForgeEvent[] {
  const body = parseBody(refBody, "delete", payload);
  const repo = toRepo(body.repository);
  const refType = body.ref_type;
  if (refType !== "branch" && refType !== "tag") return [{ kind: "repo", repo, action: "refs-changed" }];

  // Some versions of Gitea send the ref in full.
  const full = splitRef(body.ref);
  const name = full?.refType === refType ? full.name : body.ref;
  const pusher = toPerson(body.sender);
  return [{ kind: "ref", repo, refType, name, before: null, after: null, commits: [], pusher }];
}
