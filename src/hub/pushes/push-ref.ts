import { SdmError } from "../../support/errors.js";
import { audit } from "../audit/audit.js";
import type { Hub } from "../hub.js";
import type { Caller } from "../keys/access.js";
import { remoteOf } from "../repos/addresses.js";
import type { RepoRow } from "../repos/tables.js";
import { compareRefs } from "./compare-refs.js";
import { addPush, CORRELATION_LOCK, saveRef } from "./record-push.js";
import { refId } from "./tables.js";

/** Makes up a push of the last commit of a branch or a tag that the hub only found. Returns the commit's id. */
export async function pushRef(hub: Hub, caller: Caller, repo: RepoRow, name: string): Promise<string> {
  // A repository that was connected a moment ago may not have had its turn.
  if (!repo.refsKnown) await compareRefs(hub, repo);
  const ref = await hub.store.db
    .selectFrom("ref")
    .selectAll()
    .where("id", "in", [refId(repo.id, "branch", name), refId(repo.id, "tag", name)])
    .where("sha", "is not", null)
    .orderBy("refType")
    .executeTakeFirst();
  const remote = remoteOf(hub, repo);
  if (!ref?.sha || !remote) {
    throw new SdmError(
      "not-found",
      `The hub knows no branch or tag "${name}" of ${repo.owner}/${repo.name}. Check that it was pushed.`,
    );
  }

  const { refType, sha } = ref;
  const isTag = refType === "tag";
  const mirror = hub.mirrors.of(remote);
  await mirror.ensureCommit(sha, { ref: `refs/${isTag ? "tags" : "heads"}/${name}` });
  const commits = await mirror.log(sha, { limit: 1 });
  const [head] = commits;
  const before = (isTag ? undefined : head?.parents[0]) ?? null;

  await hub.store.write(async (tx) => {
    await tx.lock(CORRELATION_LOCK);
    const now = await tx.db
      .selectFrom("ref")
      .leftJoin("push", "push.id", "ref.pushId")
      .select(["ref.sha", "push.id as pushId"])
      .where("ref.id", "=", ref.id)
      .executeTakeFirst();
    if (now?.sha !== sha || now.pushId !== null) {
      throw new SdmError("conflict", `The hub has had a push to "${name}" already. See: sdm status`);
    }
    const change = { refType, name, before, after: sha, head, commits: isTag ? [] : commits };
    const pushId = await addPush(tx, repo, change, { madeUp: true });
    await saveRef(tx, { repoId: repo.id, refType, name, sha, pushId, guessed: ref.guessed });
    await audit(tx, caller, "goal.replan", `${repo.owner}/${repo.name}@${sha}`);
  });
  return sha;
}
