import type { ReleaseEvent } from "../../protocol/forge-events.js";
import { publish } from "../machines/publish.js";
import { Accounts } from "../repos/accounts.js";
import type { RepoRow } from "../repos/tables.js";
import { skillsOnRelease } from "../skills/on-events.js";
import { flag } from "../store/columns.js";
import { findRow } from "../store/rows.js";
import type { Transaction } from "../store/store.js";
import type { ReleaseRow } from "./tables.js";

export async function recordRelease(tx: Transaction, repo: RepoRow, event: ReleaseEvent): Promise<void> {
  const { forgeId, action, name, body, url, tagName, timestamp } = event;
  const accounts = new Accounts(repo.connectionId);
  const release: ReleaseRow = {
    id: `${repo.id}:release:${forgeId}`,
    repoId: repo.id,
    ...{ action, name, body, url, tagName, timestamp },
    draft: flag(event.draft),
    prerelease: flag(event.prerelease),
    authorId: accounts.add(event.author),
  };
  const known = await findRow(tx.db, "forgeRelease", release.id);
  const columns = Object.keys(release) as (keyof ReleaseRow)[];
  if (known && columns.every((column) => known[column] === release[column])) return;

  await accounts.save(tx);
  // A release carries no time of its last change. Its creation is known to come first, and its deletion last.
  const isLate = known !== undefined && (action === "created" || known.action === "deleted");
  if (!isLate) {
    await tx.db
      .insertInto("forgeRelease")
      .values(release)
      .onConflict((conflict) => conflict.column("id").doUpdateSet(release))
      .execute();
  }
  await publish(tx, "Release", release);
  if (comesOut(release, known)) await skillsOnRelease(tx, repo, release);
}

/** Gitea calls it an edit when a draft is published, or a prerelease made full. */
function comesOut({ action, draft, prerelease }: ReleaseRow, known: ReleaseRow | undefined): boolean {
  if (draft || action === "deleted" || action === "unpublished" || known?.action === "deleted") return false;
  return action !== "edited" || (known !== undefined && (known.draft === 1 || known.prerelease > prerelease));
}
