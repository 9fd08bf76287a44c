import type { ForgeApi, ForgePullRequest } from "../../forge/forge-api.js";
import { OUR_IDENTITY } from "../../git/environment.js";
import { branchRef } from "../../git/names.js";
import { listRefs } from "../../git/refs.js";
import type { Remote } from "../../git/types.js";
import { TRANSFORM_TASK } from "../../protocol/transform-report.js";
import { codeOf, messageOf, RateLimitError, SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import { callForge } from "../forges/call-forge.js";
import type { Hub } from "../hub.js";
import { compareRefs } from "../pushes/compare-refs.js";
import { remoteOf } from "../repos/addresses.js";
import { slugOf } from "../repos/names.js";
import type { RepoRow } from "../repos/tables.js";
import { fromJson, toJson } from "../store/columns.js";
import { startTask } from "../tasks/start-task.js";
import { Topic } from "../topics.js";
import { awaitingChecks, type Action, type Change, type Facts } from "./decide-part.js";
import { headOf, liveFrom } from "./facts.js";
import { issueBody, pullRequestBody } from "./forge-text.js";
import type { CampaignRow, PartRow } from "./tables.js";

const MACHINE_AWAY_MS = 5_000;
const MAX_BRANCH_COMMITS = 250;

export interface Scene {
  hub: Hub;
  campaign: CampaignRow;
  part: PartRow;
  repo: RepoRow;
  facts: Facts;
  signal: AbortSignal;
}

/** Each may be cut off at any point and taken again. It gives what the part is to remember. */
export const actions: Record<Action, (scene: Scene) => Promise<Change>> = {
  start,
  refresh,
  propose,
  report,
  merge,
  close,
  trace,
};

const ask = <T>({ hub, repo, signal }: Scene, call: (api: ForgeApi) => Promise<T>): Promise<T> =>
  callForge(hub, repo, call, signal);

function remote({ hub, repo }: Scene): Remote {
  const found = remoteOf(hub, repo);
  if (found) return found;
  throw new SdmError(
    "not-found",
    `The hub is not connected to ${repo.connectionId}. See "sdm connect --help".`,
  );
}

/** Only `start` is taken before these are known. */
function pushed({ part: { branch, base, sha } }: Scene): { branch: string; base: string; sha: string } {
  if (branch === null || base === null || sha === null) throw new Error("The part has no branch.");
  return { branch, base, sha };
}

async function proposalOf({ hub, campaign, part }: Scene): Promise<{ title: string; body: string }> {
  const change = await hub.store.db
    .selectFrom("campaignChange")
    .select("report")
    .where("id", "=", part.id)
    .executeTakeFirstOrThrow();
  return fromJson(change.report).pushed?.proposal ?? { title: campaign.title, body: campaign.title };
}

/** So that a push gets its goals at once, also where no webhook tells of it. */
function checkRefsSoon({ hub, repo }: Scene): Promise<void> {
  return hub.store.write(async (tx) => {
    await tx.db
      .updateTable("repo")
      .set({ checkAt: 0 })
      .where("id", "=", repo.id)
      .where("checkAt", ">", 0)
      .execute();
    tx.notify(Topic.refChecks);
  });
}

async function startingPoint({
  hub,
  campaign,
  repo,
}: Scene): Promise<{ branch: string; sha: string } | string> {
  const { db } = hub.store;
  const now = await db
    .selectFrom("repo")
    .select("defaultBranch")
    .where("id", "=", repo.id)
    .executeTakeFirst();
  const branch = campaign.base ?? now?.defaultBranch;
  const sha = branch && (await headOf(db, repo.id, branch));
  if (branch && sha) return { branch, sha };
  const any = db.selectFrom("ref").select("id").where("repoId", "=", repo.id).where("sha", "is not", null);
  if (!(await any.executeTakeFirst())) return "it has no commits";
  return branch ? `it has no branch ${branch}` : "it has no default branch";
}

async function start(scene: Scene): Promise<Change> {
  const { hub, campaign, part, repo, signal } = scene;
  // Until its refs are recorded, the transform's branch would count as found there, and get no goals.
  let from = repo.refsKnown ? await startingPoint(scene) : undefined;
  if (typeof from !== "object") {
    await compareRefs(hub, repo, signal);
    from = await startingPoint(scene);
  }
  const isFirst = part.state === "waiting";
  if (typeof from === "string")
    return {
      turn: "done",
      outcome: "skipped",
      ...(isFirst ? { state: "skipped", detail: from } : { problem: from }),
    };

  const runs = part.runs + 1;
  const request = {
    ...{ registration: campaign.registration, kind: TRANSFORM_TASK, name: campaign.transform },
    ...{ key: `${part.id}:${runs}`, repoId: repo.id, ...from, parameters: fromJson(campaign.parameters) },
  };
  try {
    const task = await hub.store.write((tx) => startTask(tx, request));
    return { turn: "running", runs, taskId: task.id, ...(isFirst && { state: "running" }) };
  } catch (error) {
    throw codeOf(error) === "conflict" ? new RateLimitError(messageOf(error), MACHINE_AWAY_MS) : error;
  }
}

/** What a pull request's state on the forge makes of its part. */
async function standingOf(scene: Scene, pull: ForgePullRequest): Promise<Change> {
  const known = { pullNumber: pull.number, pullUrl: pull.url };
  if (pull.state === "open") return { ...known, state: "pull_request" };
  if (pull.state === "closed") {
    const detail = `somebody closed ${pull.url}. To propose it again, delete the branch ${pull.head}`;
    return { ...known, state: "closed", checks: null, detail };
  }
  await checkRefsSoon(scene);
  const mergeSha = pull.mergeSha ?? pull.headSha;
  return { ...known, ...awaitingChecks(Date.now()), state: "merged", base: pull.base, mergeSha, seen: "" };
}

async function refresh(scene: Scene): Promise<Change> {
  const { hub, part, repo, facts, signal } = scene;
  const { branch, base, sha } = pushed(scene);
  const now = Date.now();
  const looked: Change = {
    seen: facts.news,
    refreshedAt: now,
    ...(facts.news !== part.seen && { refused: 0 }),
  };
  const { pullNumber: number } = part;
  const pull = number === null ? undefined : await ask(scene, (api) => api.findPullRequest(repo, { number }));
  if (pull && pull.state !== "open") return { ...looked, ...(await standingOf(scene, pull)) };
  const believed = await headOf(hub.store.db, repo.id, branch);
  // With no pull request to say where the branch is, the hub's own ref checks do, unless a person has asked.
  if (believed === sha && (pull ? pull.headSha === sha : part.refreshedAt > 0)) return looked;

  const head = (await listRefs(remote(scene), { signal })).refs.get(branchRef(branch));
  if (head !== believed) await checkRefsSoon(scene);
  if (head === sha) return looked;
  if (head !== undefined) return { ...looked, sha: head, ...awaitingChecks(now) };
  // A merge often deletes the branch, and a person may have opened the pull request themselves.
  const last =
    facts.isOnForge && (await ask(scene, (api) => api.findPullRequest(repo, { head: branch, base })));
  if (last && last.state === "merged" && (last.number === number || last.headSha === sha))
    return standingOf(scene, last);
  return { ...looked, state: "closed", checks: null, detail: `somebody deleted the branch ${branch}` };
}

async function propose(scene: Scene): Promise<Change> {
  const { hub, campaign, part, repo } = scene;
  const { branch: head, base, sha } = pushed(scene);
  const last = await ask(scene, (api) => api.findPullRequest(repo, { head, base }));
  const isOurs =
    last && (last.state === "closed" ? !part.isFresh : last.state === "open" || last.headSha === sha);
  const { title, body } = await proposalOf(scene);
  const draft = { head, base, title, body: pullRequestBody(hub, campaign, part, body) };
  const pull = isOurs ? last : await ask(scene, (api) => api.ensurePullRequest(repo, draft));
  const { issueNumber } = part;
  if (issueNumber !== null && pull.state === "open") {
    const comment = {
      key: `campaign:${pull.number}`,
      body: `The change is now proposed in #${pull.number}.`,
    };
    await ask(scene, (api) => api.ensureComment(repo, issueNumber, comment));
  }
  return {
    since: Date.now(),
    ...(await standingOf(scene, pull)),
    ...(!isOurs && part.outcome === "unchanged" && { outcome: "changed" }),
  };
}

async function report(scene: Scene): Promise<Change> {
  const { hub, campaign, part, repo } = scene;
  const draft = {
    key: `campaign:${campaign.key}`,
    title: `Did not pass: ${(await proposalOf(scene)).title}`,
    body: await issueBody(hub, campaign, part),
  };
  const { number, url } = await ask(scene, (api) => api.ensureIssue(repo, draft));
  return { state: "issue", issueNumber: number, issueUrl: url, reportedSha: part.sha };
}

async function merge(scene: Scene): Promise<Change> {
  const { hub, campaign, part, repo } = scene;
  const { sha } = pushed(scene);
  const method = fromJson(campaign.rules).mergeMethod;
  try {
    const pull = await ask(scene, (api) => api.mergePullRequest(repo, part.pullNumber ?? 0, { sha, method }));
    const subject = `${slugOf(repo)}#${pull.number} at ${sha}`;
    await hub.store.write((tx) =>
      audit(tx, { name: `campaign ${campaign.id}` }, "pull-request.merge", subject),
    );
    return await standingOf(scene, pull);
  } catch (error) {
    if (codeOf(error) !== "conflict") throw error;
    // Somebody may have closed it or pushed to it, and no webhook have told us.
    const change = await refresh(scene);
    if (change.state ?? change.sha) return change;
    throw error;
  }
}

async function close(scene: Scene): Promise<Change> {
  const { campaign, part, repo, facts } = scene;
  const { pullNumber: number } = part;
  const pull = number === null ? undefined : await ask(scene, (api) => api.closePullRequest(repo, number));
  if (pull?.state === "merged") return standingOf(scene, pull);
  const kept = campaign.deletesBranches && facts.isOnForge ? await deleteOwnBranch(scene) : undefined;
  return { state: "closed", checks: null, detail: kept ?? "the campaign was closed" };
}

/** Gives the reason if it stays. */
async function deleteOwnBranch(scene: Scene): Promise<string | undefined> {
  const { hub, repo, signal } = scene;
  const { branch, base } = pushed(scene);
  const { refs } = await listRefs(remote(scene), { signal });
  const [tip, trunk] = [refs.get(branchRef(branch)), refs.get(branchRef(base))];
  if (tip === undefined) return undefined;
  // It may be one that was there before, such as `develop`.
  if (!scene.part.proposes)
    return `the campaign was closed. ${branch} stays, as it was not made for a pull request`;
  const mirror = hub.mirrors.of(remote(scene));
  const exclude = trunk ? [await mirror.ensureCommit(trunk, { signal })] : [];
  const ahead = await mirror.log(await mirror.ensureCommit(tip, { signal }), {
    exclude,
    limit: MAX_BRANCH_COMMITS,
  });
  if (
    ahead.length === MAX_BRANCH_COMMITS ||
    ahead.some(({ committer }) => committer.email !== OUR_IDENTITY.email)
  )
    return `the campaign was closed. ${branch} stays, as it has a person's commit`;
  await ask(scene, (api) => api.deleteBranch(repo, branch, tip));
  return undefined;
}

/** Finds the environments whose live commit has the merge in its history. */
async function trace(scene: Scene): Promise<Change> {
  const { hub, part, facts, signal } = scene;
  const mergeSha = part.mergeSha ?? "";
  const mirror = hub.mirrors.of(remote(scene));
  const live = await liveFrom(hub.store.db, part);
  const reached: string[] = [];
  for (const { environment, sha } of live) {
    if (sha === null) continue;
    if (sha !== mergeSha) {
      for (const commit of [mergeSha, sha]) await mirror.ensureCommit(commit, { signal });
      if (!(await mirror.isAncestor(mergeSha, sha))) continue;
    }
    reached.push(environment);
  }
  const isLive = live.length > 0 && reached.length === live.length;
  return { seen: facts.news, environments: toJson(reached), state: isLive ? "live" : "merged" };
}
