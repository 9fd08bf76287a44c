import type { CommitFacts } from "../../protocol/forge-events.js";
import type { Accounts } from "../repos/accounts.js";
import { batchesOf } from "../store/columns.js";
import { prepared } from "../store/prepared.js";
import type { Transaction } from "../store/store.js";
import { commitId, type CommitRow } from "./tables.js";

/** A commit of which only the id is known. */
export function bareCommit(repoId: string, sha: string): CommitRow {
  const id = commitId(repoId, sha);
  return { id, repoId, sha, message: null, timestamp: null, authorId: null, committerId: null, seenWith: "" };
}

const upsertCommits = prepared((db, ...rows: CommitRow[]) =>
  db
    .insertInto("gitCommit")
    .values(rows)
    .onConflict((conflict) =>
      conflict.column("id").doUpdateSet(({ fn, ref }) => ({
        message: fn.coalesce("gitCommit.message", "excluded.message"),
        timestamp: fn.coalesce("gitCommit.timestamp", "excluded.timestamp"),
        authorId: fn.coalesce("gitCommit.authorId", "excluded.authorId"),
        committerId: fn.coalesce("gitCommit.committerId", "excluded.committerId"),
        seenWith: ref("excluded.seenWith"),
      })),
    ),
);

/** Stores `head` and the described commits. What is known of a commit is never replaced. */
export async function recordCommits(
  tx: Transaction,
  accounts: Accounts,
  {
    repoId,
    head,
    described,
    seenWith,
  }: Pick<CommitRow, "repoId" | "seenWith"> & { head: string; described: CommitFacts[] },
): Promise<void> {
  const rows = new Map([[head, bareCommit(repoId, head)]]);
  for (const { sha, message, timestamp = null, author, committer } of described) {
    const people = { authorId: accounts.add(author), committerId: accounts.add(committer) };
    rows.set(sha, { ...bareCommit(repoId, sha), message, timestamp, ...people });
  }
  for (const batch of batchesOf([...rows.values()])) {
    await upsertCommits(tx.db, ...batch.map((row) => ({ ...row, seenWith })));
  }
}
