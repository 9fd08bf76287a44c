import { isAbsolute } from "node:path";
import { fileURLToPath } from "node:url";
import { locateRepository } from "../../git/local.js";
import { listRefs } from "../../git/refs.js";
import { SdmError } from "../../support/errors.js";
import type { Hub } from "../hub.js";
import { PLAIN_GIT } from "../repos/addresses.js";
import { polledNamesakes, recordRepo } from "../repos/record-repo.js";
import type { RepoRow } from "../repos/tables.js";
import { Topic } from "../topics.js";
import { compareRefs } from "./compare-refs.js";
import { CORRELATION_LOCK } from "./record-push.js";

interface WatchRequest {
  url: string;
  owner?: string | null;
  name?: string | null;
}

/** Adds a plain git repository and records its refs, planning nothing for them. Safe to repeat. */
export async function watchRepo(hub: Hub, request: WatchRequest): Promise<RepoRow> {
  const url = await addressOf(request.url);
  // Fails before anything is stored if git cannot read it.
  await listRefs({ id: "", url });

  const repo = await hub.store.write(async (tx) => {
    await tx.lock(CORRELATION_LOCK);
    const known = await tx.db
      .selectFrom("repo")
      .selectAll()
      .where((where) => where.and({ connectionId: PLAIN_GIT, forgeId: url }))
      .executeTakeFirst();
    const parts = url
      .replace(/\/?\.git$/, "")
      .split(/[/:]/)
      .filter(Boolean);
    const owner = request.owner ?? known?.owner ?? parts.at(-2) ?? "local";
    const name = request.name ?? known?.name ?? parts.at(-1) ?? "";
    if (![owner, name].every((part) => /^[^/\p{Cc}]{1,255}$/u.test(part))) {
      throw new SdmError(
        "invalid",
        `Cannot name the repository at ${url}. Give it one with --name OWNER/REPO.`,
      );
    }
    const recorded = await recordRepo(hub, tx, PLAIN_GIT, { forgeId: url, owner, name, isPrivate: true });
    const [namesake] = await polledNamesakes(tx, recorded);
    if (namesake) {
      throw new SdmError(
        "conflict",
        `${namesake.forgeId} is watched as ${owner}/${name} already. Name this one with --name OWNER/REPO.`,
      );
    }
    if (recorded.checkAt !== null) return recorded;
    // What happened while it was not watched is not a missed push.
    await tx.db.deleteFrom("ref").where("repoId", "=", recorded.id).execute();
    return { ...recorded, refsKnown: 0 as const };
  });
  if (repo.checkAt === null) await compareRefs(hub, repo);
  return setWatched(hub, repo.id, true);
}

export async function setWatched(hub: Hub, repoId: string, watched: boolean): Promise<RepoRow> {
  const repo = await hub.store.write((tx) => {
    tx.notify(Topic.refChecks);
    return tx.db
      .updateTable("repo")
      .set({ checkAt: watched ? 0 : null, problem: null })
      .where((where) => where.and({ id: repoId, connectionId: PLAIN_GIT }))
      .returningAll()
      .executeTakeFirst();
  });
  if (!repo) throw new SdmError("not-found", "That is not a repository that was added with sdm watch.");
  return repo;
}

/** One spelling for each repository, so that watching it twice adds it once. */
async function addressOf(given: string): Promise<string> {
  if (given.startsWith("file://") && URL.canParse(given)) return addressOf(fileURLToPath(given));
  if (isAbsolute(given)) return (await locateRepository(given)).root;
  if (/^(https?|ssh|git):\/\//i.test(given) && URL.canParse(given)) {
    const { protocol, username, password } = new URL(given);
    if (password || (username && protocol !== "ssh:")) {
      throw new SdmError(
        "invalid",
        "The URL holds credentials, which anyone who can read the hub would see. " +
          "Leave them out, and give git a credential helper or an SSH key instead.",
      );
    }
  } else if (!/^(\w[\w.-]*@)?\w[\w.-]*:[^:]+$/.test(given) || given.includes("://")) {
    throw new SdmError("invalid", "Give an absolute path, or a git URL such as https://host/owner/repo.git.");
  }
  return given.replace(/\/+$/, "");
}
